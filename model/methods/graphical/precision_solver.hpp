#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/base/context.hpp"
#include "model/methods/graphical/path_penalty.hpp"

namespace tvnet {

/// A symmetric matrix for each time.
using MatrixPath = std::vector<Eigen::MatrixXd>;

/// The data of a time-varying graphical lasso: covariances S_t, with positive weights w_t.
struct CovariancePath {
  MatrixPath covariances;
  std::vector<double> weights;
};

/// Finds the positive definite precision matrices K_t that minimise
///
///     sum_t w_t (tr(S_t K_t) - log det K_t) + sum_ij penalty(K_1[i, j], ..., K_T[i, j]).
///
/// The solution has no entry between two sets of genes if, for every pair across them, the penalty keeps a
/// path of zeros against the gradient w_t S_t[i, j]. So the genes are first split into such blocks.
///
/// A block is solved by proximal Newton steps. With W = K^-1, the loss at K + D is modelled by
/// sum_t w_t (tr((S_t - W_t) D_t) + tr(W_t D_t W_t D_t) / 2). The model plus the penalty is minimised over
/// one pair's whole path at a time, which costs genes x T and is not slowed by a strong penalty over time.
/// Pairs that are 0 and content to be so are passed over. A line search keeps every K_t positive definite.
///
/// `precisions` is the start, such as the solution at a nearby penalty, or empty. The search ends when no
/// path would move by more than `tolerance`, in units of the loss's curvature. Returns false if it never came
/// to that.
[[nodiscard]] bool solve_precisions(const CovariancePath& data, const PathPenalty& penalty, double tolerance,
                                    MatrixPath& precisions, const Context& context);

}  // namespace tvnet
