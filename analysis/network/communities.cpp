#include "analysis/network/communities.hpp"

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "model/base/random.hpp"

#ifdef TVNET_HAS_IGRAPH
#include <igraph.h>
#endif

namespace tvnet {

#ifdef TVNET_HAS_IGRAPH
namespace {

void check_igraph(igraph_error_t status) {
  if (status != IGRAPH_SUCCESS) throw std::runtime_error(std::string("igraph: ") + igraph_strerror(status));
}

/// igraph has one generator and one handler of errors for the whole process, and that handler aborts. This
/// takes both over for one thread, and gives them back.
class IgraphLock {
 public:
  explicit IgraphLock(const Key& key)
      : lock_(turns()), handler_(igraph_set_error_handler(igraph_error_handler_ignore)) {
    check_igraph(igraph_rng_init(&own_, &igraph_rngtype_pcg32));
    igraph_rng_seed(&own_, Rng(key).bits());
    std::swap(own_, *igraph_rng_default());
  }
  IgraphLock(const IgraphLock&) = delete;
  IgraphLock& operator=(const IgraphLock&) = delete;
  ~IgraphLock() {
    std::swap(own_, *igraph_rng_default());
    igraph_rng_destroy(&own_);
    igraph_set_error_handler(handler_);
  }

 private:
  static std::mutex& turns() {
    static std::mutex mutex;
    return mutex;
  }

  std::scoped_lock<std::mutex> lock_;
  igraph_error_handler_t* handler_;
  igraph_rng_t own_{};
};

template <typename T>
using IgraphOwner = std::unique_ptr<T, void (*)(T*)>;

}  // namespace

bool can_find_communities() { return true; }

std::vector<int> leiden_communities(int nodes, std::span<const WeightedEdge> edges, const Key& key) {
  std::vector<int> communities(nodes);
  std::iota(communities.begin(), communities.end(), 0);
  if (edges.empty()) return communities;
  std::vector<igraph_integer_t> ends;
  std::vector<double> weights;
  std::vector<double> strengths(nodes);
  double total = 0;
  for (const WeightedEdge& edge : edges) {
    ends.insert(ends.end(), {edge.first, edge.second});
    weights.push_back(edge.weight);
    strengths[edge.first] += edge.weight;
    strengths[edge.second] += edge.weight;
    total += 2 * edge.weight;
  }

  const IgraphLock lock(key);
  igraph_vector_int_t end_view;
  igraph_vector_t weight_view;
  igraph_vector_t strength_view;
  igraph_vector_int_view(&end_view, ends.data(), std::ssize(ends));
  igraph_vector_view(&weight_view, weights.data(), std::ssize(weights));
  igraph_vector_view(&strength_view, strengths.data(), nodes);
  igraph_t graph;
  check_igraph(igraph_create(&graph, &end_view, nodes, false));
  const IgraphOwner<igraph_t> graph_owner(&graph, igraph_destroy);
  igraph_vector_int_t membership;
  check_igraph(igraph_vector_int_init(&membership, nodes));
  const IgraphOwner<igraph_vector_int_t> membership_owner(&membership, igraph_vector_int_destroy);
  constexpr double randomness = 0.01;
  constexpr int passes = 10;
  igraph_integer_t count = 0;
  for (int pass = 0; pass < passes; ++pass) {
    check_igraph(igraph_community_leiden(&graph, &weight_view, &strength_view, 1 / total, randomness,
                                         pass > 0, 1, &membership, &count, nullptr));
  }
  for (int node = 0; node < nodes; ++node)
    communities[node] = static_cast<int>(igraph_vector_int_get(&membership, node));
  return communities;
}
#else
bool can_find_communities() { return false; }

std::vector<int> leiden_communities(int /*nodes*/, std::span<const WeightedEdge> /*edges*/,
                                    const Key& /*key*/) {
  throw std::logic_error("this build has no igraph");
}
#endif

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
