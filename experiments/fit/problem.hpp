#pragma once

#include <span>
#include <string>
#include <vector>

#include "experiments/fit/regression_options.hpp"
#include "experiments/input/dataset.hpp"
#include "model/base/key.hpp"
#include "model/data/screening.hpp"

namespace tvnet {

/// The data and the regressions that the options ask for, checked and resolved.
struct FitProblem {
  Dataset data;
  /// Ascending.
  std::vector<int> targets;
  /// `keep` is no more than the number of candidates.
  ScreeningOptions screening;
  bool standardize = true;
  int threads = 1;
  /// What the user must be told about the input, a sentence each.
  std::vector<std::string> notes;
  /// A hash of all that decides a target's regression.
  Key key;

  /// Keeps a note and shows it on standard error.
  void tell(const std::string& note);
};

/// Describes the data on standard error. Throws InputError.
FitProblem load_problem(const RegressionOptions& options);

/// One result per target, computed in blocks on the problem's threads.
std::vector<Screened> screen_targets(const FitProblem& problem, std::span<const int> targets);

}  // namespace tvnet
