#include <Eigen/Cholesky>
#include <algorithm>
#include <set>

#include "sim/graph.hpp"
#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

namespace {

struct EdgeCensus {
  int persistent = 0;
  int off = 0;
  int on = 0;
  int negative = 0;
  /// Per gap between time points.
  std::vector<int> switches;
};

EdgeCensus take_census(const TrueNetwork& network) {
  EdgeCensus census{.switches = std::vector<int>(network.time_points - 1)};
  for (int i = 0; i < network.nodes; ++i) {
    for (int j = 0; j < i; ++j) {
      const double first = network.weight(i, j, 0);
      const double last = network.weight(i, j, network.time_points - 1);
      if (first != 0 || last != 0) ++(first == last ? census.persistent : last == 0 ? census.off : census.on);
      if (first + last < 0) ++census.negative;
      for (int t = 1; t < network.time_points; ++t) {
        if (network.has_edge(i, j, t) != network.has_edge(i, j, t - 1)) ++census.switches[t - 1];
      }
    }
  }
  return census;
}

/// Whether `bound` is above every eigenvalue of the weights at every time.
bool bounds_eigenvalues(double bound, const TrueNetwork& network) {
  for (int t = 0; t < network.time_points; ++t) {
    const Eigen::MatrixXd margin =
        bound * Eigen::MatrixXd::Identity(network.nodes, network.nodes) - weights_at(network, t);
    if (Eigen::LLT<Eigen::MatrixXd>(margin).info() != Eigen::Success) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("rewiring has 30 persistent edges, 30 that switch off once and 30 on, at the stated strength") {
  for (int repetition = 1; repetition <= 10; ++repetition) {
    const TrueNetwork network =
        simulated("rewiring", {{"graph", repetition % 2 == 0 ? "random" : "scale-free"}}, repetition).truth;
    const EdgeCensus census = take_census(network);
    CHECK(std::vector{census.persistent, census.off, census.on} == std::vector{30, 30, 30});
    CHECK(std::accumulate(census.switches.begin(), census.switches.end(), 0) == 60);
    CHECK(bounds_eigenvalues(0.95 + 1e-9, network));
    CHECK_FALSE(bounds_eigenvalues(0.95 - 1e-9, network));
  }
}

TEST_CASE("signs are even, and a gap sees switches in proportion to its length") {
  const Changes changes{{"nodes", 100.0},
                        {"persistent_edges", 0.0},
                        {"switching_edges", 4000.0},
                        {"time_points", 3.0},
                        {"times", std::vector<double>{0, 1, 4}}};
  const EdgeCensus census = take_census(simulated("rewiring", changes).truth);
  CHECK(std::abs(census.negative - 2000) < 4 * std::sqrt(4000 * 0.25));
  CHECK(std::abs(census.switches[0] - 1000) < 4 * std::sqrt(4000 * 0.25 * 0.75));
}

TEST_CASE("a network without edges, or with one time point, gives finite data") {
  CHECK(simulated("rewiring", {{"persistent_edges", 0.0}, {"switching_edges", 0.0}}).data.values.allFinite());
  CHECK(simulated("rewiring", {{"time_points", 1.0}}).data.values.allFinite());
}

TEST_CASE("both graphs have exactly the edges asked for, from none to all") {
  Rng rng{Key()};
  int wrong = 0;
  for (const auto draw_graph : {random_graph, scale_free_graph}) {
    for (int nodes = 2; nodes <= 14; ++nodes) {
      for (int edges = 0; edges <= nodes * (nodes - 1) / 2; ++edges) {
        std::set<std::pair<int, int>> distinct;
        const NodePairs pairs = draw_graph(nodes, edges, rng);
        for (const auto& [i, j] : pairs) {
          if (i != j && std::max(i, j) < nodes) distinct.insert(std::minmax(i, j));
        }
        if (std::ssize(pairs) != edges || std::ssize(distinct) != edges) ++wrong;
      }
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("scale-free degrees have the tail of preferential attachment, and random ones do not") {
  const auto hubs = [](const NodePairs& pairs) {
    std::vector<int> degree(1000);
    for (const auto& [i, j] : pairs) {
      ++degree[i];
      ++degree[j];
    }
    return static_cast<double>(std::ranges::count_if(degree, [](int d) { return d >= 14; }));
  };
  Rng rng{Key()};
  // With m = 2 edges a node, P(degree >= d) = m (m + 1) / (d (d + 1)).
  const double expected = 1000 * 6.0 / (14 * 15);
  CHECK(std::abs(hubs(scale_free_graph(1000, 1998, rng)) - expected) < 3 * std::sqrt(expected));
  CHECK(hubs(random_graph(1000, 1998, rng)) <= 2);
}
