#include <doctest/doctest.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "model/data/grouped_data.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {
namespace {

/// Gene 0 follows gene 1; six more are noise.
GroupedData one_edge() {
  GroupedData data{Eigen::MatrixXd(90, 8), evenly_spaced({30, 30, 30}), {}};
  Rng rng{Key()};
  std::generate_n(data.values.data(), data.values.size(), [&] { return rng.normal(); });
  data.values.col(0) += data.values.col(1);
  return data;
}

Estimate run_on(const GroupedData& data, const Values& options, PipelineInput input = {{}, {0, 1}},
                Context::Options lent = {}) {
  input.data = data.view();
  Context context(std::move(lent));
  Workspaces workspaces;
  return Pipeline(make_method_spec(options, {{"burn_in", 20.0}, {"draws", 50.0}}), std::move(input))
      .run(context, workspaces);
}

TEST_CASE("a tuned lambda or k is the one that is sampled with") {
  const GroupedData data = one_edge();
  for (const std::string key : {"lambda", "k"}) {
    const Estimate tuned = run_on(data, {{key, std::string("auto")}});
    CHECK(tuned.rows == run_on(data, {{key, find_chosen(tuned.chosen, key).value()}}).rows);
    CHECK(tuned.rows != run_on(data, {}).rows);
  }
}

TEST_CASE("screening and regulators choose the predictors") {
  const GroupedData data = one_edge();
  CHECK(run_on(data, {{"screen", 1.0}}).rows[0].predictors == std::vector{1});
  const Estimate regulated = run_on(data, {}, {.data = {}, .targets = {0, 1}, .regulators = {1, 5}});
  CHECK(regulated.rows[0].predictors == std::vector{1, 5});
  CHECK(regulated.rows[1].predictors == std::vector{5});
}

TEST_CASE("a lambda table holds one way, or both") {
  PipelineInput input{{}, {0, 1}};
  input.lambdas.add(0, 1, 1e5, 20);
  const auto peak = [&](const std::string& direction, int row) {
    const Estimate estimate = run_on(one_edge(), {{"lambda_direction", direction}}, input);
    return peak_of(estimate.path(estimate.rows[row].weight, 0));
  };
  CHECK(peak("one-way", 0) < 0.01);
  CHECK(peak("one-way", 1) > 0.3);
  CHECK(peak("two-way", 1) < 0.01);
}

TEST_CASE("threads change no digit, and callbacks stay on the calling thread") {
  const GroupedData data = one_edge();
  const auto caller = std::this_thread::get_id();
  std::int64_t last = -1;
  const auto progress = [&](std::string_view unit, std::int64_t done, std::int64_t) {
    CHECK(std::this_thread::get_id() == caller);
    if (unit == "targets") last = done;
  };
  for (const Values& options :
       {Values{{"lambda", std::string("auto")}}, Values{{"kind", std::string("kernel-lasso")}}}) {
    CHECK(run_on(data, options, {{}, {0, 1}}, {.threads = 3, .progress = progress}).rows ==
          run_on(data, options).rows);
    CHECK(std::exchange(last, -1) == 2);
  }
}

TEST_CASE("cancelling stops a chain that would run for minutes") {
  int asked = 0;
  CHECK_THROWS_AS(
      run_on(one_edge(), {{"burn_in", 1e8}}, {{}, {0}}, {.cancelled = [&] { return ++asked > 1; }}),
      Cancelled);
}

TEST_CASE("tuning that would not fit in memory is refused before any work") {
  const MethodSpec spec = make_method_spec({{"lambda", std::string("auto")}});
  CHECK_THROWS_WITH_AS(spec.check_size(1500, 40, 0, evenly_spaced(std::vector(8, 25)), true),
                       doctest::Contains("in memory"), InputError);
}

TEST_CASE("a method's revision is in its key, from the second on") {
  MethodKind kind = method_kinds().front();
  const MethodSpec spec{&kind, Settings(method_parameters(kind))};
  CHECK(spec.revision_into(Key()) == Key());
  kind.traits = [](const Settings&) { return MethodTraits{.revision = 2}; };
  CHECK(spec.revision_into(Key()) != Key());
}

}  // namespace
}  // namespace tvnet
