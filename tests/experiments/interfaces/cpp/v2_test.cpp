#include <doctest/doctest.h>
#include <tvnet/tvnet.hpp>

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace tvnet {
namespace {

/// Counts, whose samples come in no order of time.
struct CountData {
  static constexpr int genes = 6;
  std::vector<double> by_sample;
  v2::Data data;

  CountData() {
    const TimeCourse course = generate({{"generator", "rewiring"},
                                        {"nodes", genes},
                                        {"persistent_edges", 3},
                                        {"switching_edges", 2},
                                        {"time_points", 3},
                                        {"counts", true},
                                        {"library_size", 8}})
                                  .data;
    data.genes = course.genes;
    for (std::size_t i = 0; i < course.times.size(); ++i) {
      const std::size_t sample = i * 7 % course.times.size();
      data.times.push_back(course.times[sample]);
      for (int gene = 0; gene < genes; ++gene) by_sample.push_back(course.values[sample * genes + gene]);
    }
    data.matrix = v2::DenseMatrix{by_sample.data(), genes, 1};
  }
};

const Options short_chains{{"burn_in", 10}, {"draws", 40}, {"screen", 3}};

TEST_CASE_FIXTURE(CountData, "the checks of meaning are among the notes") {
  CHECK(v2::fit(data, short_chains).notes.empty());
  by_sample[1] = -999;
  CHECK(v2::fit(data, short_chains).notes.at(0).starts_with("Check the data. The value -999"));
}

TEST_CASE_FIXTURE(CountData, "dense and sparse views give the same sparse network, on any threads") {
  const v2::Network dense = v2::fit(data, short_chains, {.intervals = true});
  CHECK(dense.targets.size() == genes * 3);
  CHECK(dense.columns.at("q05") < dense.columns.at("q95"));
  const auto samples = static_cast<int>(data.times.size());
  for (const bool by_gene : {false, true}) {
    std::vector<float> values;
    std::vector<std::int64_t> starts{0};
    std::vector<std::int32_t> indices;
    for (int major = 0; major < (by_gene ? genes : samples); ++major) {
      for (int minor = 0; minor < (by_gene ? samples : genes); ++minor) {
        const double value = by_sample[by_gene ? minor * genes + major : major * genes + minor];
        if (value == 0) continue;
        values.push_back(static_cast<float>(value));
        indices.push_back(minor);
      }
      starts.push_back(std::ssize(values));
    }
    REQUIRE(values.size() < by_sample.size());
    data.matrix = v2::SparseMatrix{values.data(), starts.data(), indices.data(), by_gene};
    const v2::Network sparse = v2::fit(data, short_chains, {.intervals = true, .threads = 2});
    CHECK(sparse.predictors == dense.predictors);
    CHECK(sparse.columns == dense.columns);
    indices.back() = 1000;
    CHECK_THROWS_WITH_AS(v2::fit(data), doctest::Contains("index 1000"), std::invalid_argument);
  }
}

TEST_CASE_FIXTURE(CountData, "a fit reports its progress, and can be stopped") {
  std::int64_t done = 0;
  v2::fit(data, short_chains,
          {.progress = [&](const std::string&, std::int64_t now, std::int64_t) { done = now; }});
  CHECK(done == genes);
  bool sampling = false;
  const v2::Run run{.progress = [&](const std::string&, std::int64_t, std::int64_t) { sampling = true; },
                    .cancelled = [&] { return sampling; }};
  CHECK_THROWS_AS(v2::fit(data, {{"burn_in", 100000000}}, run), v2::Stopped);
}

TEST_CASE_FIXTURE(CountData, "a covariate follows its samples, which come in any order") {
  // With gene 0 itself taken out, nothing is left of it.
  data.covariates = {{"first", {}}};
  for (std::size_t i = 0; i < data.times.size(); ++i)
    data.covariates[0].values.push_back(by_sample[i * genes]);
  const Options per_time{{"kind", "correlation"}, {"per_time", true}, {"screen", "none"}};
  const std::vector<float> zeros(15, 0);
  CHECK(v2::fit(data, per_time, {.targets = {0}}).columns.at("weight") == zeros);
  CHECK(v2::fit(data, per_time, {.targets = {1}}).columns.at("weight") != zeros);
  data.covariates[0].values.pop_back();
  CHECK_THROWS_WITH_AS(v2::fit(data), doctest::Contains("covariate \"first\" has"), std::invalid_argument);
}

TEST_CASE_FIXTURE(CountData, "the variable genes keep their numbers") {
  for (std::size_t i = 0; i < by_sample.size(); ++i)
    by_sample[i] = (by_sample[i] - 0.5) * (i % genes == 2 || i % genes == 5 ? 100 : 1);
  const v2::Network network =
      v2::fit(data, {{"kind", "correlation"}, {"transform", "ranks"}}, {.variable_genes = 2});
  CHECK(network.targets == std::vector{2, 5});
  CHECK(network.predictors == std::vector{5, 2});
  CHECK(network.notes == std::vector<std::string>{"Transform: ranks."});
  CHECK_THROWS_AS(v2::fit(data, {}, {.targets = {0}, .variable_genes = 2}), std::invalid_argument);
}

TEST_CASE_FIXTURE(CountData, "an inference takes a rate, a choice of controls and a tree") {
  CHECK_THROWS_WITH_AS(v2::infer(data, {{"fdr", 0}}), doctest::Contains("fdr is 0"), std::invalid_argument);
  CHECK_THROWS_WITH_AS(v2::infer(data, {{"kind", "lasso"}}), doctest::Contains("no probabilities"),
                       std::invalid_argument);
  data.parents = {-1, 0, 2};
  CHECK_THROWS_WITH_AS(v2::infer(data), doctest::Contains("parents[2]"), std::invalid_argument);
  data.parents = {-1, 0, 0};
  const v2::Inference inference = v2::infer(data, {{"fdr", 1}, {"controls", false}, {"draws", 20}});
  CHECK_FALSE(inference.controls);
  REQUIRE_FALSE(inference.changes.empty());
  for (const v2::Change& change : inference.changes) CHECK(change.from == 0);
}

TEST_CASE_FIXTURE(CountData, "a value that is not finite is named") {
  by_sample[genes * 4 + 2] = std::numeric_limits<double>::infinity();
  CHECK_THROWS_WITH_AS(v2::fit(data), doctest::Contains("\"node_3\" is inf in sample 4"),
                       std::invalid_argument);
}

}  // namespace
}  // namespace tvnet
