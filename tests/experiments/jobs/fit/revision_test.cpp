#include <doctest/doctest.h>
#include <utility>

#include "experiments/engine/records/records.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/jobs/fit/records/compute.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "model/base/context.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/revision.hpp"
#include "model/methods/method_spec.hpp"
#include "model/methods/pipeline.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

TEST_CASE("a raised revision computes its own step again and no other, and an older plan keeps its records") {
  const Generator& generator = find_generator("rewiring");
  const Simulation simulation =
      simulate(generator, Settings(generator.parameters).set("nodes", 16.0).set("time_points", 2.0), Key());
  const MethodSpec spec = make_method_spec({{"burn_in", 2.0}, {"draws", 8.0}}, infer_defaults());
  const PipelineInput input{.data = simulation.data.view(), .targets = {0, 1}};
  MemoryRecords records;
  Context context;
  const auto run = [&](const Revisions& revisions) {
    Pipeline pipeline(spec, input);
    FitPlan plan = plan_fit(pipeline, Key());
    plan_inference(plan, pipeline, 0.1, true);
    plan.given_factors = false;  // how much it computes depends on the data
    plan.revisions = revisions;
    int computed = 0;
    const auto count_and_run = [&](Tasks tasks) {
      tasks.compute = [&computed, compute = tasks.compute](Task& task) {
        ++computed;
        compute(task);
      };
      records.run(tasks, context);
    };
    compute_fit(plan, pipeline, input, records, count_and_run, context);
    return std::pair(unpack_fit_plan(pack_fit_plan(plan)), computed);
  };

  const auto [first, all] = run({});
  CHECK(all == 2 * 4);
  CHECK(run({}).second == 0);
  CHECK(run({.summaries = 2}).second == 2);
  CHECK(run({.controls = 2}).second == 2 * 3);

  FitPlan later = first;
  later.revisions.shown_cells = 2;
  CHECK_FALSE(FitResults(later, records).shown_cells());
  const auto [raised, targets] = run({.modules = 2, .shown_cells = 2});
  CHECK(targets == 0);
  CHECK(FitResults(later, records).shown_cells());
  CHECK(raised.modules_key() != first.modules_key());
  CHECK(raised.fingerprint() != first.fingerprint());
  CHECK(records.has_result(raised.modules_key()));
  CHECK(records.has_result(first.modules_key()));
}

}  // namespace

}  // namespace tvnet
