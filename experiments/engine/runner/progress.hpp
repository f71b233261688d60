#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace tvnet {

/// "0.4 s", "12 s", "3 min 20 s", "1 h 05 min"
std::string format_duration(double seconds);

/// Progress on standard error: a bar that is redrawn on a terminal, and elsewhere plain lines, which grow
/// rarer as the run grows longer. For one thread at a time.
class Progress {
 public:
  /// Shows nothing if the unit is empty or there is nothing to do.
  Progress(std::int64_t total, std::string unit);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase_bar(); }

  void update(std::int64_t done, std::int64_t failed = 0);
  /// Prints the closing line.
  void finish(std::int64_t done, std::int64_t failed = 0);
  /// Makes room for another message.
  void erase_bar();
  [[nodiscard]] double seconds() const;

 private:
  [[nodiscard]] std::string counts(std::int64_t done, std::int64_t failed) const;

  std::int64_t total_;
  std::string unit_;
  bool shown_;
  bool on_terminal_;
  bool bar_drawn_ = false;
  double next_line_seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  /// The pace is taken when the count last rose, so that time left counts down during long tasks.
  std::int64_t last_done_ = 0;
  double expected_seconds_ = 0;
};

}  // namespace tvnet
