#pragma once

#include <string>
#include <vector>

#include <memory>
#include "model/base/random.hpp"
#include "model/data/time_groups.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

class Subject;

/// A model and the size of a regression to try its sampler on.
struct ValidationCase {
  /// What sets the case apart from the prior's plain one.
  std::string option;
  ModelOptions model;
  TimeGroups groups;
  int predictors = 0;
  /// The subject holds a first draw of parameters and data. The case must outlive it.
  std::unique_ptr<Subject> (*make_subject)(const ValidationCase& setting, Rng& rng) = nullptr;
};

/// Each sampler, alone and with each option that applies to it.
std::vector<ValidationCase> validation_cases();

}  // namespace tvnet
