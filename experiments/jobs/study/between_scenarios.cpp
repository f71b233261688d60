#include "experiments/jobs/study/between_scenarios.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "analysis/scoring/metric.hpp"
#include "analysis/scoring/monte_carlo.hpp"
#include "experiments/jobs/study/config/selection.hpp"
#include "experiments/jobs/study/result.hpp"
#include "experiments/jobs/study/row_table.hpp"

namespace tvnet {
namespace {

std::set<std::pair<int, int>> pairs_across_scenarios(const Design& design) {
  std::set<std::pair<int, int>> pairs;
  const auto add = [&](const Filter& where, const Filter& versus) {
    if (versus.empty()) return;
    for (const int row : matching_rows(design, where)) {
      for (const int rival : rival_rows(design, row, versus)) {
        if (design.rows[row].scenario != design.rows[rival].scenario) pairs.insert(std::minmax(row, rival));
      }
    }
  };
  for (const Expectation& expectation : design.expectations) add(expectation.where, expectation.versus);
  for (const Design::Illustration& figure : design.illustrations) add({}, figure.versus);
  return pairs;
}

}  // namespace

std::vector<PairedDifference> differences_between_scenarios(const Store& store, const Design& design) {
  std::vector<PairedDifference> differences;
  if (!design.paired) return differences;
  for (const auto& [row, other] : pairs_across_scenarios(design)) {
    const Key first_key = row_key(design, design.rows[row]);
    const Key second_key = row_key(design, design.rows[other]);
    const int shared = std::min(scenario_repetitions(design, design.rows[row].scenario),
                                scenario_repetitions(design, design.rows[other].scenario));
    std::vector<PairedAccumulator> sums(design.metrics.size());
    for (int repetition = 1; repetition <= shared; ++repetition) {
      const std::optional<RepetitionResult> first = scored_result(store, design, first_key, repetition);
      const std::optional<RepetitionResult> second = scored_result(store, design, second_key, repetition);
      for (std::size_t metric = 0; first && second && metric < sums.size(); ++metric)
        sums[metric].add(first->value(design.metrics[metric]), second->value(design.metrics[metric]));
    }
    for (int metric = 0; metric < std::ssize(sums); ++metric)
      differences.push_back(
          {row, other, metric, sums[metric].estimate(measure_range(design.metrics[metric]))});
  }
  return differences;
}

void write_between_scenarios(const std::filesystem::path& file, const Design& design,
                             const StudySummary& summary) {
  if (summary.between_scenarios.empty()) {
    std::filesystem::remove(file);
    return;
  }
  RowTable table(file, design,
                 {"versus_scenario", "versus", "versus_setting", "metric", "repetitions", "difference",
                  "difference_mcse", "ties"});
  for (const PairedDifference& pair : summary.between_scenarios) {
    const Design::Row& rival = design.rows[pair.other];
    CsvWriter& line = table.line(pair.row).integer(rival.scenario + 1);
    line.text(design.methods[rival.method].name).text(cell_text(setting_value(design.methods[rival.method])));
    line.text(design.metrics[pair.metric]).integer(pair.difference.count);
    line.number(pair.difference.mean).number(pair.difference.mcse).integer(pair.difference.ties).end_row();
  }
  table.commit();
}

}  // namespace tvnet
