#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "model/data/group_correlations.hpp"
#include "model/data/prepared_data.hpp"

namespace tvnet {

/// How far each replicate's own estimate of a coefficient lies from that of all cells at its time. The first
/// two are blocks x predictors.
struct Departures {
  Eigen::MatrixXf value;
  /// From the number of cells alone. 0 where a block does not show both genes.
  Eigen::MatrixXf precision;
  /// A rough size of each predictor's coefficient, at the time where it is largest.
  std::vector<double> strength;
};

/// One target's data, as the switching prior takes them.
struct TargetProblem {
  GroupCorrelations data;
  /// Each predictor's prior evidence.
  std::vector<double> odds;
  /// For marginal edges, P x T: a pair's correlation over that of its true levels.
  Eigen::ArrayXXd attenuation{};
  /// Empty unless replicates show a spread.
  Departures departures{};

  /// Marginal edges are on the scale of Fisher's z over the attenuation, where the precision is known.
  [[nodiscard]] double on_scale(double correlation, int j, int t) const;
  [[nodiscard]] double precision_on_scale(double degrees, int j, int t) const;
  /// From that scale to the correlation of the true levels. A direct edge's coefficient stays as it is.
  [[nodiscard]] float weight(float value, int j, int t) const;
};

TargetProblem target_problem(const PreparedData& data, bool marginal, int target,
                             std::span<const int> predictors, std::vector<double> odds);

}  // namespace tvnet
