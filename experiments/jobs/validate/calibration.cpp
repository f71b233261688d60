#include <boost/math/special_functions/gamma.hpp>

#include "experiments/jobs/validate/sampler_tests.hpp"
#include "experiments/jobs/validate/subject.hpp"

namespace tvnet {
namespace {

constexpr int calibration_burn_in = 300;
constexpr int calibration_thinning = 50;

std::vector<int> ranks_of_truth(const ValidationCase& setting, const Key& key) {
  Rng rng(key.with("truth"));
  const std::unique_ptr<Subject> subject = setting.make_subject(setting, rng);
  const std::vector<double> truth = subject->quantities();
  subject->start_chain(key.with("chain"), false);
  subject->advance(calibration_burn_in);
  std::vector<int> ranks(truth.size());
  for (int draw = 1; draw < rank_bins; ++draw) {
    subject->advance(calibration_thinning);
    const std::vector<double> drawn = subject->quantities();
    for (std::size_t q = 0; q < truth.size(); ++q) ranks[q] += drawn[q] < truth[q] ? 1 : 0;
  }
  return ranks;
}

}  // namespace

std::vector<QuantityResult> test_calibration(const ValidationCase& setting, int simulations, const Key& key) {
  std::vector<QuantityResult> results;
  Rng unused(key);
  for (const std::string& name : setting.make_subject(setting, unused)->quantity_names())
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
