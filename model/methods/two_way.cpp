#include "model/methods/two_way.hpp"

#include <cmath>

#include "model/data/grouped_data.hpp"
#include "model/data/regression.hpp"
#include "model/sampler/posterior.hpp"
#include "model/sampler/tuning.hpp"

namespace tvnet {
namespace {

/// Tuning pools this many targets at most, spread evenly over those that are fitted.
constexpr std::size_t max_tuning_targets = 40;

int node_of_predictor(int j, int target) { return j < target ? j : j + 1; }

/// Cuts one target's regression out of the regression on all nodes, which holds every product of two nodes.
Regression leave_target_out(const Regression& all_nodes, int target) {
  std::vector<int> others(all_nodes.predictors() - 1);
  for (int j = 0; j < std::ssize(others); ++j) others[j] = node_of_predictor(j, target);
  const auto count = std::ssize(others);
  const int time_points = all_nodes.time_points();
  Regression regression{.groups = all_nodes.groups,
                        .gram = std::vector<Eigen::MatrixXd>(time_points, Eigen::MatrixXd(count, count)),
                        .xy = Eigen::MatrixXd(count, time_points),
                        .x_sum = Eigen::MatrixXd(count, time_points),
                        .yy = Eigen::VectorXd(time_points),
                        .y_sum = all_nodes.x_sum.row(target)};
  for (int t = 0; t < time_points; ++t) {
    const Eigen::MatrixXd& gram = all_nodes.gram[t];
    regression.yy[t] = gram(target, target);
    for (int j = 0; j < count; ++j) {
      for (int i = 0; i < count; ++i) regression.gram[t](i, j) = gram(others[i], others[j]);
      regression.xy(j, t) = gram(others[j], target);
      regression.x_sum(j, t) = all_nodes.x_sum(others[j], t);
    }
  }
  return regression;
}

std::vector<double> target_factors(const MethodInput& input, int nodes, int target) {
  std::vector<double> factors;
  if (input.lambda_factors.empty()) return factors;
  for (int j = 0; j + 1 < nodes; ++j)
    factors.push_back(input.lambda_factors[target * nodes + node_of_predictor(j, target)]);
  return factors;
}

/// Replaces "auto" by what stochastic EM finds in the data.
void choose_automatic(const Regression& all_nodes, const MethodInput& input, const Settings& settings,
                      ModelOptions& model, EdgeEstimates& estimates) {
  TuningOptions options{.tune_lambda = !settings.number("lambda"),
                        .tune_k = !settings.number("k") && can_tune_k(model, all_nodes.time_points())};
  if (!options.tune_lambda && !options.tune_k) return;
  std::vector<Regression> regressions;
  const std::size_t count = std::min(input.targets.size(), max_tuning_targets);
  for (std::size_t i = 0; i < count; ++i) {
    const int target = input.targets[i * input.targets.size() / count];
    regressions.push_back(leave_target_out(all_nodes, target));
    options.lambda_factors.push_back(target_factors(input, estimates.nodes, target));
  }
  const Tuning tuning = tune_prior(regressions, model, options, input.key);
  model.lambda = tuning.lambda;
  model.k = tuning.k;
  if (options.tune_lambda) estimates.chosen.emplace_back("lambda", tuning.lambda);
  if (options.tune_k) estimates.chosen.emplace_back("k", tuning.k);
}

void copy_quantile(const Posterior& posterior, double probability, int row, const EdgeEstimates& layout,
                   std::vector<float>& out) {
  const std::vector<float> values = posterior.coefficients.quantiles(probability);
  out.resize(layout.size());
  for (int j = 0; j < posterior.predictors; ++j) {
    for (int t = 0; t < posterior.time_points; ++t) {
      out[layout.index(row, node_of_predictor(j, layout.targets[row]), t)] =
          values[posterior.coefficient(t, j)];
    }
  }
}

EdgeEstimates fit_two_way(const MethodInput& input, const Settings& settings) {
  Eigen::MatrixXd values = input.data->values;
  standardize(values);
  const Regression all_nodes =
      make_regression(values, Eigen::VectorXd::Zero(values.rows()), input.data->groups);
  EdgeEstimates estimates;
  estimates.targets = input.targets;
  estimates.nodes = all_nodes.predictors();
  estimates.time_points = all_nodes.time_points();
  ModelOptions model = model_options(settings);
  choose_automatic(all_nodes, input, settings, model, estimates);

  thread_local Posterior posterior;  // mapping its memory anew would cost a tenth of a small fit
  for (int row = 0; row < std::ssize(input.targets); ++row) {
    const int target = input.targets[row];
    model.lambda_factors = target_factors(input, estimates.nodes, target);
    sample_posterior(leave_target_out(all_nodes, target), model, input.sampler,
                     input.key.with("target", target + 1), posterior);
    copy_quantile(posterior, 0.5, row, estimates, estimates.estimate);
    if (input.want_intervals) {
      copy_quantile(posterior, 0.05, row, estimates, estimates.lower);
      copy_quantile(posterior, 0.95, row, estimates, estimates.upper);
    }
    for (int i = 0; i < input.traces_per_target && posterior.predictors > 0; ++i) {
      const int j = i * posterior.predictors / input.traces_per_target;
      estimates.traces.push_back(
          posterior.coefficients.series(posterior.coefficient((i + row) % posterior.time_points, j)));
    }
  }
  for (const float estimate : estimates.estimate) estimates.score.push_back(std::abs(estimate));
  return estimates;
}

void check_two_way(const Settings& settings) { check_options(model_options(settings)); }

}  // namespace

MethodKind two_way_method() { return {"two-way", model_parameters(), fit_two_way, check_two_way}; }

}  // namespace tvnet
