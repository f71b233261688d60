#include "experiments/jobs/study/target_error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/scoring/metric.hpp"
#include "analysis/scoring/stopping.hpp"
#include "experiments/jobs/study/result.hpp"

namespace tvnet {
namespace {

double judged_error(const Design& design, const MeanEstimate& estimate) {
  return design.stops_on_bare_error ? estimate.mcse : cautious_error(estimate);
}

int needed_repetitions(const Store& store, const Design& design, int scenario) {
  const std::vector<int> rows = rows_of_scenario(design, scenario);
  std::vector<MeanAccumulator> sums(rows.size() * design.target_mcse.size());
  int read = 0;
  const auto excess_after = [&](int count) -> std::optional<double> {
    double excess = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Key key = row_key(design, design.rows[rows[i]]);
      const std::size_t first = i * design.target_mcse.size();
      for (int repetition = read + 1; repetition <= count; ++repetition) {
        const std::optional<StoredResult> stored = stored_result(store, design, key, repetition);
        if (!stored) return std::nullopt;
        if (stored->failure) continue;
        for (std::size_t k = first; const auto& target : design.target_mcse)
          sums[k++].add(stored->result.value(target.first));
      }
      for (std::size_t k = first; const auto& target : design.target_mcse) {
        const MeanEstimate estimate = sums[k++].estimate(measure_range(target.first));
        excess = std::fmax(excess, judged_error(design, estimate) / target.second);
      }
    }
    read = count;
    return excess;
  };
  return repetitions_to_target(scenario_repetitions(design, scenario), excess_after,
                               !design.stops_on_bare_error);
}

}  // namespace

Design with_needed_repetitions(const Store& store, Design design) {
  if (design.target_mcse.empty()) return design;
  for (int scenario = 0; scenario < std::ssize(design.scenarios); ++scenario)
    design.scenarios[scenario].repetitions = needed_repetitions(store, design, scenario);
  return design;
}

std::vector<std::string> target_error_notes(const Design& design, const StudySummary& summary) {
  std::vector<std::string> notes;
  if (design.target_mcse.empty() || summary.partial()) return notes;
  bool any_known = false;
  for (std::size_t metric = 0; metric < design.metrics.size(); ++metric) {
    const auto target = design.target_mcse.find(design.metrics[metric]);
    if (target == design.target_mcse.end()) continue;
    int missed = 0;
    double needed = 0;
    for (const RowSummary& row : summary.rows) {
      const MeanEstimate& estimate = row.measures[metric];
      const double excess = judged_error(design, estimate) / target->second;
      any_known = any_known || !std::isnan(excess);
      if (!(excess > 1)) continue;
      ++missed;
      const double runs_per_value = (row.scored + row.failed) / static_cast<double>(estimate.count);
      needed =
          std::max(needed, runs_per_value * static_cast<double>(repetitions_for(estimate, target->second)));
    }
    if (missed == 0) continue;
    notes.push_back(
        fmt::format("The error of {} is still above its target_mcse, {}, in {} of {} rows: the 95% interval "
                    "reaches further than 1.96 times that. It would take about {:.0f} repetitions.",
                    target->first, target->second, missed, summary.rows.size(), needed));
  }
  if (notes.empty())
    notes.emplace_back(any_known ? "Every error is within its target_mcse."
                                 : "No error is known, so target_mcse cannot be judged.");
  return notes;
}

}  // namespace tvnet
