#include "experiments/interfaces/memory/call.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>

#include "analysis/tables/table.hpp"
#include "experiments/interfaces/memory/jobs.hpp"
#include "experiments/io/text/number.hpp"
#include "model/base/context.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"

namespace tvnet::memory {
namespace {

/// One line that is written over, and wiped at the end.
class ProgressBar {
 public:
  explicit ProgressBar(const Host& host) : host_(host) {}

  void draw(std::string_view unit, std::int64_t done, std::int64_t total) {
    constexpr int width = 24;
    const std::string filled(total > 0 ? width * done / total : 0, '#');
    write(fmt::format("[{:<{}}] {} of {} {}", filled, width, done, total, unit), "");
  }

  void wipe() { write("", "\r"); }

 private:
  void write(std::string line, std::string_view end) {
    if (line == shown_) return;
    const std::size_t covered = shown_.size();
    shown_ = std::move(line);
    host_.show(fmt::format("\r{:<{}}{}", shown_, covered, end));
  }

  const Host& host_;
  std::string shown_;
};

JobResult run_job(std::string_view command, Request& request, const Host& host, ProgressBar& bar) {
  Context::Options run{.cancelled = [&host] {
    if (host.check_interrupt) host.check_interrupt();
    return false;
  }};
  if (host.show) run.progress = std::bind_front(&ProgressBar::draw, &bar);
  if (command == "infer" || command == "fit") return fit_job(request, command == "infer", std::move(run));
  if (command == "generate") return generate_job(request);
  if (command == "score") return score_job(request);
  if (command == "place") return place_job(request);
  throw std::logic_error(fmt::format("there is no command {}", command));
}

bool fits_an_integer(double number) {
  return number == std::trunc(number) && std::abs(number) <= std::numeric_limits<int>::max();
}

/// With the types that a reader of the command line's file would find.
Series series_of(Column column) {
  std::vector<double>& values = column.values;
  if (column.type == Column::Type::time && std::ranges::all_of(*column.labels, is_number)) {
    std::vector<double> times;
    for (const std::string& label : *column.labels) times.push_back(parse_number(label).value());
    for (double& value : values) value = value < 0 ? NAN : times[static_cast<std::size_t>(value)];
    column.type = std::ranges::all_of(times, fits_an_integer) ? Column::Type::count : Column::Type::number;
  }
  if (column.type == Column::Type::number || !std::ranges::all_of(values, fits_an_integer))
    return std::move(values);
  std::vector<int> whole(values.size());
  std::ranges::transform(values, whole.begin(), [](double value) { return static_cast<int>(value); });
  if (column.type == Column::Type::count) return whole;
  return Factor{std::move(whole), *column.labels, column.type == Column::Type::time};
}

Frames frames_of(Tables tables) {
  Frames frames;
  for (auto& [name, table] : tables) {
    Frame& frame = frames.emplace_back(name, Frame()).second;
    for (Column& column : table) {
      std::string heading = column.name;
      frame.emplace_back(std::move(heading), series_of(std::move(column)));
    }
  }
  return frames;
}

}  // namespace

Answer call(std::string_view command, Request request, const Host& host) {
  ProgressBar bar(host);
  try {
    JobResult result = run_job(command, request, host, bar);
    bar.wipe();
    Answer answer{frames_of(std::move(result.tables)), frames_of(std::move(result.draws)),
                  std::move(result.texts)};
    answer.texts["findings"] = spelled(result.remarks.findings, Spelling::arguments);
    answer.texts["notes"] = spelled(result.remarks.notes, Spelling::arguments);
    answer.texts["warnings"] = spelled(result.remarks.warnings, Spelling::arguments);
    return answer;
  } catch (const InputError& error) {
    bar.wipe();
    throw std::invalid_argument(spelled(error.what(), Spelling::arguments));
  }
}

}  // namespace tvnet::memory
