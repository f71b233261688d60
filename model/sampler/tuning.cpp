#include "model/sampler/tuning.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/base/error.hpp"
#include "model/data/regression.hpp"
#include "model/sampler/chain.hpp"

namespace tvnet {
namespace {

/// The prior mean of 1 - rho, which falls from 1/2 at k = 0 towards 1 / k.
double mean_distance_from_one(double k) { return k < 1e-4 ? 0.5 - k / 12 : 1 / k - 1 / std::expm1(k); }

double k_for_distance(double distance) {
  double low = 0;
  double high = max_k;
  for (int i = 0; i < 60; ++i) {
    const double middle = (low + high) / 2;
    (mean_distance_from_one(middle) > distance ? low : high) = middle;
  }
  return low;
}

/// Sums over paths and sweeps.
struct Evidence {
  double paths = 0;
  double shape = 0;
  double spread = 0;
  double distance = 0;

  Evidence operator+(const Evidence& other) const {
    return {paths + other.paths, shape + other.shape, spread + other.spread, distance + other.distance};
  }
};

/// One regression's chain. Where the prior's normalising constant is unknown, a second chain with no data
/// supplies its slope: the shape is what makes the prior's own mean spread the best fit.
class TuningChain {
 public:
  TuningChain(const Regression& regression, const ModelOptions& model, const Key& key)
      : predictors_(regression.predictors()), posterior_(regression, model, key) {
    if (prior_kind(model.prior).normalised) return;
    const TimeGroups empty{std::vector<int>(regression.time_points()), regression.groups.times};
    no_data_ = std::make_unique<Regression>(
        make_regression(Eigen::MatrixXd(0, predictors_), Eigen::VectorXd(), empty));
    prior_ = std::make_unique<Chain>(*no_data_, model, key.with("prior"));
  }

  Evidence expect(const TuningStep& at, int sweeps, const Context& context) {
    posterior_.prior().set_hyperparameters(at.lambda, at.k);
    if (prior_) prior_->prior().set_hyperparameters(at.lambda, at.k);
    Evidence sum;
    for (int i = 0; i < sweeps; ++i) {
      context.check();
      posterior_.sweep();
      LambdaEvidence lambda = posterior_.prior().lambda_evidence();
      if (prior_) {
        prior_->sweep();
        lambda.shape = at.lambda * at.lambda * prior_->prior().lambda_evidence().spread / 2;
      }
      const std::span<const float> rho = posterior_.prior().rho();
      const double distance =
          rho.empty() ? 0 : predictors_ - std::accumulate(rho.begin(), rho.begin() + predictors_, 0.0);
      sum = sum + Evidence{static_cast<double>(predictors_), lambda.shape, lambda.spread, distance};
    }
    return sum;
  }

 private:
  int predictors_;
  Chain posterior_;
  std::unique_ptr<Regression> no_data_;
  std::unique_ptr<Chain> prior_;
};

/// A positive quantity that follows EM's steps on the log scale, with momentum. Plain EM crawls when the data
/// say little about each path; momentum makes such steps five times as long and has the same fixed point.
class Momentum {
 public:
  Momentum(double start, double min, double max) : value_(start), min_(min), max_(max) {}

  double towards(double maximiser) {
    constexpr double momentum = 0.8;
    constexpr double max_step = 0.5;
    const double wanted = std::log(std::clamp(maximiser, min_, max_) / value_);
    const double next =
        std::clamp(value_ * std::exp(std::clamp(momentum * step_ + wanted, -max_step, max_step)), min_, max_);
    step_ = std::log(next / value_);
    value_ = next;
    return value_;
  }

