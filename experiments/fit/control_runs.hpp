#pragma once

#include <cstdint>
#include <span>

#include "experiments/fit/problem.hpp"
#include "experiments/fit/stored_fit.hpp"

namespace tvnet {

/// Learns what the targets share, unless the store has it under that key, and adopts it. Every shard learns
/// the same.
void learn_once(Pipeline& pipeline, Store& store, const Key& key, Context& context);

/// Computes what the store lacks of the plan's controls for these targets, which ascend, and marks the job as
/// finished. Returns the number of failures.
std::int64_t run_controls(FitProblem& problem, const StoredFit& stored, std::span<const int> targets);

}  // namespace tvnet
