#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>

#include "analysis/network/network.hpp"

namespace tvnet {

struct NetworkData {
  /// What graph.js reads.
  nlohmann::json json;
  /// The lowest threshold at which the page still has every edge.
  double floor = 0;
  std::size_t links = 0;
};

/// The strongest links above `floor`, confirmed or not: at most `max_links`, and fewer where there are more
/// than ten times. The floor rises to what that limit leaves out.
NetworkData network_data(const Network& network, double floor, std::size_t max_links);

}  // namespace tvnet
