#pragma once

#include "model/methods/method.hpp"

namespace tvnet {

/// tvnet's own method, which `infer` runs. Users choose it as `prior = "switching"` of the kind "two-way".
MethodKind switching_method();

}  // namespace tvnet
