#pragma once

#include <stdexcept>
#include <string>

namespace tvnet {

/// Work stopped early because of a signal. It is not the failure of a task: code that catches std::exception
/// to record one must let this pass.
class Interrupted : public std::runtime_error {
 public:
  explicit Interrupted(const std::string& message = "interrupted");
  /// 128 plus the signal's number, as shells report it; 1 without a signal.
  [[nodiscard]] int exit_status() const { return exit_status_; }

 private:
  int exit_status_;
};

/// While one exists, SIGINT, SIGTERM and SIGHUP only set interrupt_requested(), for good. Scopes may nest, on
/// any thread.
class InterruptScope {
 public:
  InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();
};

bool interrupt_requested();

/// Stops the work as a signal would, but with the exit status 1.
void request_interrupt();

}  // namespace tvnet
