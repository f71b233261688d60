#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/base/parameter.hpp"

namespace tvnet {

inline constexpr double min_lambda = 1e-6;
inline constexpr double max_lambda = 1e6;
inline constexpr double max_k = 1e4;
/// Over all chains of one target.
inline constexpr double max_total_draws = 1e7;

/// Everything that defines the posterior, given the data.
struct ModelOptions {
  std::string prior = "published";
  double lambda = 20;
  double k = 1;
  /// Fixes every rho when set.
  std::optional<double> rho{};
  /// Values of the parameters that single priors have; read them through `own_value`.
  Values own{};
  /// An intercept per time group, in place of one for all.
  bool group_intercepts = false;
  /// Neighbouring groups have correlation rho^(gap / mean gap), in place of rho.
  bool uneven_time = false;
  /// Predictor j's lambda is `lambda` times this. Empty means all 1.
  std::vector<double> lambda_factors{};
};

struct SamplerOptions {
  int burn_in = 1000;
  /// Per chain.
  int draws = 10000;
  int chains = 1;
  /// The estimate is the posterior mean, not the median.
  bool means = false;
};

/// That of one of the prior's own parameters, or its default.
double own_value(const ModelOptions& options, std::string_view key);

/// Whether the key belongs to another prior than this one.
bool is_of_other_prior(std::string_view key, std::string_view prior);

std::vector<std::string> prior_names();

/// The keys prior, lambda, k and rho, those of single priors, group_intercepts, uneven_time and estimate.
const std::vector<Parameter>& model_parameters();
/// The keys burn_in, draws and chains, with a study's defaults.
const std::vector<Parameter>& sampler_parameters();

/// Where lambda or k is "auto", the result holds the default, as the point that tuning starts from.
ModelOptions model_options(const Settings& settings);
SamplerOptions sampler_options(const Settings& settings);

/// Throws InputError, naming the field, its value and the rule.
void check_options(const ModelOptions& options);
void check_options(const SamplerOptions& options);
void check_lambda_factor(double factor);

/// False when rho is fixed or the prior has none.
bool samples_rho(const ModelOptions& options);

/// Those of `model_parameters` that have no effect beside these values of the others.
std::vector<std::string> idle_keys(const ModelOptions& options);

/// Adds the options that differ from their defaults to a key.
Key hashed_into(Key key, const ModelOptions& options);

}  // namespace tvnet
