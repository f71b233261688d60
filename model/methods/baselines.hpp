#pragma once

#include "model/methods/method.hpp"

namespace tvnet {

inline Parameter per_time_parameter() {
  return {"per_time", ParameterType::boolean, false, 0, 0, {}, "treat each time group on its own"};
}

/// The Pearson correlation, over all samples or within each time group. A constant node scores 0.
MethodKind correlation_method();

/// Neighbourhood selection: each target's lasso on its predictors, over all samples or within each time
/// group. The score is the absolute coefficient.
MethodKind lasso_method();

/// The same at each time, with samples weighted by a Gaussian kernel in time (after Kolar, Song, Ahmed and
/// Xing, 2010).
MethodKind kernel_lasso_method();

}  // namespace tvnet
