#include "model/base/context.hpp"

#include "model/base/pool.hpp"

namespace tvnet {

void Context::for_each(std::int64_t count, std::string_view unit,
                       const std::function<void(std::int64_t)>& body) {
  if (options_.threads == 1 && !options_.progress && !options_.cancelled) {
    for (std::int64_t i = 0; i < count; ++i) body(i);
    return;
  }
  std::atomic<std::int64_t> done{0};
  const auto watch = [&] {
    if (stopping_) return;
    // Should a callback throw, running bodies stop too, and its exception is the one that the caller sees.
    try {
      if (options_.cancelled && options_.cancelled()) throw Cancelled();
      if (const std::int64_t now = done; now < count) report(unit, now, count);
    } catch (...) {
      stopping_ = true;
      throw;
    }
  };
  const auto counted = [&](std::int64_t i) {
    try {
      body(i);
      ++done;
    } catch (const Cancelled&) {
      if (!stopping_) throw;
    }
  };
  check();
  watch();
  run_pool(count, options_.threads, counted, watch);
  if (count > 0) report(unit, count, count);
}

void Context::report(std::string_view unit, std::int64_t done, std::int64_t total) const {
  if (options_.progress && !unit.empty()) options_.progress(unit, done, total);
}

void Context::note(const std::string& sentence) const {
  if (options_.note) options_.note(sentence);
}

}  // namespace tvnet
