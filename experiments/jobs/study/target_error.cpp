#include "experiments/jobs/study/target_error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "experiments/jobs/study/result.hpp"

namespace tvnet {
namespace {

int needed_repetitions(const Store& store, const Design& design, int scenario) {
  const int limit = scenario_repetitions(design, scenario);
  const std::vector<int> rows = rows_of_scenario(design, scenario);
  std::vector<MeanAccumulator> sums(rows.size() * design.target_mcse.size());
  int read = 0;
  for (int count = std::min(limit, least_target_repetitions);;) {
    if (count == limit) return count;
    double excess = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Key key = row_key(design, design.rows[rows[i]]);
      const std::size_t first = i * design.target_mcse.size();
      for (int repetition = read + 1; repetition <= count; ++repetition) {
        const std::optional<Record> record = store.find(result_key(key, repetition));
        if (!record) return count;
        if (record->failed) continue;
        const RepetitionResult result = unpack_result(record->value);
        for (std::size_t k = first; const auto& target : design.target_mcse)
          sums[k++].add(result.value(target.first));
      }
      for (std::size_t k = first; const auto& target : design.target_mcse)
        excess = std::fmax(excess, sums[k++].mcse() / target.second);
    }
    if (excess <= 1) return count;
    read = count;
    count = std::min(limit, static_cast<int>(std::ceil(count * std::clamp(excess * excess, 1.1, 2.0))));
  }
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
      const double excess = row.measures[metric].mcse / target->second;
      any_known = any_known || !std::isnan(excess);
      if (!(excess > 1)) continue;
      ++missed;
      needed = std::max(needed, std::ceil((row.scored + row.failed) * excess * excess));
    }
    if (missed == 0) continue;
    notes.push_back(
        fmt::format("The error of {} is still above its target_mcse, {}, in {} of {} rows. It would take "
                    "about {:.0f} repetitions.",
                    target->first, target->second, missed, summary.rows.size(), needed));
  }
  if (notes.empty())
    notes.emplace_back(any_known ? "Every error is within its target_mcse."
                                 : "No error is known, so target_mcse cannot be judged.");
  return notes;
}

}  // namespace tvnet
