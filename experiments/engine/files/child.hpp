#pragma once

#include <sys/types.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "experiments/engine/files/descriptor.hpp"
#include "experiments/engine/files/process.hpp"

namespace tvnet {

/// No child inherits either end, unless it is given one.
struct Pipe {
  Pipe();

  Descriptor reading;
  Descriptor writing;
};

/// A process that leads a group of its own, so that all that it starts can be ended with it. The group ends
/// with this object, and with this program, even if that is killed outright.
class Child {
 public:
  /// `further` become its descriptors from 3 on.
  explicit Child(const ProcessOptions& options, const std::vector<int>& further = {});
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { finish(); }

  /// Takes in the child's output until `readable` or `writable` is ready, or a moment has passed. Either may
  /// be -1. Gives the result if the child has ended. Throws Interrupted.
  std::optional<ProcessResult> wait(int readable = -1, int writable = -1);
  /// Ends it, as one that took too long.
  ProcessResult time_out() { return result(ProcessResult::Ending::timed_out, 0); }
  /// Moves what it has written so far into the result.
  void take_output(ProcessResult& result);

 private:
  /// A pipe from the child, and the last bytes that came through it.
  struct Capture {
    Pipe pipe;
    std::string bytes;
  };

  void read_waiting();
  ProcessResult result(ProcessResult::Ending ending, int code);
  /// Ends its group, and returns the CPU seconds that it took.
  double finish();

  std::size_t limit_;
  Capture output_;
  Capture errors_;
  std::string block_;
  /// Tells the guard against orphans that a group has ended.
  std::function<void(pid_t)> release_;
  pid_t id_ = 0;
  int start_error_ = 0;
  int wait_ms_ = 1;
  bool finished_ = false;
};

}  // namespace tvnet
