#include "experiments/engine/files/child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <set>
#include <system_error>
#include <tuple>
#include <utility>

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

/// Has a child start in the folder, if there is one. False if it cannot start.
bool start_in(const std::filesystem::path& folder, [[maybe_unused]] posix_spawn_file_actions_t& actions,
              [[maybe_unused]] std::vector<std::string>& arguments) {
  if (folder.empty()) return true;
#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 29
  // This glibc, which the wheel is built for, needs a shell for it.
  const std::filesystem::path place = std::filesystem::absolute(folder);
  const std::string& name = arguments[0];
  const auto program = find_program(name.find('/') == std::string::npos ? name : (place / name).string());
  if (!program || !std::filesystem::is_directory(place)) return false;
  arguments[0] = std::filesystem::absolute(*program);
  arguments.insert(arguments.begin(), {"/bin/sh", "-c", R"(cd -P "$0" && exec "$@")", place});
  return true;
#else
  return posix_spawn_file_actions_addchdir_np(&actions, folder.c_str()) == 0;
#endif
}

/// Starts a process as the leader of a new group, with `streams` as its descriptors from 0. Returns errno.
int spawn_leader(const ProcessOptions& options, const std::vector<int>& streams, pid_t& id) {
  if (options.arguments.empty()) return ENOENT;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  // Copies that lie above all the numbers that are given out, so that none is overwritten before its turn.
  std::vector<Descriptor> copies;
  for (const int stream : streams) {
    const int number = static_cast<int>(copies.size());
    copies.emplace_back(::fcntl(stream, F_DUPFD_CLOEXEC, static_cast<int>(streams.size())));
    posix_spawn_file_actions_adddup2(&actions, copies.back().get(), number);
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  std::vector<std::string> arguments = options.arguments;
  std::vector<std::string> environment = child_environment(options.environment);
  int error = std::ranges::all_of(copies, &Descriptor::is_open) ? ENOENT : EMFILE;
  if (error == ENOENT && start_in(options.folder, actions, arguments)) {
    error = posix_spawnp(&id, arguments[0].c_str(), &actions, &attributes, null_terminated(arguments).data(),
                         null_terminated(environment).data());
  }
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/// A shell that is told of every change to the list of our children's groups. Its input ends when this
/// program does, in whatever way, and it then kills those of the last list.
class GroupGuard {
 public:
  GroupGuard() {
    const Descriptor nowhere(::open("/dev/null", O_WRONLY | O_CLOEXEC));
    pid_t id = 0;
    const char* script = "while read -r line; do groups=$line; done; kill -9 $groups";
    spawn_leader({.arguments = {"/bin/sh", "-c", script, "tvnet-guard"}, .folder = "/"},
                 {pipe_.reading.get(), nowhere.get(), nowhere.get()}, id);
    // Without its shell it guards nothing, but must not hold up the work.
    ::fcntl(pipe_.writing.get(), F_SETFL, O_NONBLOCK);
  }

  void set(pid_t leader, bool is_alive) {
    const std::scoped_lock lock(mutex_);
    groups_.erase(-leader);
    if (is_alive) groups_.insert(-leader);
    const std::string line = fmt::format("{}\n", fmt::join(groups_, " "));
    std::ignore = ::write(pipe_.writing.get(), line.data(), line.size());
  }

 private:
  std::mutex mutex_;
  Pipe pipe_;
  std::set<pid_t> groups_;
};

GroupGuard& group_guard() {
  static GroupGuard guard;
  return guard;
}

}  // namespace

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (!open_pipe(ends)) throw_process_error();
  reading = Descriptor(ends[0]);
  writing = Descriptor(ends[1]);
}

Child::Child(const ProcessOptions& options, const std::vector<int>& further) : limit_(options.output_limit) {
  GroupGuard& guard = group_guard();
  const Descriptor input = input_file(options.input);
  std::vector<int> streams{input.get(), output_.pipe.writing.get(), errors_.pipe.writing.get()};
  streams.insert(streams.end(), further.begin(), further.end());
  start_error_ = spawn_leader(options, streams, id_);
  release_ = [&guard](pid_t id) { guard.set(id, false); };
  if (start_error_ == 0) guard.set(id_, true);
  for (Capture* capture : {&output_, &errors_}) {
    capture->pipe.writing.close();
    ::fcntl(capture->pipe.reading.get(), F_SETFL, O_NONBLOCK);
  }
}

std::optional<ProcessResult> Child::wait(int readable, int writable) {
  using Ending = ProcessResult::Ending;
  if (start_error_ != 0) return result(Ending::not_started, start_error_);
  std::array<pollfd, 4> pipes{{{output_.pipe.reading.get(), POLLIN, 0},
                               {errors_.pipe.reading.get(), POLLIN, 0},
                               {readable, POLLIN, 0},
                               {writable, POLLOUT, 0}}};
  const bool quiet = ::poll(pipes.data(), pipes.size(), wait_ms_) == 0;
  wait_ms_ = quiet ? std::min(2 * wait_ms_, longest_child_poll_ms) : 1;
  // The child stays unreaped, so that its id cannot be reused before its group is ended.
  siginfo_t end{};
  if (::waitid(P_PID, id_, &end, WEXITED | WNOHANG | WNOWAIT) != 0) throw_process_error();
  read_waiting();
  if (interrupt_requested()) throw Interrupted();
  if (end.si_pid == 0) return std::nullopt;
  return result(end.si_code == CLD_EXITED ? Ending::exited : Ending::signalled, end.si_status);
}

/// One read takes all that a pipe holds.
void Child::read_waiting() {
  for (Capture* capture : {&output_, &errors_}) {
    Descriptor& end = capture->pipe.reading;
    if (!end.is_open()) continue;
    block_.resize(pipe_capacity(end.get()));
    const ssize_t count = ::read(end.get(), block_.data(), block_.size());
    if (count == 0) end.close();
    if (count > 0) capture->bytes.append(block_, 0, count);
    if (capture->bytes.size() / 2 > limit_) capture->bytes.erase(0, capture->bytes.size() - limit_);
  }
}

void Child::take_output(ProcessResult& result) {
  read_waiting();
  for (auto [from, to] : {std::pair{&output_.bytes, &result.output}, {&errors_.bytes, &result.errors}}) {
    *to = from->substr(from->size() - std::min(limit_, from->size()));
    from->clear();
  }
}

ProcessResult Child::result(ProcessResult::Ending ending, int code) {
  ProcessResult result{ending, code, {}, {}};
  take_output(result);
  result.cpu_seconds = finish();
  return result;
}

double Child::finish() {
  if (start_error_ != 0 || std::exchange(finished_, true)) return 0;
  ::kill(-id_, SIGKILL);
  ::kill(id_, SIGKILL);
  release_(id_);
  rusage usage{};
  ::wait4(id_, nullptr, 0, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

}  // namespace tvnet
