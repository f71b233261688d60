#include "experiments/jobs/study/sampler_noise.hpp"

#include <fmt/format.h>
#include <cmath>
#include <cstddef>
#include <string>

#include "analysis/scoring/uncertainty.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/jobs/study/result.hpp"
#include "experiments/jobs/study/row_table.hpp"
#include "model/base/parameter.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

bool is_unsettled(const MeanEstimate& gain, const MeanEstimate& score) {
  const Interval interval = mean_interval(gain);
  return interval.lower > score.mcse || interval.upper < -score.mcse;
}

}  // namespace

void report_sampler_noise(const std::filesystem::path& folder, const Design& design, StudySummary& summary) {
  RowTable table(folder / "sampler_noise.csv", design,
                 {"metric", "repetitions", "doubling_gain", "doubling_gain_mcse", "settled"});
  int unsettled = 0;
  std::string worst;
  double most_errors = 0;
  for (int row = 0; row < std::ssize(design.rows); ++row) {
    const RowSummary& result = summary.rows[row];
    bool settled = true;
    for (std::size_t i = 0; i < halved_metrics.size(); ++i) {
      const MeanEstimate& gain = result.doubling_gains[i];
      if (gain.count == 0) continue;
      const bool moves = is_unsettled(gain, result.measures[i]);
      CsvWriter& line =
          table.line(row).text(halved_metrics[i]).integer(gain.count).number(gain.mean).number(gain.mcse);
      line.text(cell_text(gain.count > 1 ? Value(!moves) : Value())).end_row();
      settled = settled && !moves;
      const double errors = std::abs(gain.mean) / result.measures[i].mcse;
      if (!moves || errors <= most_errors) continue;
      most_errors = errors;
      worst = fmt::format("For {}, the second half of the draws moved {} by {}, and its error is {:.2g}",
                          describe(design, design.rows[row]), halved_metrics[i],
                          estimate_text(gain.mean, gain.mcse, {}), result.measures[i].mcse);
    }
    if (!settled) ++unsettled;
  }
  table.commit();
  if (unsettled == 0) return;
  summary.warnings.push_back(fmt::format(
      "Warning: in {}, the score has not settled: more draws would move it by more than its error. {}. Raise "
      "draws, or at a large lambda use estimate = \"mean\"; see sampler_noise.csv.",
      count_of(unsettled, "row"), worst));
}

}  // namespace tvnet
