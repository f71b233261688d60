#include "experiments/input/time_labels.hpp"
#include "tests/experiments/input/input_files.hpp"

namespace tvnet {
namespace {

using Times = std::vector<double>;

/// A cell c1, c2, ... for each time.
std::string matrix_with_times(const Names& times) {
  std::string text = "cell,time,A,B\n";
  int cell = 0;
  for (const std::string& time : times) {
    const std::string number = std::to_string(++cell);
    text += "c" + number + "," + time + "," + number + ",-" + number + "\n";
  }
  return text;
}

TEST_CASE("labels on one scale stand for their numbers") {
  CHECK(times_of_labels(Names{"120h", "0h", "12 H", "-2hr"}) == Times{120, 0, 12, -2});
  CHECK(times_of_labels(Names{"E10.5", "E9.5", "e12"}) == Times{10.5, 9.5, 12});
  CHECK(times_of_labels(Names{"day_10", "Day 2", "0"}) == Times{10, 2, 0});
  CHECK(times_of_labels(Names{"day-10", "day-2"}) == Times{10, 2});
  CHECK(times_of_labels(Names{"H9_48hpf", "H9_6hpf"}) == Times{48, 6});
  CHECK(times_of_labels(Names{"2d", "30min", "1.5h"}) == Times{2880, 30, 90});
}

TEST_CASE("labels that are not on one scale of time have no order") {
  for (const Names& labels :
       {Names{"E18.5", "P0"}, Names{"G1", "G2"}, Names{"cluster1", "cluster2"}, Names{"12h", "24"},
        Names{"D-1", "D1"}, Names{"stem", "1"}, Names{"2024-01-02", "2024-01-03"}, Names{"wt_2h", "ko_4h"},
        Names{"E1.2.3", "E4"}}) {
    CAPTURE(labels[0]);
    CHECK(!times_of_labels(labels));
  }
}

TEST_CASE_FIXTURE(InputFiles, "groups follow the numbers in their labels and keep the real gaps") {
  const Dataset data = load(matrix_with_times({"120h", "12h", "NA", "0h", "12 h", "inf", "", "120h"}));
  CHECK(data.groups.times == Times{0, 12, 120});
  CHECK(data.groups.sizes == std::vector{1, 2, 2});
  CHECK(data.cells == Names{"c4", "c2", "c5", "c1", "c8"});
  CHECK(values_of(data)[0] == std::vector<float>{4, 2, 5, 1, 8});
  CHECK_SAYS(describe(data), "Left out 3 cells with a missing or infinite time");
  CHECK_SAYS(describe(data), "Took \"12h\" as the same time as \"12 h\"");
  CHECK_REFUSED(load(matrix_with_times({"NA", "-Inf"})), "no cell is left with a time");
}

TEST_CASE_FIXTURE(InputFiles, "cell types need an order, which may leave some out") {
  const std::string matrix = matrix_with_times({"neuron", "stem", "glia", "stem", "neuron"});
  CHECK_REFUSED(load(matrix), "(\"glia\", \"neuron\", \"stem\"); list them from first to last with --order");
  const Dataset data = load(matrix, {.order = {"stem", "neuron"}});
  CHECK(data.time_labels == Names{"stem", "neuron"});
  CHECK(data.groups.times == Times{1, 2});
  CHECK(data.cells == Names{"c2", "c4", "c1", "c5"});
  CHECK_SAYS(describe(data), "Left out 1 cell with a label that is not in --order: \"glia\"");
  CHECK_REFUSED(load(matrix, {.order = {"Stem"}}), "did you mean \"stem\"");
  CHECK_REFUSED(load(matrix, {.order = {"stem", "stem"}}), "\"stem\" twice");
  CHECK_REFUSED(load(matrix, {.bins = 2}), "--bins needs numbers");
}

TEST_CASE_FIXTURE(InputFiles, "an order keeps real times only where they rise") {
  const std::string matrix = matrix_with_times({"0.0", "24", "72"});
  CHECK(load(matrix, {.order = {"0", "72"}}).groups.times == Times{0, 72});
  CHECK(load(matrix, {.order = {"72", "0"}}).groups.times == Times{1, 2});
}

TEST_CASE_FIXTURE(InputFiles, "bins are of equal size, at their mean times, and never split a tie") {
  const Dataset data = load(matrix_with_times({"9", "-3", "-1", "100", "2", "1"}), {.bins = 3});
  CHECK(data.time_labels == Names{"1", "2", "3"});
  CHECK(data.groups.times == Times{-2, 1.5, 54.5});
  CHECK(data.cells == Names{"c2", "c3", "c5", "c6", "c1", "c4"});

  const Dataset tied = load(matrix_with_times({"0", "0", "0", "0", "1", "2"}), {.bins = 3});
  CHECK(tied.groups.sizes == std::vector{4, 2});
  CHECK_SAYS(describe(tied), "Made 2 bins and not 3");
}

TEST_CASE_FIXTURE(InputFiles, "a continuous time without bins, and bins out of range, are refused") {
  Names times;
  for (int time = 0; time <= max_time_groups; ++time) times.push_back(std::to_string(time));
  CHECK_REFUSED(load(matrix_with_times(times)), "201 different times");
  CHECK_REFUSED(load(matrix_with_times(times), {.bins = 0}), "--bins is 0, but must be from 1 to 200");
  CHECK_REFUSED(load(matrix_with_times(times), {.order = {"1"}, .bins = 2}), "cannot be used together");
}

}  // namespace
}  // namespace tvnet
