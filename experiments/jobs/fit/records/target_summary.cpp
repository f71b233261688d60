#include "experiments/jobs/fit/records/target_summary.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "analysis/diagnostics/autocovariance.hpp"
#include "analysis/diagnostics/convergence.hpp"
#include "analysis/diagnostics/sorted_draws.hpp"
#include "model/data/data_view.hpp"
#include "model/kernels/aligned.hpp"

namespace tvnet {
namespace {

constexpr float not_computed = std::numeric_limits<float>::quiet_NaN();

CoefficientSummary without_diagnostics(CoefficientSummary summary) {
  summary.ess = summary.rhat = summary.geweke_p = summary.heidel_p = not_computed;
  return summary;
}

CoefficientSummary summarize_coefficient(std::span<const double> draws, int chains, bool with_diagnostics) {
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

/// Without draws, only an interval can be known.
CoefficientSummary summary_without_draws(const TargetEstimate& estimate, std::size_t entry) {
  const auto known = [&](const std::vector<float>& column) {
    return column.empty() ? not_computed : column[entry];
  };
  return without_diagnostics(
      {not_computed, not_computed, known(estimate.lower), known(estimate.upper), 0, 0, 0, 0});
}

/// Fills the summaries of the listed predictors from `first` on whose draws are adjacent, and returns how
/// many.
std::size_t summarize_adjacent(const Posterior& posterior, Rows rows, std::size_t first, TargetFit& fit,
                               std::vector<double>& buffer) {
  const int start = fit.listed[first];
  const int count = rows == Rows::all ? std::min(max_lanes, posterior.predictors - start) : 1;
  const std::size_t draws = posterior.coefficients.draws();
  for (int t = 0; t < posterior.time_points; ++t) {
    posterior.coefficients.copy_series(posterior.coefficient(t, start), count, buffer);
    for (int i = 0; i < count; ++i) {
      fit.coefficients[(first + i) * posterior.time_points + t] =
          summarize_coefficient(std::span(buffer).subspan(i * draws, draws), posterior.chains,
                                rows == Rows::all || std::cmp_equal(t, peak_time(fit.estimate, start)));
    }
  }
  return count;
}

}  // namespace

TargetFit summarize_target(TargetEstimate estimate, const Screened& screened, const Posterior* posterior,
                           Rows rows, const Context& context) {
  TargetFit fit;
  fit.estimate = std::move(estimate);
  fit.screening_scores = screened.scores;
  fit.listed =
      strongest_predictors(fit.estimate, rows == Rows::all ? screened.predictors.size() : strongest_paths);
  if (posterior == nullptr) {
    for (const int j : fit.listed) {
      const std::size_t times = weight_path(fit.estimate, j).size();
      for (std::size_t t = 0; t < times; ++t)
        fit.coefficients.push_back(summary_without_draws(fit.estimate, j * times + t));
    }
    return fit;
  }
  fit.coefficients.resize(fit.listed.size() * posterior->time_points);
  std::vector<double> buffer;
  for (std::size_t i = 0; i < fit.listed.size(); i += summarize_adjacent(*posterior, rows, i, fit, buffer))
    context.check();
  for (const int j : fit.listed) {
    if (posterior->has_rho) fit.rho.push_back(summarize_parameter(posterior->rho.series(j)));
  }
  fit.tau = summarize_parameter(posterior->scalars.series(0));
  for (int i = 1; i <= posterior->intercepts; ++i)
    fit.intercepts.push_back(summarize_parameter(posterior->scalars.series(i)));
  return fit;
}

TargetFit reduced_to_strongest(const TargetFit& fit) {
  TargetFit reduced{fit.estimate,
                    fit.screening_scores,
                    strongest_predictors(fit.estimate, strongest_paths),
                    {},
                    {},
                    fit.intercepts,
                    fit.tau};
  for (const int j : reduced.listed) {
    const std::size_t times = fit.coefficients.size() / fit.listed.size();
    const std::size_t peak = peak_time(fit.estimate, j);
    for (std::size_t t = 0; t < times; ++t) {
      const CoefficientSummary& summary = fit.coefficients[j * times + t];
      reduced.coefficients.push_back(t == peak ? summary : without_diagnostics(summary));
    }
    if (!fit.rho.empty()) reduced.rho.push_back(fit.rho[j]);
  }
  return reduced;
}

std::vector<int> strongest_predictors(const TargetEstimate& estimate, std::size_t count) {
  std::vector<int> positions = first_numbers(static_cast<int>(estimate.predictors.size()));
  if (count >= positions.size()) return positions;
  std::vector<float> peaks(positions.size());
  for (const int j : positions) peaks[j] = peak_of(weight_path(estimate, j));
  std::ranges::stable_sort(positions, [&](int a, int b) { return peaks[a] > peaks[b]; });
  positions.resize(count);
  std::ranges::sort(positions);
  return positions;
}

std::span<const float> weight_path(const TargetEstimate& estimate, std::size_t j) {
  const std::size_t times = estimate.weight.size() / estimate.predictors.size();
  return std::span(estimate.weight).subspan(j * times, times);
}

std::size_t peak_time(const TargetEstimate& estimate, std::size_t j) {
  const std::span<const float> path = weight_path(estimate, j);
  return std::ranges::max_element(path, {}, [](float median) { return std::abs(median); }) - path.begin();
}

}  // namespace tvnet
