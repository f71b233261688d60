#pragma once

#include "model/methods/method.hpp"

namespace tvnet {

inline Parameter per_time_parameter() {
  return {"per_time", ParameterType::boolean, false, 0, 0, {}, "treat each time group on its own"};
}

/// The absolute Pearson correlation, over all samples or within each time group. A constant node scores 0.
MethodKind correlation_kind();

/// Neighbourhood selection: each target's lasso on all other nodes, over all samples or within each time
/// group. The score is the absolute coefficient.
MethodKind lasso_kind();

/// The same at each time, with samples weighted by a Gaussian kernel in time (after Kolar, Song, Ahmed and
/// Xing, 2010).
MethodKind kernel_lasso_kind();

}  // namespace tvnet
