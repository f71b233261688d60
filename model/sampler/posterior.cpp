#include "model/sampler/posterior.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/error.hpp"
#include "model/data/regression.hpp"
#include "model/sampler/chain.hpp"
#include "model/sampler/path_means.hpp"

namespace tvnet {
namespace {

void make_room(const Regression& regression, const ModelOptions& model, const SamplerOptions& sampler,
               Posterior& posterior) {
  posterior.predictors = regression.predictors();
  posterior.time_points = regression.time_points();
  posterior.chains = sampler.chains;
  posterior.intercepts = model.group_intercepts ? regression.time_points() : 1;
  posterior.has_rho = samples_rho(model);

  const int draws = sampler.chains * sampler.draws;
  posterior.coefficients.reset(posterior.predictors, draws, posterior.time_points);
  posterior.rho.reset(posterior.has_rho ? posterior.predictors : 0, draws);
  posterior.scalars.reset(1 + posterior.intercepts, draws);
  for (std::vector<double>& sums : posterior.mean_sums)
    sums.assign(sampler.means ? posterior.predictors * posterior.time_points : 0, 0.0);
}

}  // namespace

std::vector<float> Posterior::path_quantiles(double probability, DrawPart part) const {
  const std::vector<float> by_time = coefficients.quantiles(probability, part);
  std::vector<float> paths;
  paths.reserve(static_cast<std::size_t>(predictors) * time_points);
  for (int j = 0; j < predictors; ++j) {
    for (int t = 0; t < time_points; ++t) paths.push_back(by_time[coefficient(t, j)]);
  }
  return paths;
}

std::vector<float> Posterior::path_estimates(DrawPart part) const {
  if (mean_sums[0].empty()) return path_quantiles(0.5, part);
  const double first = part == DrawPart::second_half ? 0 : 1;
  const double second = part == DrawPart::first_half ? 0 : 1;
  const int half = coefficients.draws() / 2;
  const double count = first * half + second * (coefficients.draws() - half);
  std::vector<float> means(mean_sums[0].size());
  for (std::size_t i = 0; i < means.size(); ++i)
    means[i] = static_cast<float>((first * mean_sums[0][i] + second * mean_sums[1][i]) / count);
  return means;
}

void check_posterior_size(int predictors, int time_points, const SamplerOptions& sampler) {
  constexpr double max_values = 1e9;
  const double values = 1.0 * padded(predictors) * (time_points + 1) * sampler.draws * sampler.chains;
  if (values <= max_values) return;
  throw InputError(
      fmt::format("draws is {} and chains is {}, which for {} predictors at {} times would take {:.1f} GB a "
                  "target, but one fit may store {:.0f} GB at most",
                  sampler.draws, sampler.chains, predictors, time_points, values * sizeof(float) / 1e9,
                  max_values * sizeof(float) / 1e9));
}

void sample_posterior(const Regression& regression, const ModelOptions& model, const SamplerOptions& sampler,
                      const Key& key, Posterior& posterior, const Context& context) {
  check_options(model);
  check_options(sampler);
  check_posterior_size(regression.predictors(), regression.time_points(), sampler);
  make_room(regression, model, sampler, posterior);

  std::vector<float> scalars(padded(1 + posterior.intercepts));
  for (int number = 0; number < sampler.chains; ++number) {
    Chain chain(regression, model, key.with("chain", number + 1));
    for (int i = 0; i < sampler.burn_in; ++i) {
      context.check();
      chain.sweep();
    }
    for (int draw = number * sampler.draws; draw < (number + 1) * sampler.draws; ++draw) {
      context.check();
      chain.sweep();
      scalars[0] = static_cast<float>(chain.noise().tau);
      for (int t = 0; t < posterior.intercepts; ++t)
        scalars[1 + t] = static_cast<float>(chain.noise().intercepts[t]);
      posterior.coefficients.record(draw, chain.paths());
      posterior.rho.record(draw, chain.prior().rho());
      posterior.scalars.record(draw, scalars);
      if (sampler.means)
        add_path_means(regression, chain,
                       posterior.mean_sums[draw < posterior.coefficients.draws() / 2 ? 0 : 1]);
    }
  }
}

}  // namespace tvnet
