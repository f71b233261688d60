#pragma once

#include "sim/generator.hpp"

namespace tvnet {

/// The paper's generator: nodes of the types decreasing, increasing, peak and null, or of the user's types.
///
/// Each node draws its period T' = max(2, U[T - stretch, T - least_stretch]). Its mean is `amplitude` times
/// its type's curve, squeezed into that period (type_curves.hpp). Two of the p' nodes of one type are joined
/// with weight coupling / p': always, or with `gated` only while both means are above 0.
Generator four_type_generator();

}  // namespace tvnet
