#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/network/calls.hpp"
#include "analysis/network/network.hpp"

namespace tvnet {

/// The network whose edges at threshold 0 are exactly these calls.
Network called_network(const Estimate& estimate, std::span<const EdgeCall> edges,
                       std::vector<std::string> genes, std::vector<std::string> times);

}  // namespace tvnet
