#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <span>

#include "analysis/network/inference.hpp"
#include "analysis/network/selection.hpp"
#include "experiments/fit/finished_fit.hpp"

/// The files of a network that was called at a false discovery rate. Each keeps the order of its rows.
namespace tvnet {

/// Those that a network at a threshold lacks.
inline constexpr std::array files_of_calls{"changes.csv", "genes.csv", "modules.csv", "cytoscape.csv"};

void write_called_edges(const std::filesystem::path& path, const FitOutline& fit,
                        std::span<const EdgeCall> edges);

/// On a tree, it has the column `branch` too.
void write_changes(const std::filesystem::path& path, const FitOutline& fit,
                   std::span<const ChangeCall> changes);

/// Only the rows of the `listed` genes.
void write_genes(const std::filesystem::path& path, const FitOutline& fit, std::span<const GeneSummary> rows,
                 const GeneSet& listed);

void write_modules(const std::filesystem::path& path, const FitOutline& fit, const Modules& modules);

/// BEELINE's form: each pair in both directions.
void write_ranked_pairs(const std::filesystem::path& path, const FitOutline& fit,
                        std::span<const RankedPair> pairs);

}  // namespace tvnet
