#include "analysis/diagnostics/convergence.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>
#include <limits>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "analysis/diagnostics/autocovariance.hpp"
#include "analysis/diagnostics/sorted_draws.hpp"
#include "model/base/random.hpp"
#include "model/kernels/instruction_set.hpp"

namespace tvnet {
namespace {

std::vector<double> autoregressive_chain(int length, double phi, int seed) {
  Rng rng(Key().with("chain", seed));
  std::vector<double> chain(length);
  double value = 0;
  for (double& draw : chain) draw = value = phi * value + rng.normal();
  return chain;
}

TEST_CASE("diagnostics of stored chains equal those of R's coda and posterior") {
  std::ifstream file("analysis/diagnostics/stored_chains.txt");
  int cases = 0;
  for (std::string line; std::getline(file, line); ++cases) {
    std::istringstream fields(line);
    std::string name;
    int chains = 0;
    Convergence expected;
    fields >> name >> chains >> expected.ess >> expected.rhat >> expected.geweke_p >> expected.heidel_p;
    const std::vector<double> draws(std::istream_iterator<double>(fields), {});
    CAPTURE(name);
    const Convergence found = diagnose(draws, chains);
    CHECK(std::abs(found.ess - expected.ess) < 1e-6);
    CHECK(std::abs(found.rhat - expected.rhat) < 1e-6);
    CHECK(std::abs(found.geweke_p - expected.geweke_p) < 1e-6);
    CHECK(std::abs(found.heidel_p - expected.heidel_p) < 1e-6);
  }
  CHECK(cases == 13);
}

TEST_CASE("the effective size of an autoregression is n (1 - phi) / (1 + phi)") {
  CHECK(diagnose(autoregressive_chain(100000, 0.5, 1), 4).ess == doctest::Approx(100000.0 / 3).epsilon(0.06));
}

TEST_CASE("constant, short and non-finite chains have no diagnostics") {
  std::vector<double> broken = autoregressive_chain(50, 0, 1);
  broken[7] = std::numeric_limits<double>::quiet_NaN();
  for (const auto& draws : {std::vector<double>(50, 1.5), autoregressive_chain(5, 0, 1), broken, {}}) {
    const Convergence found = diagnose(draws, 1);
    CHECK(std::isnan(found.ess));
    CHECK(std::isnan(found.rhat));
    CHECK(std::isnan(found.geweke_p));
    CHECK(std::isnan(found.heidel_p));
  }
}

TEST_CASE("autocovariances, direct and from the Fourier transform, equal their definition") {
  const std::vector<double> chain = autoregressive_chain(777, 0.95, 2);
  Autocovariance covariance(chain);
  for (const std::size_t lag : {3, 300, 699, 776, 0}) {
    double sum = 0;
    for (std::size_t i = lag; i < chain.size(); ++i) {
      sum += (chain[i] - covariance.mean()) * (chain[i - lag] - covariance.mean());
    }
    CHECK(covariance.at(lag) == doctest::Approx(sum / 777).epsilon(1e-10));
  }
}

TEST_CASE("a line is straight, but not with one draw beside it") {
  for (const std::size_t bent : {1, 60}) {
    std::vector<double> line(100);
    std::iota(line.begin(), line.end(), 3.0);
    line[bent] += 0.01;
    // The residuals' standard deviation is 0.001.
    CHECK(Autocovariance(line).is_straight(0.0011));
    CHECK_FALSE(Autocovariance(line).is_straight(0.0009));
    CHECK_FALSE(Autocovariance(line).is_straight(1e-8));
  }
}

TEST_CASE("every instruction set gives the same diagnostics") {
  const std::vector<double> draws = autoregressive_chain(3 * 333, 0.8, 5);
  const Convergence expected = diagnose(draws, 3);
  const std::string usual = active_instruction_set();
  for (const std::string& name : available_instruction_sets()) {
    CAPTURE(name);
    use_instruction_set(name);
    const Convergence found = diagnose(draws, 3);
    for (const auto part :
         {&Convergence::ess, &Convergence::rhat, &Convergence::geweke_p, &Convergence::heidel_p})
      CHECK(found.*part == doctest::Approx(expected.*part).epsilon(1e-9));
  }
  use_instruction_set(usual);
}

TEST_CASE("sorted draws are in order at full precision, and interpolate quantiles") {
  std::vector<double> draws = autoregressive_chain(1000, 0, 3);
  for (std::size_t i = 0; i < 500; ++i) draws[i] = 1 + 1e-12 * draws[i];
  std::vector<double> expected = draws;
  std::ranges::sort(expected);
  const SortedDraws sorted(draws);
  for (std::size_t rank = 0; rank < draws.size(); ++rank) {
    REQUIRE(sorted.values()[rank] == expected[rank]);
    REQUIRE(draws[sorted.positions()[rank]] == expected[rank]);
  }
  CHECK(sorted.quantile(1) == expected.back());
  CHECK(sorted.quantile(0.05) == doctest::Approx(0.05 * expected[49] + 0.95 * expected[50]).epsilon(1e-12));
}

TEST_CASE("draws are sorted whatever their range, with NaN last") {
  for (const double extreme : {1e12, 1.7e308, 1e-320, std::numeric_limits<double>::infinity()}) {
    for (const std::size_t nan_at : {0, 50}) {
      std::vector<double> expected = autoregressive_chain(100, 0, 4);
      if (extreme < 1) std::ranges::fill(expected, 0);
      expected.insert(expected.begin() + 7, {extreme, -extreme});
      std::vector<double> draws = expected;
      std::ranges::sort(expected);
      CHECK(std::ranges::equal(SortedDraws(draws).values(), expected));
      draws.insert(draws.begin() + static_cast<int>(nan_at), std::nan(""));
      const SortedDraws sorted(draws);
      CHECK(std::ranges::equal(sorted.values().first(expected.size()), expected));
    }
  }
}

}  // namespace
}  // namespace tvnet
