#pragma once

#include <string>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "experiments/jobs/validate/sampler_tests.hpp"

namespace tvnet {

/// The chance that correct samplers fail a whole run.
inline constexpr double validation_level = 0.001;

/// One test of one case.
struct Verdict {
  ValidationCase setting;
  std::string test;
  std::vector<QuantityResult> results{};
  /// Why the test could not finish, if it could not.
  std::string error{};
  /// The quantity with the smallest p-value, and that value after Bonferroni's correction for the whole run.
  std::string worst{};
  double adjusted_p = 0;

  [[nodiscard]] bool passed() const { return error.empty() && adjusted_p >= validation_level; }
};

/// Fills in `worst` and `adjusted_p`.
void judge(std::vector<Verdict>& verdicts);

/// An overview of the p-values, and each prior's rank histograms.
std::vector<Figure> validation_figures(const std::vector<Verdict>& verdicts);

}  // namespace tvnet