 private:
  double value_;
  double min_;
  double max_;
  double step_ = 0;
};

double objective_per_path(const Evidence& evidence, bool has_rho, double lambda, double k) {
  const double log_normaliser = k < 1e-9 ? 0 : std::log(k / -std::expm1(-k));
  const double from_rho = has_rho ? log_normaliser - k * evidence.distance / evidence.paths : 0;
  return (2 * evidence.shape * std::log(lambda) - lambda * lambda * evidence.spread / 2) / evidence.paths +
         from_rho;
}

/// The estimates and the objective, from the second half of the iterations.
void settle(const std::vector<Evidence>& history, bool has_rho, Tuning& tuning) {
  const std::size_t first = history.size() / 2;
  const auto count = static_cast<double>(history.size() - first);
  double log_lambda = 0;
  double distance = 0;
  Evidence evidence;
  for (std::size_t i = first; i < history.size(); ++i) {
    log_lambda += std::log(tuning.trace[i].lambda) / count;
    distance += mean_distance_from_one(tuning.trace[i].k) / count;
    evidence = evidence + history[i];
  }
  tuning.lambda = std::clamp(std::exp(log_lambda), min_lambda, max_lambda);
  tuning.k = k_for_distance(distance);
  tuning.objective = [evidence, has_rho](double lambda, double k) {
    return objective_per_path(evidence, has_rho, lambda, k);
  };
}

}  // namespace

void check_tuning_size(std::size_t regressions, int predictors, int time_points) {
  const double each = 1.0 * predictors * predictors * time_points;
  if (each * static_cast<double>(regressions) <= max_gram_entries) return;
  throw InputError(fmt::format(
      "tuning holds all its targets in memory: with {} predictors it takes {:.0f} at most, but there are {}. "
      "Lower screen, or name fewer targets: a few dozen are enough",
      predictors, std::floor(max_gram_entries / each), regressions));
}

bool can_tune_k(const ModelOptions& model, int time_points) { return samples_rho(model) && time_points > 1; }

Tuning tune_prior(std::span<const Regression> regressions, const ModelOptions& model,
                  const TuningOptions& options, const Key& key, Context& context) {
  check_options(model);
  if (options.iterations < 1 || options.sweeps < 1)
    throw InputError("tuning needs at least one iteration of one sweep");
  if (std::ranges::none_of(regressions,
                           [](const Regression& regression) { return regression.predictors() > 0; })) {
    throw InputError("tuning needs a target with at least one predictor");
  }
  const bool tune_k = options.tune_k && can_tune_k(model, regressions.front().time_points());

  std::vector<TuningChain> chains;
  for (std::size_t i = 0; i < regressions.size(); ++i) {
    ModelOptions own = model;
    if (!options.lambda_factors.empty()) own.lambda_factors = options.lambda_factors.at(i);
    chains.emplace_back(regressions[i], own, key.with("tuning", i));
  }
  TuningStep at{model.lambda, model.k};
  const auto expect = [&](int sweeps) {
    std::vector<Evidence> parts(chains.size());
    context.for_each(std::ssize(chains), "",
                     [&](std::int64_t i) { parts[i] = chains[i].expect(at, sweeps, context); });
    return std::accumulate(parts.begin(), parts.end(), Evidence());
  };

  constexpr int burn_in = 50;
  context.report("iterations", 0, options.iterations);
  expect(burn_in);
  Momentum lambda(model.lambda, min_lambda, max_lambda);
  Momentum distance(mean_distance_from_one(model.k), mean_distance_from_one(max_k), 0.5);
  Tuning tuning;
  std::vector<Evidence> history;
  for (int iteration = 0; iteration < options.iterations; ++iteration) {
    const Evidence& evidence = history.emplace_back(expect(options.sweeps));
    if (options.tune_lambda)
      at.lambda = lambda.towards(std::sqrt(2 * evidence.shape / std::max(evidence.spread, 1e-300)));
    if (tune_k) at.k = k_for_distance(distance.towards(evidence.distance / evidence.paths));
    tuning.trace.push_back(at);
    context.report("iterations", iteration + 1, options.iterations);
  }
  settle(history, samples_rho(model), tuning);
  if (!options.tune_lambda) tuning.lambda = model.lambda;
  if (!tune_k) tuning.k = model.k;
  return tuning;
}

}  // namespace tvnet
