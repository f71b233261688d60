#pragma once

#include <string>
#include <vector>

#include "model/data/time_groups.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

/// A model and the size of a regression to try its sampler on.
struct ValidationCase {
  /// What sets the case apart from the prior's plain one.
  std::string option;
  ModelOptions model;
  TimeGroups groups;
  int predictors = 0;
};

/// Each of the priors, alone and with each option that applies to it.
std::vector<ValidationCase> validation_cases(const std::vector<std::string>& priors);

}  // namespace tvnet
