#include "analysis/report/network/network_data.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "analysis/report/html/script_json.hpp"

namespace tvnet {
namespace {

/// The lowest threshold from `floor` up that leaves at most `limit` links. It is rounded up to three digits,
/// because people read it.
double floor_for_limit(const Network& network, double floor, std::size_t limit) {
  std::vector<float> strengths;
  for (const auto* links : {&network.links, &network.unconfirmed}) {
    const auto above = links_above(*links, floor);
    for (const Link& link : above.first(std::min(above.size(), limit + 1)))
      strengths.push_back(link.strength);
  }
  if (strengths.size() <= limit) return floor;
  std::ranges::sort(strengths, std::greater{});
  const double first_left_out = strengths[limit];
  const double scale = std::pow(10.0, 2 - std::floor(std::log10(first_left_out)));
  return std::ceil(first_left_out * scale) / scale;
}

}  // namespace

NetworkData network_data(const Network& network, double floor, std::size_t max_links) {
  constexpr std::size_t usual_times = 10;
  NetworkData data;
  data.floor =
      floor_for_limit(network, floor, max_links * usual_times / std::max(usual_times, network.times.size()));

  const auto weight_json = [&](float weight) {
    // Weights under the floor are only listed, so that they do not look like an edge that is off.
    return is_edge(weight, data.floor) ? shortest_decimal(weight)
                                       : std::trunc(100 * shortest_decimal(weight)) / 100;
  };
  const auto link_json = [&](const Link& link) {
    ++data.links;
    return nlohmann::json::array({link.gene1, link.gene2, json_array(network.weights_of(link), weight_json)});
  };
  data.json = {{"floor", data.floor}, {"genes", network.genes}};
  data.json["links"] = json_array(links_above(network.links, data.floor), link_json);
  data.json["unconfirmed"] = json_array(links_above(network.unconfirmed, data.floor), link_json);
  data.json["fitted"] = json_array(network.fitted, [](bool fitted) { return fitted ? 1 : 0; });
  return data;
}

}  // namespace tvnet
