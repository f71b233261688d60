#include "experiments/engine/runner/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

namespace tvnet {
namespace {

constexpr double shortest_line_gap_seconds = 5;
constexpr double longest_line_gap_seconds = 300;
constexpr int progress_bar_width = 24;

bool errors_go_to_a_terminal() {
  const char* const terminal = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

/// Unlike fmt::print, does not throw when the log's disk is full or the terminal has gone.
void show_progress_text(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

std::string format_duration(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const long long whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole % 3600 / 60);
}

Progress::Progress(std::int64_t total, std::string unit)
    : total_(total),
      unit_(std::move(unit)),
      shown_(total > 0 && !unit_.empty()),
      on_terminal_(errors_go_to_a_terminal()),
      next_line_seconds_(shortest_line_gap_seconds) {}

double Progress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::string Progress::counts(std::int64_t done, std::int64_t failed) const {
  return fmt::format("{}/{} {}{}", done, total_, unit_,
                     failed > 0 ? fmt::format(" ({} failed)", failed) : "");
}

void Progress::update(std::int64_t done, std::int64_t failed) {
  if (!shown_) return;
  const double now = seconds();
  const double share = static_cast<double>(done) / static_cast<double>(total_);
  if (std::exchange(last_done_, done) < done) expected_seconds_ = now / share;
  std::string line = fmt::format("{:3}% {}", 100 * done / total_, counts(done, failed));
  if (done > 0) line += fmt::format(", {} left", format_duration(std::max(expected_seconds_ - now, 0.0)));

  if (on_terminal_) {
    const std::string filled(static_cast<std::size_t>(share * progress_bar_width), '#');
    line = fmt::format("[{:.<{}}] {}", filled, progress_bar_width, line);
    show_progress_text(fmt::format("\r{}\x1b[K", line.substr(0, terminal_columns() - 1)));
    bar_drawn_ = true;
  } else if (now >= next_line_seconds_) {
    show_progress_text(line + "\n");
    next_line_seconds_ = now + std::clamp(now / 4, shortest_line_gap_seconds, longest_line_gap_seconds);
  }
}

void Progress::finish(std::int64_t done, std::int64_t failed) {
  erase_bar();
  if (shown_) show_progress_text(fmt::format("{} in {}\n", counts(done, failed), format_duration(seconds())));
}

void Progress::erase_bar() {
  if (std::exchange(bar_drawn_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace tvnet
