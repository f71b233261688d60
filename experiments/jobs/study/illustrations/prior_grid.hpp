#pragma once

#include <string>
#include <vector>

#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

/// The most settings of a prior that one figure may show.
inline constexpr std::size_t max_prior_settings = 48;

/// One of the model's parameters, as a list of values.
Parameter listed_model_parameter(const std::string& key, const std::vector<double>& fallback);

/// name, prior, and the lists lambda, k, neg_shape and neg_scale.
std::vector<Parameter> prior_grid_parameters(const std::string& name);

/// One point of the grid.
struct PriorSetting {
  ModelOptions model;
  /// "λ = 20"
  std::string lambda_label;
  /// What ties the times together: "k = 1", "λ† = 1, γ = 0.1", or nothing for the lasso.
  std::string coupling_label;

  [[nodiscard]] std::string label() const;
  /// Covers this point alone, so that adding a value to a list changes no other panel.
  [[nodiscard]] Key key(const Key& study) const { return hashed_into(study.with("prior figure"), model); }
};

/// Lambda varies slowest. Throws InputError for a list that the prior does not use, or too many settings.
std::vector<PriorSetting> prior_grid(const Settings& settings);

void check_prior_grid(const Settings& settings);

}  // namespace tvnet
