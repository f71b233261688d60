#include <doctest/doctest.h>

#include <Eigen/Cholesky>
#include <cmath>
#include <string>
#include <vector>

#include "model/methods/switching/replicate_spread.hpp"

using namespace tvnet;

TEST_CASE("every level of spread gives the generalised least squares of dense algebra") {
  // Replicate 0 is at all three times, 1 and 2 at two, and 3 at one.
  const Replicates replicates{"donor", {}, {{0, 0}, {0, 1}, {0, 3}, {1, 0}, {1, 1}, {1, 2}, {2, 0}, {2, 2}}};
  const int count = 8;
  Departures departures{Eigen::MatrixXf(count, 1), Eigen::MatrixXf(count, 1), {0}};
  departures.value << 0.1F, -0.05F, -0.02F, 0.12F, -0.1F, 0.03F, 0.06F, -0.04F;
  departures.precision << 30, 50, 20, 40, 60, 25, 35, 45;
  ReplicateSpread spread(replicates, evenly_spaced({1, 1, 1}));
  REQUIRE(spread.is_paired());
  Chosen even;
  for (int i = 1; i <= 64; ++i) even.emplace_back("spread[" + std::to_string(i) + "]", 1);
  spread.adopt(even);
  const std::vector<SpreadFit> fits = spread.fits(departures, 0);

  std::vector<std::pair<double, double>> levels{{0, 0}};
  for (const double size : {0.025, 0.05, 0.1, 0.2, 0.45}) {
    for (const double share : {0.0, 0.75, 1.0})
      levels.emplace_back(share * size * size, (1 - share) * size * size);
  }
  REQUIRE(fits.size() == levels.size());
  const auto log_determinant = [](const Eigen::LLT<Eigen::MatrixXd>& factors) {
    return 2 * factors.matrixLLT().diagonal().array().log().sum();
  };
  for (std::size_t k = 0; k < levels.size(); ++k) {
    Eigen::MatrixXd variance(count, count);
    Eigen::MatrixXd design = Eigen::MatrixXd::Zero(count, 3);
    for (int a = 0; a < count; ++a) {
      design(a, replicates.blocks[a].time) = 1;
      for (int b = 0; b < count; ++b)
        variance(a, b) =
            replicates.blocks[a].replicate == replicates.blocks[b].replicate ? levels[k].first : 0;
      variance(a, a) += levels[k].second + 1 / departures.precision(a, 0);
    }
    const Eigen::LLT<Eigen::MatrixXd> factors(variance);
    const Eigen::MatrixXd values = departures.value.cast<double>();
    const Eigen::MatrixXd weighted = factors.solve(design).transpose();
    const Eigen::LLT<Eigen::MatrixXd> information(weighted.lazyProduct(design));
    const Eigen::MatrixXd covariance = information.solve(Eigen::MatrixXd::Identity(3, 3));
    const Eigen::MatrixXd shift = covariance.lazyProduct(weighted.lazyProduct(values));
    const Eigen::MatrixXd left = values - design.lazyProduct(shift);
    const double deviance = log_determinant(factors) + log_determinant(information) +
                            left.cwiseProduct(factors.solve(left)).sum();
    CHECK(fits[k].log_weight == doctest::Approx(-deviance / 2).epsilon(1e-3));
    for (int t = 0; t < 3; ++t) {
      CHECK(std::abs(fits[k].shift[t] - shift(t, 0)) < 1e-4);
      CHECK(fits[k].of_edge[t] == doctest::Approx(1 / covariance.col(t).sum()).epsilon(1e-3));
    }
    // A step's variance is at least that of the difference.
    for (int t = 1; t < 3; ++t) {
      const double of_difference = covariance(t, t) + covariance(t - 1, t - 1) - 2 * covariance(t, t - 1);
      const double given = 1 / fits[k].of_change[t] + 1 / fits[k].of_change[t - 1];
      CHECK(given > 0.999 * of_difference);
      CHECK(given < 1.5 * of_difference);
    }
  }
}
