#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// One number that an expectation bounds: a row's mean, or its lead over a rival.
struct Finding {
  MeanEstimate estimate;
  int row = 0;
  std::optional<int> rival{};
  /// The two means, of a lead that is not paired.
  std::optional<std::pair<MeanEstimate, MeanEstimate>> apart{};

  [[nodiscard]] Interval interval(double tail = usual_tail) const {
    return apart ? difference_interval(apart->first, apart->second, tail) : mean_interval(estimate, tail);
  }
};

/// In the order of the rows. Only the expectation's selection and metric count, not its bounds.
std::vector<Finding> findings_of(const Design& design, const StudySummary& summary,
                                 const Expectation& expectation);

}  // namespace tvnet
