#include <doctest/doctest.h>

#include "experiments/engine/files/files.hpp"
#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "experiments/jobs/fit/records/target_fit.hpp"
#include "experiments/jobs/folders/fit_folder.hpp"

namespace tvnet {
namespace {

TEST_CASE("an unfinished fit writes the targets that it has, and names those that failed") {
  FitPlan plan;
  plan.genes = {"done", "broken", "waiting"};
  plan.time_labels = {"0h"};
  plan.groups = evenly_spaced({5});
  plan.requested = {0, 1, 2};
  plan.settings = "{}";
  const TargetFit fit{{0, {2}, {0.25F}}, {0.5F}, {0}, {{1, 2, 3, 4, 500, 1, 0.5F, 0.75F}}, {},
                      {{0, 0, 1}},       {}};
  const TemporaryFolder folder;
  Store store =
      Store::begin(folder.path(), {"fit", "data", {}, {}, {{fit_plan_document, pack_fit_plan(plan)}}});
  store.put(std::vector<Record>{{plan.fit_key(0, Rows::all), pack_target_fit(fit), false},
                                {plan.fit_key(1, Rows::all), "the chain left the finite numbers", true}});

  CHECK_FALSE(write_fit_outputs(store));
  CHECK(read_file(folder.path() / "coefficients.csv")
            .ends_with("heidel_p\ndone,waiting,0h,0.25,1,2,3,4,500,1,0.5,0.75\n"));
  const std::string manifest = read_file(folder.path() / "manifest.json");
  CHECK(manifest.find("\"partial\": true") != std::string::npos);
  CHECK(manifest.find("broken: the chain left the finite numbers") != std::string::npos);
  CHECK(read_file(folder.path() / "report.html").find(">broken</td>") != std::string::npos);
  CHECK(stored_fit(store).fitted() == std::vector{0});
}

}  // namespace
}  // namespace tvnet
