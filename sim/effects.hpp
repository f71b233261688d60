#pragma once

#include <string_view>
#include <vector>

#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "sim/generator.hpp"

namespace tvnet {

inline constexpr std::string_view batch_covariate = "batch";
/// With `other_counts`.
inline constexpr std::string_view total_covariate = "total";

/// The keys tail_df, spread_sd, level_sd, trend_sd, shift_sd, batches, batch_sd, hidden_factors and
/// factor_sd.
std::vector<Parameter> effect_parameters();

/// Throws InputError for a key that is set but would do nothing.
void check_effects(const Settings& settings);

/// Adds to any generator's values what real genes show beside their network. With e a value less its node's
/// profile, and each z an independent N(0, 1), cell c of node j in group t and batch b becomes
///
///     profile_tj + e sqrt(tail_df / χ²_cj) exp(spread_sd z_tj)
///       + level_sd z_j + trend_sd z'_j (u_t - 1/2) + shift_sd z'_tj
///       + batch_sd z_bj + factor_sd Σ_k z_ck z_kj
///
/// where u runs from 0 at the first time to 1 at the last. The second line is added to the profiles too. Each
/// group is dealt evenly to the batches. Each effect has its own stream, and the truth stays as it is.
void add_effects(Simulation& simulation, const Settings& settings, const Key& key);

}  // namespace tvnet
