#include "experiments/engine/files/process.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <utility>

#include "experiments/engine/files/child.hpp"
#include "experiments/engine/files/interrupt.hpp"

namespace tvnet {
namespace {

bool is_program(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && ::access(path.c_str(), X_OK) == 0;
}

}  // namespace

std::string ProcessResult::describe() const {
  switch (ending) {
    case Ending::exited:
      return fmt::format("exited with status {}", code);
    case Ending::signalled:
      return fmt::format("was ended by signal {} ({})", code, ::strsignal(code));
    case Ending::timed_out:
      return "timed out";
    case Ending::not_started:
      break;
  }
  return "could not be started: " + std::generic_category().message(code);
}

ProcessResult run_process(const ProcessOptions& options) {
  const InterruptScope interrupts;
  Child child(options);
  for (const auto start = std::chrono::steady_clock::now();;) {
    if (std::optional<ProcessResult> result = child.wait()) return std::move(*result);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (elapsed.count() > options.timeout_seconds) return child.time_out();
  }
}

std::optional<std::filesystem::path> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) {
    return is_program(name) ? std::optional<std::filesystem::path>(name) : std::nullopt;
  }
  const char* const variable = std::getenv("PATH");
  const std::string_view folders = variable != nullptr ? variable : "/bin:/usr/bin";
  for (std::size_t at = 0; at <= folders.size();) {
    const std::size_t end = std::min(folders.find(':', at), folders.size());
    std::filesystem::path candidate = std::filesystem::path(folders.substr(at, end - at)) / name;
    if (is_program(candidate)) return candidate;
    at = end + 1;
  }
  return std::nullopt;
}

std::string shell_quote(const std::string& argument) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:@%";
  if (!argument.empty() && argument.find_first_not_of(plain) == std::string::npos) return argument;
  std::string quoted = "'";
  for (const char c : argument) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

}  // namespace tvnet
