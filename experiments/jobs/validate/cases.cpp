#include "experiments/jobs/validate/cases.hpp"

#include "experiments/jobs/validate/subject.hpp"
#include "model/methods/switching/method.hpp"

namespace tvnet {

std::vector<ValidationCase> validation_cases() {
  std::vector<ValidationCase> cases;
  // Prior and data weigh about the same here, so a fault in either shows.
  ValidationCase plain{.option = "plain",
                       .model = {.lambda = 4, .k = 3, .own = {{"neg_shape", 2.0}, {"neg_scale", 0.3}}},
                       .groups = {{6, 2, 8, 5}, {0, 1, 2, 9}},
                       .predictors = 3,
                       .make_subject = make_shrinkage_subject};
  const auto add = [&](const char* option) -> ValidationCase& {
    cases.push_back(plain);
    cases.back().option = option;
    return cases.back();
  };
  for (const std::string& prior : prior_names()) {
    plain.model.prior = prior;
    add("plain");
    add("group intercepts").model.group_intercepts = true;
    add("lambda per pair").model.lambda_factors = {0.5, 1, 3};
    if (samples_rho(plain.model)) {
      add("uneven time").model.uneven_time = true;
      add("fixed rho").model.rho = 0.7;
    }
    // More predictors than the widest vector holds.
    ValidationCase& wide = add("18 predictors");
    wide.predictors = 18;
    wide.groups = evenly_spaced({24, 30});
    wide.model.lambda = 10;
    // Longer paths take other kernels.
    add("7 times").groups = evenly_spaced({3, 2, 4, 3, 2, 4, 3});
  }

  // Its vector lanes hold levels, not predictors.
  plain.model.prior = switching_method().prior;
  plain.make_subject = make_switching_subject;
  add("plain");
  add("lambda per pair").model.lambda_factors = {0.5, 1, 3};
  add("uneven time").model.uneven_time = true;
  add("tree").groups.parents = {-1, 0, 0, 2};
  return cases;
}

}  // namespace tvnet
