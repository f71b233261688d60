#include <boost/math/special_functions/gamma.hpp>

#include "experiments/validate/joint.hpp"
#include "experiments/validate/sampler_tests.hpp"

namespace tvnet {
namespace {

constexpr int calibration_burn_in = 300;
constexpr int calibration_thinning = 50;

std::vector<int> ranks_of_truth(const ValidationCase& setting, const Key& key) {
  Rng rng(key.with("truth"));
  JointDraw joint(setting, rng);
  const std::vector<double> truth = joint.quantities();
  const Regression regression = make_regression(joint.x, joint.y, setting.groups);
  Chain chain(regression, setting.model, key.with("chain"));
  for (int i = 0; i < calibration_burn_in; ++i) chain.sweep();
  std::vector<int> ranks(truth.size());
  for (int draw = 1; draw < rank_bins; ++draw) {
    for (int i = 0; i < calibration_thinning; ++i) chain.sweep();
    joint.copy_parameters(chain);
    const std::vector<double> drawn = joint.quantities();
    for (std::size_t q = 0; q < truth.size(); ++q) ranks[q] += drawn[q] < truth[q] ? 1 : 0;
  }
  return ranks;
}

}  // namespace

std::vector<QuantityResult> test_calibration(const ValidationCase& setting, int simulations, const Key& key) {
  std::vector<QuantityResult> results;
  for (const std::string& name : quantity_names(setting))
    results.push_back({.quantity = name, .ranks = std::vector<int>(rank_bins)});
  for (int simulation = 0; simulation < simulations; ++simulation) {
    const std::vector<int> ranks = ranks_of_truth(setting, key.with("simulation", simulation));
    for (std::size_t q = 0; q < ranks.size(); ++q) ++results[q].ranks[ranks[q]];
  }
  const double expected = static_cast<double>(simulations) / rank_bins;
  for (QuantityResult& result : results) {
    for (const int count : result.ranks)
      result.statistic += (count - expected) * (count - expected) / expected;
    result.p_value = boost::math::gamma_q((rank_bins - 1) / 2.0, result.statistic / 2);
  }
  return results;
}

}  // namespace tvnet
