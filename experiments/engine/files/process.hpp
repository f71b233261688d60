#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace tvnet {

struct ProcessOptions {
  /// The program, looked up in PATH unless it has a slash, and its arguments. No shell reads them.
  std::vector<std::string> arguments{};
  /// The working directory; ours if empty.
  std::filesystem::path folder{};
  /// NAME=VALUE entries, which add to our environment or replace part of it.
  std::vector<std::string> environment{};
  /// Standard input.
  std::string input{};
  double timeout_seconds = std::numeric_limits<double>::infinity();
  /// Each stream keeps its last so many bytes.
  std::size_t output_limit = std::size_t{64} << 20;
};

struct ProcessResult {
  enum class Ending : std::uint8_t { exited, signalled, timed_out, not_started };

  Ending ending = Ending::not_started;
  /// The exit status, the signal or, if it did not start, errno.
  int code = 0;
  std::string output;
  std::string errors;
  /// Of a child that ended by itself, with that of the children that it waited for.
  double cpu_seconds = 0;

  [[nodiscard]] bool succeeded() const { return ending == Ending::exited && code == 0; }
  /// Follows the program's name in a message: "exited with status 3", "timed out".
  [[nodiscard]] std::string describe() const;
};

/// Runs a child to its end; whatever it started is ended with it. Safe on many threads at once. On an
/// interrupt it ends the child and throws Interrupted.
ProcessResult run_process(const ProcessOptions& options);

/// Where PATH has the program. A name with a slash is only checked.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// An argument as it must be typed in a shell, for messages that show a command.
std::string shell_quote(const std::string& argument);

}  // namespace tvnet
