#pragma once

#include <string_view>
#include <vector>

#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "sim/generator.hpp"

namespace tvnet {

inline constexpr std::string_view replicate_covariate = "replicate";

/// The keys replicates, shared_replicates, replicate_edges and replicate_sd.
std::vector<Parameter> replicate_parameters();

/// Deals each time group evenly to replicates, such as donors, and makes them differ. The truth stays that of
/// their population.
///
/// - Each has `replicate_edges` random pairs of its own, with a random sign. Two nodes with no other edge
/// then
///   correlate by 0.5. In a replicate that is at all times, every second pair is joined only from or until a
///   random one.
/// - Each shifts every node by N(0, replicate_sd²). It shifts all nodes of a planted module together by as
///   much, and by half as much again at each single time.
void add_replicates(Simulation& simulation, const Settings& settings, const Key& key);

}  // namespace tvnet
