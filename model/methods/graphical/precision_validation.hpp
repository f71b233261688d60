#pragma once

#include <span>
#include <vector>

#include "model/data/regression_builder.hpp"
#include "model/methods/graphical/precision_solver.hpp"

namespace tvnet {

/// Each time group's covariance about its own mean, weighted by its size over the mean size.
CovariancePath group_covariances(const RegressionBuilder& data);

/// Predicts each gene of each sample from the other genes, with the precision matrix of its time fitted
/// without its fold. Unlike the likelihood, that is not ruled by a rare gene that only one fold has seen.
class PrecisionValidation {
 public:
  PrecisionValidation(const RegressionBuilder& data, std::span<const int> fold_of_sample, Context& context);

  /// From this sparsity on, no fold has an edge.
  [[nodiscard]] double largest_penalty() const;
  /// The mean squared error, or infinity if a fit did not converge.
  double error(const PathPenalty& penalty, Context& context);
  /// Later fits start from those of the latest call of `error`.
  void start_from_latest();

 private:
  struct Fold {
    CovariancePath fitted;
    /// The sums of products of the held-out samples, about the fitted means.
    MatrixPath held_out;
    MatrixPath start;
    MatrixPath precisions;
  };

  std::vector<Fold> folds_;
  double predictions_;
};

}  // namespace tvnet
