#include "analysis/network/communities.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>

namespace tvnet {

std::vector<int> find_communities(int nodes, std::span<const WeightedEdge> edges, const Key& key) {
  constexpr double clean_cut = 0.1;
  std::vector<int> communities = leiden_communities(nodes, edges, key);
  std::vector<std::vector<int>> members(nodes);
  std::vector<int> places(nodes);
  for (int node = 0; node < nodes; ++node) {
    places[node] = static_cast<int>(members[communities[node]].size());
    members[communities[node]].push_back(node);
  }
  std::vector<std::vector<WeightedEdge>> inner(nodes);
  for (const auto& [first, second, weight] : edges) {
    if (communities[first] == communities[second])
      inner[communities[first]].push_back({places[first], places[second], weight});
  }
  int count = 0;
  for (int community = 0; community < nodes && !members[community].empty(); ++community) {
    const auto size = static_cast<int>(members[community].size());
    std::vector<int> parts = leiden_communities(size, inner[community], key.with("community", community));
    double all = 0;
    double cut = 0;
    for (const auto& [first, second, weight] : inner[community]) {
      all += weight;
      cut += parts[first] == parts[second] ? 0 : weight;
    }
    if (cut > clean_cut * all) std::ranges::fill(parts, 0);
    for (int place = 0; place < size; ++place) communities[members[community][place]] = count + parts[place];
    count += std::ranges::max(parts) + 1;
  }
  return communities;
}

double adjusted_rand_index(std::span<const int> first, std::span<const int> second) {
  std::map<int, int> in_first;
  std::map<int, int> in_second;
  std::map<std::pair<int, int>, int> in_both;
  // Each item makes a pair with every earlier one of its label.
  double first_pairs = 0;
  double second_pairs = 0;
  double shared_pairs = 0;
  double all_pairs = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    first_pairs += in_first[first[i]]++;
    second_pairs += in_second[second[i]]++;
    shared_pairs += in_both[{first[i], second[i]}]++;
    all_pairs += static_cast<double>(i);
  }
  if (shared_pairs == first_pairs && shared_pairs == second_pairs) return 1;
  const double by_chance = first_pairs * second_pairs / all_pairs;
  return (shared_pairs - by_chance) / ((first_pairs + second_pairs) / 2 - by_chance);
}

}  // namespace tvnet
