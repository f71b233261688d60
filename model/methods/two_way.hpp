#pragma once

#include "model/methods/method.hpp"

namespace tvnet {

/// The model itself: one regression per target on all other nodes, scored by absolute posterior medians.
MethodKind two_way_method();

}  // namespace tvnet
