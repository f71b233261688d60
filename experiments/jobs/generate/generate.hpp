#pragma once

#include <cstdint>

#include "analysis/tables/table.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/data/grouped_data.hpp"
#include "sim/generator.hpp"

namespace tvnet {

/// Covers a generator and its settings, but no seed.
Key scenario_key(const Generator& generator, const Settings& settings);

/// The source of all that is random in one repetition of a scenario, which counts from 1. Number 0 is
/// the source of what all repetitions share.
Key repetition_key(std::int64_t seed, const Key& scenario, int repetition);

/// The data of that repetition. Throws InputError for settings that do not go together.
Simulation generate(const Generator& generator, const Settings& settings, std::int64_t seed,
                    const Key& scenario, int repetition);

/// Each cell's name and time, and a column per node.
Table data_table(const GroupedData& data);

/// A row per pair and time that has an edge.
Table truth_table(const Simulation& simulation);

/// "data" and "truth"; "cells", with what else is known of each;
/// "modules", the planted ones; "nodes", with their names before a shuffle; and "dropout", with the omega
/// that was found for a share. A static truth has no column of times. On a tree, groups share times, and so
/// are named too.
Tables simulation_tables(const Simulation& simulation);

}  // namespace tvnet
