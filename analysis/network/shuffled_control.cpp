#include "analysis/network/shuffled_control.hpp"

#include <fmt/format.h>

#include <vector>

#include "analysis/network/network.hpp"
#include "model/base/text.hpp"

namespace tvnet {

std::string ShuffledControl::sentence() const {
  return fmt::format(
      "Control by shuffling: with each gene shuffled among the cells of each time, threshold {} gives {}, "
      "all false, against {} in the real data.",
      threshold, count_of(shuffled_pairs, "pair"), pairs);
}

ShuffledControl count_shuffled(Estimate real, const Estimate& shuffled, double threshold, Symmetrize rule) {
  const std::vector<const TargetEstimate*> in_control = shuffled.rows_by_node();
  std::erase_if(real.rows, [&](const TargetEstimate& row) { return in_control[row.target] == nullptr; });
  const auto pairs = [&](const Estimate& estimate) {
    const Network network = build_network(estimate, std::vector<std::string>(estimate.nodes),
                                          std::vector<std::string>(estimate.time_points), rule);
    return std::ssize(links_above(network.links, threshold));
  };
  return {threshold, pairs(real), pairs(shuffled)};
}

}  // namespace tvnet
