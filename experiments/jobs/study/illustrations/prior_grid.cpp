#include "experiments/jobs/study/illustrations/prior_grid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/jobs/study/illustrations/kinds.hpp"
#include "model/base/error.hpp"
#include "model/priors/prior.hpp"

namespace tvnet {
namespace {

const Parameter& model_parameter(const std::string& key) {
  return *std::ranges::find(model_parameters(), key, &Parameter::key);
}

}  // namespace

Parameter listed_model_parameter(const std::string& key, const std::vector<double>& fallback) {
  Parameter parameter = model_parameter(key);
  parameter.type = ParameterType::reals;
  parameter.words.clear();
  parameter.fallback = fallback;
  return parameter;
}

std::vector<Parameter> prior_grid_parameters(const std::string& name) {
  std::vector<Parameter> parameters{figure_name_parameter(name), model_parameter("prior")};
  for (const char* key : {"lambda", "k", "neg_shape", "neg_scale"}) {
    parameters.push_back(listed_model_parameter(key, {std::get<double>(model_parameter(key).fallback)}));
  }
  return parameters;
}

std::string PriorSetting::label() const {
  return coupling_label.empty() ? lambda_label : lambda_label + ", " + coupling_label;
}

void check_prior_grid(const Settings& settings) {
  const std::string& prior = settings.text("prior");
  double count = static_cast<double>(settings.reals("lambda").size());
  for (const std::string key : {"k", "neg_shape", "neg_scale"}) {
    const bool is_used = key == "k" ? prior_kind(prior).has_rho : prior == "laplace-neg";
    if (!is_used && !settings.is_default(key)) {
      throw InputError(fmt::format("{} is set, but the prior \"{}\" does not use it", key, prior));
    }
    count *= static_cast<double>(settings.reals(key).size());
  }
  if (count > max_prior_settings) {
    throw InputError(
        fmt::format("lambda and the other lists make {} settings, but a figure may show {} at most", count,
                    max_prior_settings));
  }
}

std::vector<PriorSetting> prior_grid(const Settings& settings) {
  check_prior_grid(settings);
  const std::string& prior = settings.text("prior");
  std::vector<PriorSetting> grid;
  for (const double lambda : settings.reals("lambda")) {
    for (const double k : settings.reals("k")) {
      for (const double shape : settings.reals("neg_shape")) {
        for (const double scale : settings.reals("neg_scale")) {
          std::string coupling = prior_kind(prior).has_rho ? fmt::format("k = {}", k) : "";
          if (prior == "laplace-neg") coupling = fmt::format("λ† = {}, γ = {}", shape, scale);
          grid.push_back({{.prior = prior,
                           .lambda = lambda,
                           .k = k,
                           .own = {{"neg_shape", shape}, {"neg_scale", scale}}},
                          fmt::format("λ = {}", lambda),
                          coupling});
        }
      }
    }
  }
  return grid;
}

}  // namespace tvnet
