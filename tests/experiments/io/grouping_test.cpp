#include "experiments/io/time_labels.hpp"
#include "tests/experiments/io/input_files.hpp"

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

TEST_CASE("a dash that stands apart from the word is a minus sign") {
  CHECK(times_of_labels(Names{"day -7", "day -1", "day 0", "day +2"}) == Times{-7, -1, 0, 2});
  CHECK(times_of_labels(Names{"d_-2", "d_3"}) == Times{-2, 3});
  CHECK(times_of_labels(Names{"t=\u22122", "t=1"}) == Times{-2, 1});
  CHECK(times_of_labels(Names{"wt -12h", "wt 1d"}) == Times{-12, 24});
  CHECK(times_of_labels(Names{"Day-1", "Day-2"}) == Times{1, 2});
  CHECK(times_of_labels(Names{"Day - 1", "Day - 2"}) == Times{1, 2});
  CHECK(rising_times(Names{"D-7", "D-1", "D0", "D3"}) == Times{-7, -1, 0, 3});
  CHECK(!rising_times(Names{"ZT18", "ZT2"}));
}

TEST_CASE("units may be mixed if they count from one event") {
  CHECK(times_of_labels(Names{"6hpf", "24hpf", "5dpf"}) == Times{6, 24, 120});
  CHECK(times_of_labels(Names{"12 hpi", "2 dpi", "1 wpi"}) == Times{12, 48, 168});
  CHECK(times_of_labels(Names{"day 3", "week 2"}) == Times{3, 14});
  CHECK(times_of_labels(Names{"6mo", "2yr"}) == Times{6, 24});
  CHECK(times_of_labels(Names{"30s", "2min"}) == Times{30, 120});
  CHECK(!times_of_labels(Names{"6hpf", "2dpi"}));
  CHECK(!times_of_labels(Names{"H9", "D3"}));
}

TEST_CASE("intervals stand for their middles, unless they overlap") {
  CHECK(times_of_labels(Names{"(10, 12.5]", "(0, 2.5]", "(2.5, 10]"}) == Times{11.25, 1.25, 6.25});
  CHECK(times_of_labels(Names{"[-2,0)", "[0,1e+03]"}) == Times{-1, 500});
  CHECK(times_of_labels(Names{"(-Inf,0]", "(0,4]", "(4, Inf]"}) == Times{-2, 2, 6});
  CHECK(!times_of_labels(Names{"(0,4]", "(2,6]"}));
}

TEST_CASE("the marks of replicates are taken off only where the labels are no times with them") {
  CHECK(times_without_replicates(Names{"0h_rep1", "0h_rep_2", "1.5h.1", "6h-B", "r2_6h", "7.5h"}) ==
        Names{"0h", "0h", "1.5h", "6h", "6h", "7.5h"});
  CHECK(times_without_replicates(Names{"E9.5_1", "E9.5", "E10_2"}) == Names{"E9.5", "E9.5", "E10"});
  CHECK(times_without_replicates(Names{"day_1", "day_2"}) == Names{"day_1", "day_2"});
  CHECK(!times_without_replicates(Names{"c1", "AAAC-1", "_", ".1"}));
}

TEST_CASE_FIXTURE(InputFiles, "an order that was cut at the commas of its labels is joined again") {
  const std::string matrix = matrix_with_times({"\"T, late\"", "T", "\"(0, 2.5]\"", "-2147483648"});
  for (const Names& order :
       {Names{"(0", " 2.5]", "T", "T", " late"}, Names{"\"(0", "2.5]\"", "T", "T\\", "late"}}) {
    const Dataset data = load(matrix, {.order = order});
    CHECK(data.time_labels == Names{"(0, 2.5]", "T", "T, late"});
    CHECK(data.times_are_ranks);
    CHECK_SAYS(describe(data), "Left out 1 cell with a missing or infinite time: \"c4\"");
  }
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
  CHECK_REFUSED(load(matrix_with_times(times), {.bins = 0}),
                "--bins is 0, but must be a whole number from 1 to 200");
  CHECK_REFUSED(load(matrix_with_times(times), {.order = {"1"}, .bins = 2}), "cannot be used together");
}

}  // namespace
}  // namespace tvnet
