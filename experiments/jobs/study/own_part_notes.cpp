#include "experiments/jobs/study/own_part_notes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "model/base/text.hpp"

namespace tvnet {

std::vector<std::string> replicate_notes(const Design& design) {
  constexpr std::size_t most_named = 12;
  std::vector<std::string> notes;
  std::set<std::vector<std::string>> listed;
  for (std::size_t scenario = 0; scenario < design.scenarios.size(); ++scenario) {
    const std::vector<std::string>& files = design.scenarios[scenario].files;
    if (files.empty() || !listed.insert(files).second) continue;
    const auto unused = std::span(files).subspan(std::min<std::size_t>(files.size(), design.repetitions));
    notes.push_back(fmt::format("In scenario {}, data matches {}, one for each repetition: {}.{}",
                                scenario + 1, count_of(files.size(), "file"), cite_some(files, most_named),
                                unused.empty() ? ""
                                               : fmt::format(" With repetitions = {}, that leaves out {}.",
                                                             design.repetitions, cite_some(unused))));
  }
  return notes;
}

std::vector<std::string> ranking_notes(const Design& design, const StudySummary& summary) {
  std::map<bool, std::set<int>> scenarios_by_mean;
  for (std::size_t row = 0; row < design.rows.size(); ++row) {
    if (!summary.rows[row].static_truth) continue;
    const bool by_mean = to_text(row_value(design, design.rows[row], "over_time")) == "mean";
    scenarios_by_mean[by_mean].insert(design.rows[row].scenario + 1);
  }
  std::vector<std::string> notes;
  notes.reserve(scenarios_by_mean.size());
  for (const auto& [by_mean, scenarios] : scenarios_by_mean) {
    notes.push_back(fmt::format(
        "The truth has no times{}, so each pair is ranked once, by {}. A truth with times may put the "
        "methods "
        "in another order.",
        scenarios.size() == design.scenarios.size()
            ? ""
            : fmt::format(" in scenario{} {}", scenarios.size() > 1 ? "s" : "", fmt::join(scenarios, ", ")),
        by_mean ? "its mean over time" : "its strongest time (over_time = \"mean\" takes its mean)"));
  }
  return notes;
}

std::vector<std::string> below_chance_warnings(const Design& design, const StudySummary& summary) {
  // The spread of a random ranking's AUC with eight true pairs. Few repetitions may show less by chance.
  constexpr double chance_spread = 0.1;
  std::vector<std::string> warnings;
  std::set<std::string> warned;
  for (std::size_t i = 0; i < design.rows.size(); ++i) {
    const Design::Row& row = design.rows[i];
    const MeanEstimate& auc = summary.rows[i].measures.front();
    if (auc.count == 0 || to_text(row_value(design, row, "kind")) != "command") continue;
    const double error = std::fmax(auc.mcse, chance_spread / std::sqrt(static_cast<double>(auc.count)));
    if (auc.mean > std::min(0.4, 0.5 - 4 * error) || !warned.insert(design.methods[row.method].name).second)
      continue;
    warnings.push_back(fmt::format(
        "Warning for {}: its AUC of {:.2f} is far below chance, which is 0.5. A larger score must mean a "
        "likelier edge, so negate p-values, ranks and distances.",
        describe(design, row), auc.mean));
  }
  return warnings;
}

}  // namespace tvnet
