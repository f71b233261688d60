#pragma once

#include <optional>

#include "analysis/network/inference.hpp"
#include "experiments/fit/problem.hpp"
#include "experiments/fit/stored_fit.hpp"

/// What an inference keeps of the data as a whole: its modules, their controls, and some cells to show.
namespace tvnet {

/// Computes what the store lacks of them. Of several shards, the first does.
void store_modules_and_cells(FitProblem& problem, const StoredFit& stored);

/// The estimate, with the controls and the modules that the store has.
InferenceEstimates stored_inference(const StoredFit& stored);

std::optional<ShownCells> stored_cells(const StoredFit& stored);

}  // namespace tvnet
