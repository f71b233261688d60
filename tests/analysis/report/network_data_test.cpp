#include "analysis/report/network/network_data.hpp"

#include <doctest/doctest.h>

#include "analysis/report/network/shown_inference.hpp"
#include "analysis/report/network/time_names.hpp"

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

TEST_CASE("a page that cannot hold every called pair keeps the changes before surer edges") {
  // Genes 1 and 2 are surely tied to gene 0 throughout, and gene 3 most likely comes to be.
  const Estimate estimate{.nodes = 4,
                          .time_points = 2,
                          .rows = {{.target = 0,
                                    .predictors = {1, 2, 3},
                                    .weight = {0.5F, 0.5F, 0.4F, 0.4F, 0, 0.3F},
                                    .probability = {1, 1, 0.99F, 0.99F, 0, 0.95F},
                                    .gain = {0, 0, 0, 0, 0, 0.95F},
                                    .loss = std::vector<float>(6),
                                    .flip = std::vector<float>(6),
                                    .change = {0, 0, 0, 0, 0.95F, 0.95F}}}};
  const Inference inference{0.1, call_edges(estimate, 0.1), call_changes(estimate, 0.1)};
  const std::vector listed(4, true);
  const ShownInference shown{&estimate,
                             &inference,
                             {"A", "B", "C", "D"},
                             {"early", "late"},
                             evenly_spaced({5, 5}),
                             listed,
                             pair_courses(estimate, 0.1, listed)};
  CHECK(called_data(shown, {.highest_fdr = 0.3, .max_links = 3}).limit_note.empty());
  const CalledData data = called_data(shown, {.highest_fdr = 0.3, .max_links = 2});
  CHECK(data.genes == std::vector{0, 3, 1});
  CHECK(data.json["highestFdr"] == 0.1);
  CHECK(data.limit_note.starts_with("The page holds 2 of the 3 called pairs: 1 of the 1 that change"));
}

TEST_CASE("bins are named by enough digits of their means to tell them apart") {
  const TimeGroups tree{{5, 5, 5}, {0.50012, 0.50047, 0.7}, {-1, 0, 0}};
  const TimeNames names = name_times({"1", "a:2", "b:2"}, tree, "pseudotime", true);
  CHECK(names.times[0].name == "bin 1 (pseudotime ≈ 0.50012)");
  CHECK(names.times[1].title == "Bin a:2 (pseudotime ≈ 0.50047), from 1");
  CHECK(name_times({"1", "2"}, {{5, 5}, {-12000.4, 34000.6}}, "years", true).times[1].tick == "34001");
}

}  // namespace tvnet
