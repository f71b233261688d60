#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/screening.hpp"
#include "model/methods/estimate.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {

struct Posterior;

/// How much is kept of a target beside its medians.
enum class Rows : std::uint8_t {
  /// The paths of its `strongest_paths` predictors, with diagnostics only where each path peaks.
  strongest,
  all,
};

inline constexpr std::size_t strongest_paths = 10;
/// The most targets for which the choice of rows "auto" writes every row, and whose draws may be saved.
inline constexpr int max_detailed_targets = 100;

/// The summary of one coefficient beside its median. Diagnostics that were not computed are NaN.
struct CoefficientSummary {
  float mean, sd, q05, q95;
  float ess, rhat, geweke_p, heidel_p;
};

struct ParameterSummary {
  float median, mean, sd;
};

/// All that is stored of one target.
struct TargetFit {
  /// Its weights are what the tables call medians.
  TargetEstimate estimate;
  /// Each predictor's screening score: by default its absolute correlation with the target.
  std::vector<float> screening_scores;
  /// The predictors that have rows in the tables, as ascending positions in `estimate.predictors`.
  std::vector<int> listed;
  /// Listed predictor after listed predictor, each with its T values.
  std::vector<CoefficientSummary> coefficients;
  /// One per listed predictor. Empty if rho was not sampled.
  std::vector<ParameterSummary> rho;
  /// One, or one per time group.
  std::vector<ParameterSummary> intercepts;
  ParameterSummary tau{};
};

/// `posterior` is null for a method that keeps no draws.
TargetFit summarize_target(TargetEstimate estimate, const Screened& screened, const Posterior* posterior,
                           Rows rows, const Context& context = Context());

/// From a summary with Rows::all, exactly the one with Rows::strongest.
TargetFit reduced_to_strongest(const TargetFit& fit);

/// Positions of at most `count` predictors with the largest absolute median at any time, ascending.
std::vector<int> strongest_predictors(const TargetEstimate& estimate, std::size_t count);

/// Predictor j's weights over time.
std::span<const float> weight_path(const TargetEstimate& estimate, std::size_t j);

/// The time at which predictor j's absolute median is largest.
std::size_t peak_time(const TargetEstimate& estimate, std::size_t j);

}  // namespace tvnet
