#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace tvnet {

/// The caller asked for the work to stop.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

/// What a caller lends to a computation: threads, and ways to follow and to stop it. The callbacks may be
/// empty. They are only ever called on the thread that started the work, as R and Python need.
class Context {
 public:
  struct Options {
    int threads = 1;
    /// `unit` is a plural, such as "targets". A stage starts with `done` 0 and ends with `done` = `total`.
    std::function<void(std::string_view unit, std::int64_t done, std::int64_t total)> progress{};
    /// Asked about ten times a second.
    std::function<bool()> cancelled{};
    /// A sentence that the user should see.
    std::function<void(const std::string&)> note{};
  };

  Context() = default;
  explicit Context(Options options) : options_(std::move(options)) {}

  /// Calls body(0), ..., body(count - 1) on the threads. An empty unit shows no progress. The first
  /// exception, or Cancelled, stops further calls and is thrown here. Loops do not nest.
  void for_each(std::int64_t count, std::string_view unit, const std::function<void(std::int64_t)>& body);
  void report(std::string_view unit, std::int64_t done, std::int64_t total) const;
  void note(const std::string& sentence) const;
  /// For long bodies of `for_each`, on any thread: throws Cancelled once the work is to stop.
  void check() const {
    if (stopping_.load(std::memory_order_relaxed)) throw Cancelled();
  }
  [[nodiscard]] int threads() const { return options_.threads; }
  /// With the same threads, and stopped in the same way, but shown to no one.
  [[nodiscard]] Context without_notes() const {
    return Context({.threads = options_.threads, .cancelled = options_.cancelled});
  }

 private:
  Options options_;
  std::atomic<bool> stopping_{false};
};

}  // namespace tvnet
