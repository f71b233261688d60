#pragma once

#include <filesystem>

#include "experiments/jobs/network/network.hpp"

namespace tvnet {

/// An undirected graph on the network's genes, with an edge for each row of its table "edges". So a pair may
/// have several.
void write_graphml(const std::filesystem::path& path, const NetworkResult& result);

}  // namespace tvnet
