#pragma once

#include <span>
#include <vector>

#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "sim/generator.hpp"

namespace tvnet {

// The stage that follows every generator, the user's too: effects, counts, dropout and the order of nodes.

/// Its keys, with `fixed_network`, which the generator itself must heed.
std::vector<Parameter> stage_parameters();

/// Throws InputError, which starts with the key at fault, for keys that do not go together.
void check_stage(const Settings& settings);

/// Data without profiles get their groups' means. `network` keys the order of nodes, and `key` all else.
void apply_stage(Simulation& simulation, const Settings& settings, const Key& key, const Key& network);

/// Node i of the result is node `origins[i]` of `network`.
TrueNetwork reordered(const TrueNetwork& network, std::span<const int> origins);

}  // namespace tvnet
