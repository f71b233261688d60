#pragma once

#include "model/base/description.hpp"
#include "model/base/parameter.hpp"
#include "sim/generator.hpp"

namespace tvnet {

/// The generator's own sentences, then those of its times, its noise and the stage that follows it.
Description describe_scenario(const Generator& generator, const Settings& settings);

/// Of the effects, counts and dropout. `settings` has the `stage_parameters`.
void describe_stage(const Settings& settings, Description& text);

}  // namespace tvnet
