#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>

#include "analysis/network/calls.hpp"
#include "analysis/network/network.hpp"
#include "analysis/network/selection.hpp"
#include "analysis/network/threshold_sweep.hpp"

namespace tvnet {

/// A row for each edge and time, the strongest pair first. Returns the number of rows.
std::int64_t write_edges(const std::filesystem::path& path, const Network& network, double threshold);

/// An undirected graph on `genes` with an edge for each row of write_edges, so a pair may have several.
void write_graphml(const std::filesystem::path& path, const Network& network, double threshold,
                   const GeneSet& genes);

/// The same with an edge for each call, which also has its probability and rate.
void write_graphml(const std::filesystem::path& path, const Network& network, double fdr,
                   const GeneSet& genes, std::span<const EdgeCall> edges);

/// BEELINE's form, which is static and directed: the strongest pairs by their largest weight over time, each
/// in both directions.
void write_ranked_edges(const std::filesystem::path& path, const Network& network, std::size_t max_pairs);

void write_sweep(const std::filesystem::path& path, const Network& network, std::span<const SweepStep> steps);

}  // namespace tvnet
