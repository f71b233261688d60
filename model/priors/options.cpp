#include "model/priors/options.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstddef>
#include <iterator>
#include <string_view>
#include <utility>

#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/priors/prior.hpp"

namespace tvnet {
namespace {

constexpr double min_factor = 1e-6;
constexpr double max_factor = 1e6;

Settings as_settings(const ModelOptions& options) {
  Settings settings(model_parameters());
  settings.set("prior", options.prior).set("lambda", options.lambda).set("k", options.k);
  for (const auto& [key, value] : options.own) settings.set(key, value);
  settings.set("group_intercepts", options.group_intercepts).set("uneven_time", options.uneven_time);
  if (options.rho) settings.set("rho", *options.rho);
  return settings;
}

std::vector<Parameter> with_priors_own(std::vector<Parameter> first, const std::vector<Parameter>& last) {
  for (const PriorKind& kind : prior_kinds()) std::ranges::copy(kind.parameters, std::back_inserter(first));
  std::ranges::copy(last, std::back_inserter(first));
  return first;
}

}  // namespace

std::vector<std::string> prior_names() {
  std::vector<std::string> names;
  for (const PriorKind& kind : prior_kinds()) names.push_back(kind.name);

  return names;
}

const std::vector<Parameter>& model_parameters() {
  using enum ParameterType;
  const ModelOptions defaults;
  static const std::vector<Parameter> parameters = with_priors_own(
      {{.key = "prior",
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
       {.key = "rho", .min = 0, .max = 0.999999, .help = "fixes the correlation between neighbouring times"}},
      {{.key = "group_intercepts", .type = boolean, .fallback = false, .help = "an intercept per time group"},
       {.key = "uneven_time",
        .type = boolean,
        .fallback = false,
        .help = "correlation rho^(gap / mean gap) between neighbouring times"},
       {.key = "estimate",
        .type = text,
        .fallback = std::string("median"),
        .words = {"median", "mean"},
        .help =
            "the posterior median, as in the paper, or the mean, which needs fewer draws at a large lambda",
        .listed_if_set = true}});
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

double own_value(const ModelOptions& options, std::string_view key) {
  const auto given = options.own.find(key);
  return std::get<double>(given != options.own.end()
                              ? given->second
                              : std::ranges::find(model_parameters(), key, &Parameter::key)->fallback);
}

bool is_of_other_prior(std::string_view key, std::string_view prior) {
  return std::ranges::any_of(prior_kinds(), [&](const PriorKind& kind) {
    return kind.name != prior && std::ranges::count(kind.parameters, key, &Parameter::key) > 0;
  });
}

ModelOptions model_options(const Settings& settings) {
  const ModelOptions defaults;
  Values own;
  for (const Parameter& parameter : with_priors_own({}, {}))
    own[parameter.key] = settings.value(parameter.key);
  return {.prior = settings.text("prior"),
          .lambda = settings.number("lambda").value_or(defaults.lambda),
          .k = settings.number("k").value_or(defaults.k),
          .rho = settings.number("rho"),
          .own = std::move(own),
          .group_intercepts = settings.flag("group_intercepts"),
          .uneven_time = settings.flag("uneven_time")};
}

SamplerOptions sampler_options(const Settings& settings) {
  return {settings.integer("burn_in"), settings.integer("draws"), settings.integer("chains"),
          settings.has("estimate") && !settings.is_default("estimate")};
}

void check_options(const ModelOptions& options) {
  as_settings(options);
  if (options.rho && !prior_kind(options.prior).has_rho) {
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

bool samples_rho(const ModelOptions& options) { return prior_kind(options.prior).has_rho && !options.rho; }

std::vector<std::string> idle_keys(const ModelOptions& options) {
  std::vector<std::string> keys;
  if (!samples_rho(options)) keys.emplace_back("k");
  if (!prior_kind(options.prior).has_rho) keys.emplace_back("uneven_time");
  for (const Parameter& parameter : model_parameters()) {
    if (is_of_other_prior(parameter.key, options.prior)) keys.push_back(parameter.key);
  }
  return keys;
}

Key hashed_into(Key key, const ModelOptions& options) {
  key = as_settings(options).hashed_into(key);
  for (std::size_t j = 0; j < options.lambda_factors.size(); ++j) {
    if (options.lambda_factors[j] != 1)
      key = key.with("predictor", j).with("factor", options.lambda_factors[j]);
  }
  return key;
}

}  // namespace tvnet
