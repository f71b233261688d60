#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// Throws InputError unless each covariate has a finite value for every sample.
void check_covariates(std::span<const Covariate> covariates, int samples);

struct Projected {
  MatrixView values;
  /// Per time group: the degrees of freedom that the covariates took beside the intercept.
  std::vector<int> spent_degrees;
  /// The covariates that explain nothing beyond the time groups and the others.
  std::vector<std::string> redundant;
  /// Gene after gene, for each time group: the share of its variance that is left. Empty without covariates.
  std::vector<float> left{};
};

/// Each gene's least-squares residuals on an intercept and the covariates, within each time group, plus its
/// mean in that group. Where nothing is left of a gene, it is exactly constant. Throws InputError if the
/// covariates need too many columns.
Projected project_out(const MatrixView& values, const TimeGroups& groups,
                      std::span<const Covariate> covariates, Context& context);

/// The samples that a transform treats as alike: those of one time group with the same level of each
/// categorical covariate. A group stays whole where that would leave too few samples in each part.
struct Strata {
  Strata(const TimeGroups& groups, std::span<const Covariate> covariates);

  [[nodiscard]] int count() const { return static_cast<int>(sizes.size()); }

  std::vector<int> of_sample;
  std::vector<int> sizes;
  /// The time group of each.
  std::vector<int> group;
};

/// Adds its values and their kind, but not its name.
Key hashed_into(const Key& key, const Covariate& covariate);

}  // namespace tvnet
