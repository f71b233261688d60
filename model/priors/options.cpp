#include "model/priors/options.hpp"

#include <fmt/format.h>

#include "model/base/error.hpp"
#include "model/priors/prior.hpp"
#include "model/priors/switching.hpp"

namespace tvnet {
namespace {

constexpr double min_factor = 1e-6;
constexpr double max_factor = 1e6;

Settings as_settings(const ModelOptions& options) {
  Settings settings(model_parameters());
  settings.set("prior", options.prior).set("lambda", options.lambda).set("k", options.k);
  settings.set("neg_shape", options.neg_shape).set("neg_scale", options.neg_scale);
  settings.set("group_intercepts", options.group_intercepts).set("uneven_time", options.uneven_time);
  if (options.rho) settings.set("rho", *options.rho);
  return settings;
}

bool has_rho(const std::string& prior) { return prior != switching_name && prior_kind(prior).has_rho; }

}  // namespace

std::vector<std::string> prior_names() {
  std::vector<std::string> names;
  for (const PriorKind& kind : prior_kinds()) names.push_back(kind.name);
  names.emplace_back(switching_name);
  return names;
}

const std::vector<Parameter>& model_parameters() {
  using enum ParameterType;
  const ModelOptions defaults;
  static const std::vector<Parameter> parameters{
      {.key = "prior",
       .type = text,
       .fallback = defaults.prior,
       .words = prior_names(),
       .help = "the prior on each coefficient path"},
      {.key = "lambda",
       .fallback = defaults.lambda,
       .min = min_lambda,
       .max = max_lambda,
       .words = {"auto"},
       .help = "sparsity within time: larger shrinks coefficients harder; \"auto\" tunes it"},
      {.key = "k",
       .fallback = defaults.k,
       .min = 0,
       .max = max_k,
       .words = {"auto"},
       .help = "sparsity across time: larger keeps paths flatter; \"auto\" tunes it"},
      {.key = "rho", .min = 0, .max = 0.999999, .help = "fixes the correlation between neighbouring times"},
      {.key = "neg_shape",
       .fallback = defaults.neg_shape,
       .min = 0.01,
       .max = 1000,
       .help = "laplace-neg: the shape of the prior on differences"},
      {.key = "neg_scale",
       .fallback = defaults.neg_scale,
       .min = 1e-6,
       .max = 1e6,
       .help = "laplace-neg: its scale"},
      {.key = "group_intercepts", .type = boolean, .fallback = false, .help = "an intercept per time group"},
      {.key = "uneven_time",
       .type = boolean,
       .fallback = false,
       .help = "correlation rho^(gap / mean gap) between neighbouring times"}};
  return parameters;
}

const std::vector<Parameter>& sampler_parameters() {
  using enum ParameterType;
  static const std::vector<Parameter> parameters{{.key = "burn_in",
                                                  .type = integer,
                                                  .fallback = 200.0,
                                                  .min = 0,
                                                  .max = 1e8,
                                                  .help = "sweeps before the first draw"},
                                                 {.key = "draws",
                                                  .type = integer,
                                                  .fallback = 1000.0,
                                                  .min = 1,
                                                  .max = max_total_draws,
                                                  .help = "draws kept per chain"},
                                                 {.key = "chains",
                                                  .type = integer,
                                                  .fallback = 1.0,
                                                  .min = 1,
                                                  .max = 100,
                                                  .help = "independent chains"}};
  return parameters;
}

ModelOptions model_options(const Settings& settings) {
  const ModelOptions defaults;
  return {.prior = settings.text("prior"),
          .lambda = settings.number("lambda").value_or(defaults.lambda),
          .k = settings.number("k").value_or(defaults.k),
          .rho = settings.number("rho"),
          .neg_shape = settings.real("neg_shape"),
          .neg_scale = settings.real("neg_scale"),
          .group_intercepts = settings.flag("group_intercepts"),
          .uneven_time = settings.flag("uneven_time")};
}

SamplerOptions sampler_options(const Settings& settings) {
  return {settings.integer("burn_in"), settings.integer("draws"), settings.integer("chains")};
}

void check_options(const ModelOptions& options) {
  as_settings(options);
  if (options.rho && !has_rho(options.prior)) {
    throw InputError(fmt::format("rho is {}, but the prior \"{}\" has no rho", *options.rho, options.prior));
  }
  for (const double factor : options.lambda_factors) check_lambda_factor(factor);
}

void check_lambda_factor(double factor) {
  if (factor >= min_factor && factor <= max_factor) return;
  throw InputError(fmt::format("a pair's lambda is {} times the common one, but must be {} to {} times it",
                               factor, min_factor, max_factor));
}

void check_options(const SamplerOptions& options) {
  Settings settings(sampler_parameters());
  settings.set("burn_in", static_cast<double>(options.burn_in));
  settings.set("draws", static_cast<double>(options.draws));
  settings.set("chains", static_cast<double>(options.chains));
  if (static_cast<double>(options.draws) * options.chains > max_total_draws) {
    throw InputError(fmt::format("{} chains of {} draws are too many: all chains together may keep {}",
                                 options.chains, options.draws, max_total_draws));
  }
}

bool samples_rho(const ModelOptions& options) { return has_rho(options.prior) && !options.rho; }

Key hashed_into(Key key, const ModelOptions& options) {
  key = as_settings(options).hashed_into(key);
  for (std::size_t j = 0; j < options.lambda_factors.size(); ++j) {
    if (options.lambda_factors[j] != 1)
      key = key.with("predictor", j).with("factor", options.lambda_factors[j]);
  }
  return key;
}

}  // namespace tvnet
