#include "experiments/engine/files/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <utility>

#include "experiments/engine/files/descriptor.hpp"
#include "experiments/engine/files/interrupt.hpp"

#ifndef __linux__
extern char** environ;
#endif

namespace tvnet {
namespace {

constexpr int longest_child_poll_ms = 50;

[[noreturn]] void throw_process_error() {
  throw std::system_error(errno, std::generic_category(), "cannot prepare a child process");
}

#ifdef __linux__
int open_nameless_file() { return ::memfd_create("tvnet-input", MFD_CLOEXEC); }
bool open_pipe(std::array<int, 2>& ends) { return ::pipe2(ends.data(), O_CLOEXEC) == 0; }
int pipe_capacity(int end) { return std::max(::fcntl(end, F_GETPIPE_SZ), PIPE_BUF); }
#else
int open_nameless_file() {
  std::FILE* const file = std::tmpfile();
  if (file == nullptr) return -1;
  const int copy = ::fcntl(::fileno(file), F_DUPFD_CLOEXEC, 0);
  std::fclose(file);
  return copy;
}
bool open_pipe(std::array<int, 2>& ends) {
  return ::pipe(ends.data()) == 0 && ::fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
         ::fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}
int pipe_capacity(int /*end*/) { return 1 << 16; }
#endif

/// A file, and not a pipe, so that a child may ignore its input or read it late.
Descriptor input_file(std::string_view bytes) {
  Descriptor file(open_nameless_file());
  if (!file.is_open()) throw_process_error();
  for (std::size_t at = 0; at < bytes.size();) {
    const ssize_t written = ::pwrite(file.get(), &bytes[at], bytes.size() - at, static_cast<off_t>(at));
    if (written < 0) throw_process_error();
    at += written;
  }
  return file;
}

/// A pipe from the child, and the last bytes that came through it.
struct Capture {
  explicit Capture(std::size_t most) : limit(most) {
    std::array<int, 2> ends{};
    if (!open_pipe(ends)) throw_process_error();
    ours = Descriptor(ends[0]);
    theirs = Descriptor(ends[1]);
    ::fcntl(ours.get(), F_SETFL, O_NONBLOCK);
  }

  /// One read takes all that a pipe holds.
  void read_waiting() {
    if (!ours.is_open()) return;
    block.resize(pipe_capacity(ours.get()));
    const ssize_t count = ::read(ours.get(), block.data(), block.size());
    if (count == 0) ours.close();
    if (count > 0) bytes.append(block, 0, count);
    if (bytes.size() / 2 > limit) bytes = tail();
  }

  [[nodiscard]] std::string tail() const {
    return bytes.substr(bytes.size() - std::min(limit, bytes.size()));
  }

  std::size_t limit;
  Descriptor ours;
  Descriptor theirs;
  std::string block;
  std::string bytes;
};

std::vector<std::string> child_environment(const std::vector<std::string>& changes) {
  std::vector<std::string> entries = changes;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view ours(*entry);
    const std::string_view name = ours.substr(0, ours.find('=') + 1);
    if (std::ranges::none_of(changes, [&](const std::string& change) { return change.starts_with(name); })) {
      entries.emplace_back(ours);
    }
  }
  return entries;
}

std::vector<char*> null_terminated(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1, nullptr);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

/// A child that leads a process group of its own, so that all that it starts can be ended with it.
class Child {
 public:
  Child(const ProcessOptions& options, const std::array<int, 3>& streams) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int stream = 0; stream < 3; ++stream)
      posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
    if (!options.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, options.folder.c_str());
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    std::vector<std::string> arguments = options.arguments;
    std::vector<std::string> environment = child_environment(options.environment);
    start_error_ = arguments.empty()
                       ? ENOENT
                       : posix_spawnp(&id_, arguments[0].c_str(), &actions, &attributes,
                                      null_terminated(arguments).data(), null_terminated(environment).data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { finish(); }

  /// Ends its group, and returns the CPU seconds that it took.
  double finish() {
    if (start_error_ != 0 || std::exchange(finished_, true)) return 0;
    ::kill(-id_, SIGKILL);
    ::kill(id_, SIGKILL);
    rusage usage{};
    ::wait4(id_, nullptr, 0, &usage);
    return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
  }

  [[nodiscard]] int start_error() const { return start_error_; }

  /// Leaves the child unreaped, so that its id cannot be reused before its group is ended.
  [[nodiscard]] std::optional<siginfo_t> ending() const {
    siginfo_t info{};
    if (::waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) != 0) throw_process_error();
    return info.si_pid == 0 ? std::nullopt : std::optional(info);
  }

 private:
  pid_t id_ = 0;
  int start_error_ = 0;
  bool finished_ = false;
};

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
  using Ending = ProcessResult::Ending;
  const InterruptScope interrupts;
  Capture output(options.output_limit);
  Capture errors(options.output_limit);
  Child child(options, {input_file(options.input).get(), output.theirs.get(), errors.theirs.get()});
  if (child.start_error() != 0) return {Ending::not_started, child.start_error(), {}, {}};
  output.theirs.close();
  errors.theirs.close();

  const auto start = std::chrono::steady_clock::now();
  for (int wait_ms = 1;;) {
    std::array<pollfd, 2> pipes{{{output.ours.get(), POLLIN, 0}, {errors.ours.get(), POLLIN, 0}}};
    const bool quiet = ::poll(pipes.data(), pipes.size(), wait_ms) == 0;
    wait_ms = quiet ? std::min(2 * wait_ms, longest_child_poll_ms) : 1;
    const std::optional<siginfo_t> end = child.ending();
    output.read_waiting();
    errors.read_waiting();
    if (interrupt_requested()) throw Interrupted();
    if (end) {
      return {end->si_code == CLD_EXITED ? Ending::exited : Ending::signalled, end->si_status, output.tail(),
              errors.tail(), child.finish()};
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (elapsed.count() > options.timeout_seconds)
      return {Ending::timed_out, 0, output.tail(), errors.tail()};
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
