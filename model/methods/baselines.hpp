#pragma once

#include <string>

#include "model/methods/method.hpp"

namespace tvnet {

inline Parameter per_time_parameter() {
  return {"per_time", ParameterType::boolean, false, 0, 0, {}, "treat each time group on its own"};
}

inline constexpr double smallest_lasso_penalty = 1e-4;

inline Parameter lasso_penalty_parameter() {
  return {.key = "penalty",
          .fallback = std::string("auto"),
          .min = smallest_lasso_penalty,
          .max = 1e3,
          .words = {"auto"},
          .help = "glmnet's lambda, or glasso's rho; \"auto\" cross-validates it"};
}

inline Parameter folds_parameter() {
  return {"folds", ParameterType::integer, 5.0, 2, 100, {}, "the number of folds in cross-validation"};
}

/// The Pearson correlation, over all samples or within each time group. A constant node scores 0.
MethodKind correlation_method();

/// Neighbourhood selection: each target's lasso on its predictors, over all samples or within each time
/// group. The score is the absolute coefficient.
MethodKind lasso_method();

/// The same at each time, with samples weighted by a Gaussian kernel in time (after Kolar, Song, Ahmed and
/// Xing, 2010).
MethodKind kernel_lasso_method();

/// A sparse precision matrix for each time, with a fused or a Laplacian penalty on its changes, or none.
MethodKind graphical_lasso_method();

/// The inverse of the correlation matrix after it has shrunk towards the identity.
MethodKind partial_correlation_method();

}  // namespace tvnet
