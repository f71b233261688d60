#include "experiments/jobs/study/repetition_scores.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/scoring/monte_carlo.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/read_tables.hpp"
#include "model/base/error.hpp"

namespace tvnet {

RepetitionScores::RepetitionScores(const std::filesystem::path& folder,
                                   const std::vector<std::string>& metrics) {
  const std::filesystem::path file = folder / "repetitions.csv";
  if (!std::filesystem::exists(file)) return;
  const ResultTable table(file);
  for (std::size_t line = 0; line < table.lines(); ++line) {
    const double repetition = table.number(line, "repetition");
    if (!(repetition >= 1 && repetition <= max_repetitions)) {
      throw InputError(fmt::format("{}, line {}: the repetition must be from 1 to {}", file.string(),
                                   table.table().lines[line], max_repetitions));
    }
    const auto count = static_cast<std::size_t>(repetition);
    auto& row =
        values_[{table.text(line, "scenario"), table.text(line, "method"), table.text(line, "setting")}];
    for (const std::string& metric : metrics) {
      if (!table.has(metric)) continue;
      std::vector<double>& values = row[metric];
      values.resize(std::max(values.size(), count), std::nan(""));
      values[count - 1] = table.number(line, metric);
    }
  }
}

RunScores RepetitionScores::beside(MeanEstimate estimate, const RowName& row,
                                   const std::string& metric) const {
  const auto found = values_.find(row);
  if (found == values_.end() || !found->second.contains(metric)) return {estimate};
  const std::vector<double>& values = found->second.at(metric);
  MeanAccumulator sum;
  for (const double value : values) sum.add(value);
  if (!(std::abs(sum.mean() - estimate.mean) < 1e-6)) return {estimate};
  estimate.count = sum.count();
  return {estimate, values};
}

}  // namespace tvnet
