#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/data_view.hpp"
#include "model/data/measurement.hpp"

/// A hidden factor is something unmeasured, such as the cell cycle or a batch, that moves many genes at once.
///
///  1. Factor analysis of the correlations within times gives candidates: eigenvectors of the correlations,
///     scaled by each gene's own variance, whose eigenvalues are well above those of noise. They are rotated
///     by varimax, which parts what acts on a few genes from what acts on many.
///  2. A candidate must be wide. Narrow ones are parts of the network.
///  3. It must not be one of the genes, or a hub would lose its edges.
///  4. Its genes must still follow it given their closest partners. Otherwise it is a wave along strong
///  edges.
namespace tvnet {

inline constexpr int max_hidden_factors = 20;

/// Strongest first.
struct HiddenFactors {
  /// Cells x factors, with mean 0 in each time group and variance 1.
  Eigen::MatrixXf scores;
  /// Genes x factors: the correlation within times of each gene's values with the factor.
  Eigen::MatrixXf loadings;
  /// See Measurement::factor_directions.
  Eigen::MatrixXf directions;

  [[nodiscard]] int count() const { return static_cast<int>(scores.cols()); }
};

/// With a `count`, it takes that many, and those that pass the rules first. Throws InputError if the data are
/// too small for them.
HiddenFactors find_hidden_factors(const DataView& data, const Measurement& measurement,
                                  std::optional<int> count, Context& context);

}  // namespace tvnet
