#include "model/priors/correlations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// By inversion: 1 - rho is exponential with rate k, cut off at 1.
double draw_rho(double k, Rng& rng) {
  const double uniform = rng.uniform();
  return k < 1e-9 ? uniform : 1 + std::log1p(uniform * std::expm1(-k)) / k;
}

}  // namespace

std::vector<double> relative_gaps(const ModelOptions& model, const TimeGroups& groups) {
  const int steps = groups.count() - 1;
  std::vector<double> gaps(steps, 1.0);
  if (!model.uneven_time) return gaps;
  if (groups.times.size() != groups.sizes.size())
    throw InputError("uneven time needs the time of every group");
  for (int t = 0; t < steps; ++t) {
    const double gap = groups.times[t + 1] - groups.times[t];
    if (!(gap > 0 && std::isfinite(gap))) {
      throw InputError(fmt::format("uneven time needs increasing times, but {} follows {}",
                                   groups.times[t + 1], groups.times[t]));
    }
    gaps[t] = gap * steps / (groups.times.back() - groups.times.front());
  }
  return gaps;
}

PathDraw draw_ar1_path(const ModelOptions& model, const TimeGroups& groups, double variance, Rng& rng) {
  PathDraw path{.b = {}, .rho = model.rho ? *model.rho : draw_rho(model.k, rng)};
  path.b.push_back(std::sqrt(variance) * rng.normal());
  for (const double gap : relative_gaps(model, groups)) {
    const double rho = std::pow(path.rho, gap);
    path.b.push_back(rho * path.b.back() + std::sqrt(variance * (1 - rho * rho)) * rng.normal());
  }
  return path;
}

Correlations::Correlations(const ModelOptions& model, const TimeGroups& groups, int predictors)
    : predictors_(predictors),
      width_(padded(predictors)),
      time_points_(groups.count()),
      fixed_(model.rho.has_value()),
      log_u_(width_),
      rho_(width_) {
  for (const double gap : relative_gaps(model, groups)) gaps_.push_back(static_cast<float>(gap));
  if (std::ranges::all_of(gaps_, [](float gap) { return gap == 1; })) gaps_.clear();
  step_u_.resize(std::max<std::size_t>(gaps_.size(), 1) * width_);
  for (int j = 0; j < width_; ++j) set(j, model.rho.value_or(0.5));
}

Ar1Rows Correlations::rows() {
  return {width_, time_points_, gaps_.empty() ? nullptr : gaps_.data(), step_u_.data()};
}

void Correlations::set(int j, double rho) {
  const auto u_of = [](double correlation) {
    return std::max((1 - correlation) / (1 + correlation), std::exp(double{min_log_u}));
  };
  rho_[j] = static_cast<float>(rho);
  log_u_[j] = static_cast<float>(std::log(u_of(rho)));
  step_u_[j] = static_cast<float>(u_of(rho));
  for (std::size_t t = 0; t < gaps_.size(); ++t)
    step_u_[t * width_ + j] = static_cast<float>(u_of(std::pow(rho, gaps_[t])));
}

void Correlations::start(int j, double rho) {
  if (!fixed_) set(j, rho);
}

void Correlations::update(const float* paths, const float* precision, double k, LaneRandom& random) {
  if (fixed_) return;
  kernels_->update_rho({.ar1 = rows(),
                        .predictors = predictors_,
                        .k = static_cast<float>(k),
                        .paths = paths,
                        .precision = precision,
                        .uniforms = random.uniforms(slice_uniforms * width_),
                        .log_u = log_u_.data(),
                        .rho = rho_.data()});
}

}  // namespace tvnet
