#include <Eigen/Core>
#include <cmath>
#include <numbers>

#include "analysis/scoring/monte_carlo.hpp"
#include "experiments/jobs/validate/sampler_tests.hpp"
#include "experiments/jobs/validate/subject.hpp"

namespace tvnet {
namespace {

constexpr int geweke_steps = 60;
constexpr int geweke_direct_draws = 20;

/// The average along one short chain, less that of direct draws on the same predictors.
Eigen::VectorXd chain_less_direct(const ValidationCase& setting, const Key& key) {
  Rng rng(key.with("data"));
  const std::unique_ptr<Subject> subject = setting.make_subject(setting, rng);
  const auto count = std::ssize(subject->quantities());
  Eigen::VectorXd difference = Eigen::VectorXd::Zero(count);
  const auto add = [&](double weight) {
    difference += weight * Eigen::VectorXd::Map(subject->quantities().data(), count);
  };

  subject->start_chain(key.with("chain"), true);
  for (int step = 0; step < geweke_steps; ++step) {
    subject->advance(1);
    add(1.0 / geweke_steps);
    subject->draw_response(rng);
  }
  for (int draw = 0; draw < geweke_direct_draws; ++draw) {
    subject->draw_parameters(rng);
    subject->draw_response(rng);
    add(-1.0 / geweke_direct_draws);
  }
  return difference;
}

}  // namespace

std::vector<QuantityResult> test_joint_distribution(const ValidationCase& setting, int simulations,
                                                    const Key& key) {
  Rng unused(key);
  const std::vector<std::string> names = setting.make_subject(setting, unused)->quantity_names();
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
