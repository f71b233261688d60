#include "experiments/jobs/study/early_failures.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "experiments/jobs/study/external/outside_command.hpp"
#include "model/base/message.hpp"

namespace tvnet {

void EarlyFailures::note(const std::string& part, const std::string& setting, const std::string& failure) {
  constexpr int telling_calls = 2;
  std::string cause = failure.substr(0, failure.rfind(log_pointer));
  std::erase_if(cause, [](char c) { return c >= '0' && c <= '9'; });
  const std::scoped_lock lock(mutex_);
  Start& start = starts_[{part, setting}];
  if (++start.calls == 1) start.cause = cause;
  if (cause != start.cause) start.cause.clear();
  if (start.calls != telling_calls || start.cause.empty() || !told_.insert(part).second) return;
  std::fputs(fmt::format("warning: {} failed its first {} calls in the same way: {}\n"
                         "The run goes on. Ctrl-C stops it, and keeps what is finished.\n",
                         part, telling_calls, spelled(failure, Spelling::keys))
                 .c_str(),
             stderr);
}

}  // namespace tvnet
