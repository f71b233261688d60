#pragma once

#include <Eigen/Core>
#include <span>

#include "model/data/group_correlations.hpp"

namespace tvnet {

/// How the prepared values stand to the genes' true levels. All that is known of the values beside
/// themselves is here, so that their correlations can be corrected without touching them. Arrays are genes x
/// time groups.
struct Measurement {
  /// Values that are taken as they are.
  Measurement(int genes, int times);
  Measurement() = default;

  /// The share of the cells in which a gene is not 0.
  Eigen::ArrayXXf seen;
  /// What a gene's correlations are multiplied by. It is below 1 where a few cells carry the gene. Where
  /// the gene is barely seen it is 0, and the values are constant.
  Eigen::ArrayXXf weight;
  /// The correlation a of a gene's values with its true level, before `weight`.
  Eigen::ArrayXXf fidelity;
  /// Genes whose true levels correlate by r have values that correlate by a a' (r + bend bend' r^2).
  Eigen::ArrayXXf bend;

  /// Depth and hidden factors are judged from the genes themselves. Taking them out so takes a part of each
  /// gene's own variation with it, along the columns of an orthonormal U, and leaves independent genes the
  /// covariance I - U U'. This is the column of depth at each time,
  Eigen::ArrayXXf depth_direction;
  /// and these are the factors' columns, which are the same at all times.
  Eigen::MatrixXf factor_directions;

  /// For counts without totals: the genes that depth had to be judged by. Otherwise 0.
  int genes_for_depth = 0;

  /// The rows of U for these genes.
  [[nodiscard]] Eigen::MatrixXd directions(std::span<const int> genes, int t) const;
  /// Adds U U' back, and applies the weights. `genes` are the predictors and then the target.
  void restore(GroupCorrelations& data, std::span<const int> genes) const;
  /// The correlation with the true level after `restore`.
  [[nodiscard]] float attenuation(int gene, int t) const { return weight(gene, t) * fidelity(gene, t); }
};

}  // namespace tvnet
