#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiments/interfaces/memory/call.hpp"
#include "experiments/io/dataset.hpp"
#include "experiments/io/edge_table.hpp"
#include "experiments/io/input_options.hpp"
#include "model/base/context.hpp"
#include "model/methods/pair_lambdas.hpp"

namespace tvnet::memory {

/// The caller's matrix, after the steps that the command line takes with a file. `lineages` are the columns
/// of pseudotime, if there are several. Throws InputError.
Dataset given_dataset(Request& request, const InputOptions& options, const std::vector<std::string>& lineages,
                      Context& context);

/// The part "lambda_table", if there is one.
std::optional<LambdaTable> given_lambdas(Request& request);

/// The part "edges" or "reference". Without a chosen column of scores, it is "weight" or else "score".
EdgeTable given_edges(Request& request, const std::string& part, const std::string& column);

}  // namespace tvnet::memory
