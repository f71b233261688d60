#include "experiments/fit/target_fit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "analysis/diagnostics/autocovariance.hpp"
#include "analysis/diagnostics/convergence.hpp"
#include "analysis/diagnostics/sorted_draws.hpp"
#include "experiments/engine/store/blob.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {
namespace {

constexpr float not_computed = std::numeric_limits<float>::quiet_NaN();

CoefficientSummary without_diagnostics(CoefficientSummary summary) {
  summary.ess = summary.rhat = summary.geweke_p = summary.heidel_p = not_computed;
  return summary;
}

CoefficientSummary summarize_coefficient(const std::vector<double>& draws, int chains,
                                         bool with_diagnostics) {
  const auto single = [](double value) { return static_cast<float>(value); };
  const SampleMoments moments = sample_moments(draws);
  const SortedDraws sorted(draws);
  const Convergence convergence = with_diagnostics
                                      ? diagnose(sorted, chains)
                                      : Convergence{not_computed, not_computed, not_computed, not_computed};
  return {single(moments.mean),          single(std::sqrt(moments.variance)),
          single(sorted.quantile(0.05)), single(sorted.quantile(0.95)),
          single(convergence.ess),       single(convergence.rhat),
          single(convergence.geweke_p),  single(convergence.heidel_p)};
}

ParameterSummary summarize_parameter(const std::vector<double>& draws) {
  const SampleMoments moments = sample_moments(draws);
  return {static_cast<float>(SortedDraws(draws).quantile(0.5)), static_cast<float>(moments.mean),
          static_cast<float>(std::sqrt(moments.variance))};
}

}  // namespace

std::vector<float> posterior_medians(const Posterior& posterior) {
  const std::vector<float> by_time = posterior.coefficients.quantiles(0.5);
  std::vector<float> medians;
  for (int j = 0; j < posterior.predictors; ++j) {
    for (int t = 0; t < posterior.time_points; ++t) medians.push_back(by_time[posterior.coefficient(t, j)]);
  }
  return medians;
}

TargetFit summarize_target(int target, const Screened& screened, const Posterior& posterior, Rows rows) {
  TargetFit fit;
  fit.medians = {target, screened.predictors, screened.scores, posterior_medians(posterior)};
  fit.listed = strongest_predictors(fit.medians, rows == Rows::all ? posterior.predictors : strongest_paths);
  for (const int j : fit.listed) {
    const auto peak = static_cast<int>(peak_time(fit.medians, j));
    for (int t = 0; t < posterior.time_points; ++t) {
      const std::vector<double> draws = posterior.coefficients.series(posterior.coefficient(t, j));
      fit.coefficients.push_back(
          summarize_coefficient(draws, posterior.chains, rows == Rows::all || t == peak));
    }
    if (posterior.has_rho) fit.rho.push_back(summarize_parameter(posterior.rho.series(j)));
  }
  fit.tau = summarize_parameter(posterior.scalars.series(0));
  for (int i = 1; i <= posterior.intercepts; ++i) {
    fit.intercepts.push_back(summarize_parameter(posterior.scalars.series(i)));
  }
  return fit;
}

TargetFit reduced_to_strongest(const TargetFit& fit) {
  TargetFit reduced{fit.medians, strongest_predictors(fit.medians, strongest_paths), {}, {}, fit.intercepts,
                    fit.tau};
  for (const int j : reduced.listed) {
    const std::size_t times = fit.coefficients.size() / fit.listed.size();
    const std::size_t peak = peak_time(fit.medians, j);
    for (std::size_t t = 0; t < times; ++t) {
      const CoefficientSummary& summary = fit.coefficients[j * times + t];
      reduced.coefficients.push_back(t == peak ? summary : without_diagnostics(summary));
    }
    if (!fit.rho.empty()) reduced.rho.push_back(fit.rho[j]);
  }
  return reduced;
}

std::vector<int> strongest_predictors(const TargetMedians& medians, std::size_t count) {
  std::vector<int> positions(medians.predictors.size());
  std::iota(positions.begin(), positions.end(), 0);
  if (count >= positions.size()) return positions;
  std::vector<float> peaks(positions.size());
  for (const int j : positions) peaks[j] = std::abs(medians.median(j, peak_time(medians, j)));
  std::ranges::stable_sort(positions, [&](int a, int b) { return peaks[a] > peaks[b]; });
  positions.resize(count);
  std::ranges::sort(positions);
  return positions;
}

std::size_t peak_time(const TargetMedians& medians, std::size_t j) {
  const std::size_t times = medians.medians.size() / medians.predictors.size();
  const std::span<const float> path = std::span(medians.medians).subspan(j * times, times);
  return std::ranges::max_element(path, {}, [](float median) { return std::abs(median); }) - path.begin();
}

std::string pack_target_fit(const TargetFit& fit) {
  BlobWriter blob;
  const TargetMedians& medians = fit.medians;
  blob.put(medians.target).put(medians.predictors).put(medians.screening_scores).put(medians.medians);
  return blob.put(fit.listed).put(fit.coefficients).put(fit.rho).put(fit.intercepts).put(fit.tau).take();
}

TargetFit unpack_target_fit(std::string_view bytes) {
  TargetFit fit;
  BlobReader blob(bytes);
  TargetMedians& medians = fit.medians;
  blob.read(medians.target).read(medians.predictors).read(medians.screening_scores).read(medians.medians);
  blob.read(fit.listed).read(fit.coefficients).read(fit.rho).read(fit.intercepts).read(fit.tau);
  return fit;
}

}  // namespace tvnet
