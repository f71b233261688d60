#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "experiments/engine/files/child.hpp"

namespace tvnet {

inline constexpr std::size_t max_message_bytes = std::size_t{1} << 30;

/// A process that stays alive and answers one message after another. Each goes behind its length, in four
/// little-endian bytes.
class Worker {
 public:
  /// Starts a child, which reads from its descriptor 3 and answers on 4.
  explicit Worker(const ProcessOptions& options);
  /// One that runs already and is not ours to end. It has no time limit.
  Worker(Descriptor questions, Descriptor answers);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// Gives a child that is idle a second to clean up after itself.
  ~Worker();

  struct Answer {
    /// Empty if the worker has ended or timed out. It is then of no more use.
    std::optional<std::string> message;
    /// What it has written since the last answer and, without a message, how it ended.
    ProcessResult process;
  };

  /// Throws Interrupted, and InputError for a message past the limit.
  Answer ask(std::string_view message, double timeout_seconds);
  /// Tells it that no more questions will come.
  void dismiss() { questions_.writing.close(); }

 private:
  Pipe questions_;
  Pipe answers_;
  std::optional<Child> child_;
  bool is_idle_ = true;
};

}  // namespace tvnet
