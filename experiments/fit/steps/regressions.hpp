#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "experiments/input/dataset.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {

/// The options for input, with those of their defaults that depend on the method.
InputOptions input_for_method(InputOptions input, const MethodSpec& spec);

/// What the pipeline is given for these genes, of which none means all. It points to the data and the
/// context, which is told of regulators that the data lack. Throws InputError.
PipelineInput regressions_of(const Dataset& data, const MethodSpec& spec,
                             const std::vector<std::string>& targets,
                             const std::vector<std::string>& regulators, std::int64_t seed, Context& context);

}  // namespace tvnet
