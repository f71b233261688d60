#pragma once

#include <memory>

#include "model/methods/method.hpp"

/// The kind "two-way" under the prior "switching".
namespace tvnet {

/// The key `edges`.
const Parameter& edges_parameter();
MethodTraits switching_traits(const Settings& settings);
std::unique_ptr<Method> make_switching_method(const MethodInput& input);

}  // namespace tvnet
