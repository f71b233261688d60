#include "experiments/jobs/study/findings.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/config/selection.hpp"

namespace tvnet {
namespace {

class Judge {
 public:
  Judge(const Design& design, const StudySummary& summary, const Expectation& expectation)
      : design_(design), summary_(summary), expectation_(expectation) {
    const std::vector<std::string> names = measures(design);
    measure_ = static_cast<int>(std::ranges::find(names, expectation.metric) - names.begin());
  }

  [[nodiscard]] std::vector<Finding> findings() const {
    std::vector<Finding> found;
    for (const int row : narrowed(matching_rows(design_, expectation_.where))) {
      if (expectation_.versus.empty()) {
        found.push_back({estimate(row), row});
        continue;
      }
      for (const int rival : narrowed(rival_rows(design_, row, expectation_.versus))) {
        found.push_back(lead(row, rival));
      }
    }
    return found;
  }

 private:
  [[nodiscard]] const MeanEstimate& estimate(int row) const {
    return summary_.rows[row].measures.at(measure_);
  }

  /// With `best`, one row per scenario.
  [[nodiscard]] std::vector<int> narrowed(const std::vector<int>& rows) const {
    if (!expectation_.best) return rows;
    const double sign = study_metric(design_, expectation_.metric).value().better == Better::lower ? -1 : 1;
    std::vector<int> best;
    for (const int row : rows) {
      if (best.empty() || design_.rows[best.back()].scenario != design_.rows[row].scenario)
        best.push_back(row);
      const double so_far = estimate(best.back()).mean;
      if (std::isnan(so_far) || sign * estimate(row).mean > sign * so_far) best.back() = row;
    }
    return best;
  }

  /// Paired where the rows share their data or their random numbers, and otherwise a difference of
  /// independent means.
  [[nodiscard]] Finding lead(int row, int rival) const {
    const auto place = [](const PairedDifference& it) { return std::tuple(it.row, it.other, it.metric); };
    const std::tuple wanted(std::min(row, rival), std::max(row, rival), measure_);
    const bool same_data = design_.rows[row].scenario == design_.rows[rival].scenario;
    const std::vector<PairedDifference>& pairs =
        same_data ? summary_.comparisons : summary_.between_scenarios;
    const auto pair = std::ranges::lower_bound(pairs, wanted, {}, place);
    if (pair == pairs.end() || place(*pair) != wanted) {
      return {
          {estimate(row).mean - estimate(rival).mean, std::hypot(estimate(row).mcse, estimate(rival).mcse)},
          row,
          rival,
          std::pair(estimate(row), estimate(rival))};
    }
    return {row < rival ? pair->difference : pair->difference.reversed(), row, rival};
  }

  const Design& design_;
  const StudySummary& summary_;
  const Expectation& expectation_;
  int measure_ = 0;
};

}  // namespace

std::vector<Finding> findings_of(const Design& design, const StudySummary& summary,
                                 const Expectation& expectation) {
  return Judge(design, summary, expectation).findings();
}

}  // namespace tvnet
