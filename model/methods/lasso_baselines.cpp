#include <algorithm>
#include <cmath>
#include <optional>

#include "model/methods/baselines.hpp"
#include "model/methods/cross_validation.hpp"

namespace tvnet {
namespace {

constexpr double smallest_penalty = 1e-4;

struct LassoTuning {
  double penalty = 0;
  double bandwidth = 0;
  double error = std::numeric_limits<double>::infinity();
};

/// The powers of 0.8 from just above `largest` down to the smallest penalty.
std::vector<double> falling_penalties(double largest) {
  constexpr double ratio = 0.8;
  auto power = static_cast<int>(std::floor(std::log(std::max(largest, smallest_penalty)) / std::log(ratio)));
  std::vector<double> penalties;
  while (std::pow(ratio, power) >= smallest_penalty) penalties.push_back(std::pow(ratio, power++));
  return penalties;
}

/// One penalty and one bandwidth for all targets and times, so that their scores can be ranked together. A
/// path ends once its error is 2% above its best: past that point the fits are dense, slow and only get
/// worse.
LassoTuning cross_validate(const GroupedData& data, const MethodInput& input, const Settings& settings,
                           const std::vector<double>& bandwidths) {
  const std::vector<int> folds =
      assign_folds(data.groups, settings.integer("folds"), input.key.with("folds"));
  const std::optional<double> given = settings.number("penalty");
  LassoTuning best;
  for (const double bandwidth : bandwidths) {
    LassoCrossValidation validation(data, input.targets, folds, bandwidth);
    double lowest = std::numeric_limits<double>::infinity();
    for (const double penalty :
         given ? std::vector{*given} : falling_penalties(validation.largest_penalty())) {
      const double error = validation.error(penalty);
      if (error < best.error) best = {penalty, bandwidth, error};
      lowest = std::min(lowest, error);
      if (error > 1.02 * lowest) break;
    }
  }
  return best;
}

void add_lasso_coefficients(const GroupedData& data, const LassoTuning& tuning, EdgeEstimates& edges) {
  edges.estimate.resize(edges.size());
  std::vector<LocalMoments> moments = local_moments(data, tuning.bandwidth);
  Eigen::MatrixXd coefficients;
  for (int t = 0; t < edges.time_points; ++t) {
    if (t < std::ssize(moments)) {
      LassoPath path(std::move(moments[t]), edges.targets);
      for (double warm = path.largest_penalty() / 2; warm > tuning.penalty; warm /= 2) path.solve(warm, 1e-5);
      path.solve(tuning.penalty, 1e-12);
      coefficients = path.coefficients();
    }
    for (int row = 0; row < coefficients.cols(); ++row) {
      for (int j = 0; j < edges.nodes; ++j)
        edges.estimate[edges.index(row, j, t)] = static_cast<float>(coefficients(j, row));
    }
  }
  std::ranges::transform(edges.estimate, edges.score.begin(), [](float b) { return std::abs(b); });
}

EdgeEstimates fit_weighted_lasso(const MethodInput& input, const Settings& settings,
                                 const std::vector<double>& bandwidths) {
  GroupedData data = *input.data;
  standardize(data.values);
  const std::optional<double> given = settings.number("penalty");
  const LassoTuning tuning = given && bandwidths.size() == 1
                                 ? LassoTuning{*given, bandwidths.front()}
                                 : cross_validate(data, input, settings, bandwidths);
  EdgeEstimates edges = blank_estimates(input);
  add_lasso_coefficients(data, tuning, edges);
  if (!given) edges.chosen.emplace_back("penalty", tuning.penalty);
  if (bandwidths.size() > 1) edges.chosen.emplace_back("bandwidth", tuning.bandwidth);
  return edges;
}

EdgeEstimates fit_plain_lasso(const MethodInput& input, const Settings& settings) {
  return fit_weighted_lasso(input, settings,
                            {settings.flag("per_time") ? per_time_bandwidth : pooled_bandwidth});
}

EdgeEstimates fit_kernel_lasso(const MethodInput& input, const Settings& settings) {
  if (const auto given = settings.number("bandwidth")) return fit_weighted_lasso(input, settings, {*given});
  std::vector<double> bandwidths{0.5};
  for (int bandwidth = 1; bandwidth <= input.data->groups.count(); bandwidth *= 2)
    bandwidths.push_back(bandwidth);
  return fit_weighted_lasso(input, settings, bandwidths);
}

void check_plain_lasso_size(const Settings& settings, int nodes, int time_points) {
  if (settings.number("penalty")) return;
  check_cross_validation_size(settings.integer("folds"), settings.flag("per_time") ? time_points : 1, nodes);
}

void check_kernel_lasso_size(const Settings& settings, int nodes, int time_points) {
  if (settings.number("penalty") && settings.number("bandwidth")) return;
  check_cross_validation_size(settings.integer("folds"), time_points, nodes);
}

std::vector<Parameter> lasso_parameters(Parameter weighting) {
  using enum ParameterType;
  return {
      {"penalty",
       real,
       std::string("auto"),
       smallest_penalty,
       1e3,
       {"auto"},
       "glmnet's lambda; \"auto\" cross-validates it"},
      std::move(weighting),
      {"folds", integer, 5.0, 2, 100, {}, "the number of folds in cross-validation"},
  };
}

}  // namespace

MethodKind lasso_method() {
  return {"lasso", lasso_parameters(per_time_parameter()), fit_plain_lasso, nullptr, check_plain_lasso_size};
}

MethodKind kernel_lasso_method() {
  const Parameter bandwidth{"bandwidth",
                            ParameterType::real,
                            std::string("auto"),
                            1e-3,
                            1e6,
                            {"auto"},
                            "the kernel's standard deviation, in mean gaps; \"auto\" cross-validates it"};
  return {"kernel-lasso", lasso_parameters(bandwidth), fit_kernel_lasso, nullptr, check_kernel_lasso_size};
}

}  // namespace tvnet
