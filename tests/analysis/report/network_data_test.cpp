#include "analysis/report/network/network_data.hpp"

#include <doctest/doctest.h>

namespace tvnet {

TEST_CASE("a page that cannot hold every pair raises its floor to what it leaves out") {
  Network network;
  network.genes = {"A", "B", "C", "D", "E", "F"};
  network.times = {"early", "late"};
  network.fitted = {true, true, true, true, true, false};
  network.links = {{3, 4, 0.8F, 0}, {1, 2, 0.4F, 2}, {0, 1, 0.25F, 4}};
  network.unconfirmed = {{0, 5, 0.2F, 6}};
  network.weights = {0.8F, 0.7F, 0.01F, 0.4F, -0.25F, 0, 0, 0.2F};
  CHECK(network_data(network, 0, 4).floor == 0);
  const NetworkData limited = network_data(network, 0, 2);
  CHECK(limited.links == 2);
  CHECK(limited.floor == 0.25);
  CHECK(limited.json["links"].dump() == "[[3,4,[0.8,0.7]],[1,2,[0.01,0.4]]]");
}

}  // namespace tvnet
