#pragma once

// The update of one path under the prior `copula`, in double, with a time in each lane.

#include "model/kernels/kernels.hpp"

namespace tvnet {

/// A path's arrays are padded with zeros to a multiple of this many times.
inline constexpr int copula_lanes = 8;

constexpr int copula_stride(int times) { return (times + copula_lanes - 1) / copula_lanes * copula_lanes; }

/// With g as in LaplaceTransform, the log density of theta is
///
///     sum_t g(theta_t) (linear_t - quadratic_t g(theta_t)) - level_t theta_t^2 / 2
///           - step_t (theta_t+1 - theta_t)^2 / 2.
struct CopulaPath {
  int times = 0;
  const double* linear = nullptr;
  const double* quadratic = nullptr;
  const double* level = nullptr;
  /// This and `theta` are read one past each end. There `step` must be 0 and `theta` finite.
  const double* step = nullptr;
  double* theta = nullptr;
  /// g(theta), which the update keeps current.
  double* value = nullptr;
  /// `slice_uniforms` rows, `uniform_stride` apart: one number for each time, and one for the whole path.
  /// They are read as far as the padding.
  const float* uniforms = nullptr;
  int uniform_stride = 0;
  /// A factor on the slices' windows.
  double widening = 1;
  /// Room for `3 * slice_tries` padded paths.
  double* scratch = nullptr;
};

/// A slice step on each theta_t, and then one that shifts the whole path.
using CopulaKernel = void (*)(const CopulaPath& path);

CopulaKernel copula_kernel();

}  // namespace tvnet
