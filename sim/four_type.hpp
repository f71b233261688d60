#pragma once

#include "sim/generator.hpp"

namespace tvnet {

/// The paper's generator: p' nodes each of the types decreasing, increasing, peak and null.
///
/// Each node draws its period T' = max(2, U[T - stretch, T]). With u = (t - 1) / (T' - 1), and 0 wherever
/// u >= 1, its mean is amplitude (1 - u), the mirror image of that in time, amplitude sin(pi u), or 0. Two
/// nodes of one type are joined with weight 1 / p': always, or with `gated` only while both means are above
/// 0.
Generator four_type_generator();

}  // namespace tvnet
