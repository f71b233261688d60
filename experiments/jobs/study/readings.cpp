#include "experiments/jobs/study/readings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "experiments/engine/files/csv.hpp"
#include "experiments/jobs/study/row_table.hpp"

namespace tvnet {
namespace {

bool holds_under(const ReadingVerdict& reading) { return reading.held == true; }

/// "some: 12 of 26"
std::string held_readings_text(const std::vector<ReadingVerdict>& readings) {
  const auto held = std::ranges::count_if(readings, holds_under);
  const auto open = std::ranges::count_if(readings, [](const ReadingVerdict& it) { return !it.held; });
  if (open > 0) return fmt::format("{} of {}, and {} without a value", held, readings.size(), open);
  const char* word = held == 0 ? "none" : held == std::ssize(readings) ? "all" : "some";
  return fmt::format("{}: {} of {}", word, held, readings.size());
}

/// "connect_null: true 2/14, false 12/12; ...", or nothing if the readings agree.
std::string which_readings_text(const ClaimVerdict& verdict) {
  struct Tally {
    Value value;
    int held = 0;
    int readings = 0;
  };
  if (std::ranges::all_of(verdict.readings, holds_under) ||
      std::ranges::none_of(verdict.readings, holds_under))
    return "";
  std::vector<std::string> parts;
  for (std::size_t key = 0; key < verdict.expectation.readings.size(); ++key) {
    std::vector<Tally> tallies;
    for (const ReadingVerdict& reading : verdict.readings) {
      auto tally = std::ranges::find(tallies, reading.values[key], &Tally::value);
      if (tally == tallies.end()) tally = tallies.insert(tally, Tally{reading.values[key]});
      tally->held += holds_under(reading) ? 1 : 0;
      ++tally->readings;
    }
    std::vector<std::string> counts;
    counts.reserve(tallies.size());
    for (const Tally& tally : tallies)
      counts.push_back(fmt::format("{} {}/{}", cell_text(tally.value), tally.held, tally.readings));
    if (counts.size() > 1)
      parts.push_back(fmt::format("{}: {}", verdict.expectation.readings[key], fmt::join(counts, ", ")));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

auto close_readings(const ClaimVerdict& verdict) {
  return std::ranges::count_if(verdict.readings, &ReadingVerdict::within_error);
}

}  // namespace

Sheet readings_sheet(const std::vector<ClaimVerdict>& verdicts) {
  Sheet sheet{
      .name = "readings",
      .caption =
          "The readings under which each claim holds. Where they disagree, each value of a key has the "
          "count that hold, out of those with that value. Another seed could well turn a close one.",
      .header = {"Claim", "Holds under", "Which", "Close"},
      .text_columns = 3};
  for (const ClaimVerdict& verdict : verdicts) {
    if (verdict.readings.empty()) continue;
    sheet.rows.push_back({"",
                          {{verdict.expectation.claim},
                           {held_readings_text(verdict.readings)},
                           {which_readings_text(verdict)},
                           {std::to_string(close_readings(verdict))}}});
  }
  return sheet;
}

std::string readings_text(const std::vector<ClaimVerdict>& verdicts) {
  std::string text;
  for (const ClaimVerdict& verdict : verdicts) {
    if (verdict.readings.empty()) continue;
    text += fmt::format("[{}] {}", held_readings_text(verdict.readings), verdict.expectation.claim);
    if (const auto close = close_readings(verdict); close > 0)
      text += fmt::format(" ({} within Monte Carlo error of the bound)", close);
    const std::string which = which_readings_text(verdict);
    text += which.empty() ? "\n" : fmt::format("\n    {}\n", which);
  }
  return text.empty() ? text
                      : "\nThe readings under which each claim holds; readings.csv lists them:\n" + text;
}

std::string readings_remark(const ClaimVerdict& verdict) {
  if (verdict.readings.empty()) return "";
  const std::string which = which_readings_text(verdict);
  return fmt::format(". Of the readings, it holds under {}{}", held_readings_text(verdict.readings),
                     which.empty() ? "" : " (" + which + ")");
}

void write_readings(const std::filesystem::path& file, const std::vector<ClaimVerdict>& verdicts) {
  if (std::ranges::all_of(verdicts, [](const ClaimVerdict& it) { return it.readings.empty(); })) {
    std::filesystem::remove(file);
    return;
  }
  CsvWriter table(file, {"claim", "reading", "held", "within_error", "lowest", "highest"});
  for (const ClaimVerdict& verdict : verdicts) {
    for (const ReadingVerdict& reading : verdict.readings) {
      std::string label;
      for (std::size_t key = 0; key < reading.values.size(); ++key) {
        label += fmt::format("{}{}={}", key == 0 ? "" : ", ", verdict.expectation.readings[key],
                             to_text(reading.values[key]));
      }
      table.text(verdict.expectation.claim).text(label);
      table.text(cell_text(reading.held ? Value(*reading.held) : Value()))
          .text(cell_text(reading.within_error));
      table.number(reading.lowest).number(reading.highest).end_row();
    }
  }
  table.commit();
}

}  // namespace tvnet
