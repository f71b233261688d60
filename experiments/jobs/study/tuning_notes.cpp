#include "experiments/jobs/study/tuning_notes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "analysis/scoring/uncertainty.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/jobs/study/pilots.hpp"
#include "experiments/jobs/study/row_table.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {
namespace {

/// "the largest lambda", for each key of the grid at whose end the winner lies. Nothing lies beyond 0.
std::vector<std::string> edges_of(const Design::Method& tuned, const Design::Method& winner) {
  std::vector<std::string> edges;
  for (const Field& field : winner.fields) {
    const auto* own = std::get_if<double>(&field.value);
    if (own == nullptr || *own == 0 || std::isinf(*own)) continue;
    bool has_smaller = false;
    bool has_larger = false;
    for (const Design::Method& candidate : tuned.candidates) {
      const Field* other = find_field(candidate.fields, field.key);
      const double* value = other == nullptr ? nullptr : std::get_if<double>(&other->value);
      has_smaller = has_smaller || (value != nullptr && *value < *own);
      has_larger = has_larger || (value != nullptr && *value > *own);
    }
    if (has_smaller != has_larger)
      edges.push_back(fmt::format("the {} {}", has_smaller ? "largest" : "smallest", field.key));
  }
  return edges;
}

void write_pilot_lines(RowTable& table, const Design& design, int row,
                       const std::vector<PilotScore>& scores) {
  const Design::Method& tuned = design.methods[design.rows[row].method];
  const Design::Method& winner = fitted_setting(design, design.rows[row]);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    const MeanEstimate& score = scores[i].score;
    CsvWriter& line =
        table.line(row).text(tuned.candidates[i].setting).text(cell_text(&tuned.candidates[i] == &winner));
    line.integer(score.count).integer(scores[i].failed).number(score.mean).number(score.mcse).end_row();
  }
}

}  // namespace

void report_tuning(const Store& store, const Design& design, StudySummary& summary) {
  const std::filesystem::path file = store.folder() / "tuning.csv";
  if (!has_tuned_method(design)) {
    std::filesystem::remove(file);
    return;
  }
  RowTable table(
      file, design,
      {"candidate", "winner", "pilots_scored", "pilots_failed", "pilot_score", "pilot_score_mcse"});
  std::map<std::pair<std::string, std::string>, std::vector<int>> scenarios_of_warning;
  const std::vector<std::vector<PilotScore>> by_row = pilot_scores(store, design);
  for (int row = 0; row < std::ssize(design.rows); ++row) {
    const Design::Row& place = design.rows[row];
    const Design::Method& tuned = design.methods[place.method];
    if (tuned.candidates.empty()) continue;
    const std::vector<PilotScore>& scores = by_row[row];
    write_pilot_lines(table, design, row, scores);
    if (!tuned.winners.contains(place.scenario)) continue;
    const auto warn = [&](const std::string& text) {
      scenarios_of_warning[{tuned.name, text}].push_back(place.scenario + 1);
    };
    if (scores[tuned.winners.at(place.scenario)].score.count == 0) {
      warn(fmt::format("no pilot gave a value of {}, so the first setting was run, untuned",
                       to_text(row_value(design, place, "select"))));
    } else if (const auto edges = edges_of(tuned, fitted_setting(design, place)); !edges.empty()) {
      warn(fmt::format("the winner lies on the edge of its grid, at {}; a wider grid may do better",
                       fmt::join(edges, " and ")));
    }
    if (std::ranges::any_of(scores, [](const PilotScore& pilot) { return pilot.failed > 0; }))
      warn("some pilot fits failed, which counts against their settings; see tuning.csv");
  }
  table.commit();
  for (const auto& [warning, scenarios] : scenarios_of_warning) {
    summary.warnings.push_back(fmt::format("Warning for {} in scenario{} {}: {}.", warning.first,
                                           scenarios.size() > 1 ? "s" : "", fmt::join(scenarios, ", "),
                                           warning.second));
  }
  summary.notes.emplace_back(
      "Methods with select were tuned with the truth, on pilot data sets that no mean includes. tuning.csv "
      "has the score of each setting.");
}

}  // namespace tvnet
