#include "experiments/jobs/study/effective_samples.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "analysis/diagnostics/rank_diagnostics.hpp"
#include "analysis/scoring/monte_carlo.hpp"

namespace tvnet {
namespace {

constexpr std::size_t ess_traces = 8;
constexpr int most_tries_for_a_trace = 50;
constexpr int fewest_draws_for_ess = 6;

}  // namespace

EssSample::EssSample(std::size_t targets, const Key& key) : rng_(key), positions_(ess_traces) {
  for (std::size_t& position : positions_) position = rng_.below(targets);
}

void EssSample::take(std::size_t position, const Posterior& posterior) {
  if (posterior.predictors == 0 || posterior.coefficients.draws() < fewest_draws_for_ess * posterior.chains)
    return;
  chains_ = posterior.chains;
  auto wanted = std::ranges::count(positions_, position);
  for (auto tries = wanted * most_tries_for_a_trace; wanted > 0 && tries > 0; --tries) {
    const auto t = static_cast<int>(rng_.below(posterior.time_points));
    const auto j = static_cast<int>(rng_.below(posterior.predictors));
    std::vector<double> trace = posterior.coefficients.series(posterior.coefficient(t, j));
    if (std::ranges::adjacent_find(trace, std::not_equal_to()) == trace.end()) continue;
    traces_.push_back(std::move(trace));
    --wanted;
  }
}

double EssSample::mean_ess() const {
  MeanAccumulator sizes;
  for (const std::vector<double>& trace : traces_)
    sizes.add(rank_diagnostics(SortedDraws(trace), chains_).ess);
  return sizes.mean();
}

}  // namespace tvnet
