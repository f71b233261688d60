#pragma once

#include <cstddef>
#include <filesystem>
#include <span>

#include "analysis/network/calls.hpp"
#include "experiments/fit/finished_fit.hpp"

/// The files of a network that was called at a false discovery rate. Each keeps the order of its rows.
namespace tvnet {

void write_called_edges(const std::filesystem::path& path, const FitOutline& fit,
                        std::span<const EdgeCall> edges);

/// On a tree, it has the column `branch` too.
void write_changes(const std::filesystem::path& path, const FitOutline& fit,
                   std::span<const ChangeCall> changes);

/// BEELINE's form: each pair in both directions.
void write_ranked_pairs(const std::filesystem::path& path, const FitOutline& fit,
                        std::span<const RankedPair> pairs);

}  // namespace tvnet
