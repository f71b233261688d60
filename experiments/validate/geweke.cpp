#include <cmath>
#include <numbers>

#include "analysis/scoring/monte_carlo.hpp"
#include "experiments/validate/joint.hpp"
#include "experiments/validate/sampler_tests.hpp"

namespace tvnet {
namespace {

constexpr int geweke_steps = 60;
constexpr int geweke_direct_draws = 20;

/// The average along one short chain, less that of direct draws on the same predictors.
Eigen::VectorXd chain_less_direct(const ValidationCase& setting, const Key& key) {
  Rng rng(key.with("data"));
  JointDraw joint(setting, rng);
  const auto count = std::ssize(joint.quantities());
  Eigen::VectorXd difference = Eigen::VectorXd::Zero(count);
  const auto add = [&](double weight) {
    difference += weight * Eigen::VectorXd::Map(joint.quantities().data(), count);
  };

  Regression regression = make_regression(joint.x, joint.y, setting.groups);
  Chain chain(regression, setting.model, key.with("chain"), joint.parameters);
  for (int step = 0; step < geweke_steps; ++step) {
    chain.sweep();
    joint.copy_parameters(chain);
    add(1.0 / geweke_steps);
    joint.draw_response(rng);
    set_response(regression, joint.x, joint.y);
    chain.reload_response();
  }
  for (int draw = 0; draw < geweke_direct_draws; ++draw) {
    joint.draw_parameters(rng);
    joint.draw_response(rng);
    add(-1.0 / geweke_direct_draws);
  }
  return difference;
}

}  // namespace

std::vector<QuantityResult> test_joint_distribution(const ValidationCase& setting, int simulations,
                                                    const Key& key) {
  const std::vector<std::string> names = quantity_names(setting);
  std::vector<MeanAccumulator> means(names.size());
  for (int simulation = 0; simulation < simulations; ++simulation) {
    const Eigen::VectorXd difference = chain_less_direct(setting, key.with("simulation", simulation));
    for (int q = 0; q < difference.size(); ++q) means[q].add(difference[q]);
  }
  std::vector<QuantityResult> results;
  for (std::size_t q = 0; q < names.size(); ++q) {
    const double z = means[q].mean() / means[q].mcse();
    results.push_back(
        {.quantity = names[q], .statistic = z, .p_value = std::erfc(std::abs(z) / std::numbers::sqrt2)});
  }
  return results;
}

}  // namespace tvnet
