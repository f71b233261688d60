#include "model/data/count_law.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "model/base/random.hpp"
#include "model/data/level_fit.hpp"

namespace tvnet {

TEST_CASE("the level given a count has the moments of a direct sum") {
  for (const double spread : {0.1, 0.7, 2.5}) {
    const CountLaw law(spread);
    for (const double count : {0.0, 1.0, 7.0, 300.0}) {
      const double centre = std::log(count + 0.3) - spread;
      const auto log_density = [&](double z) {
        return count * spread * z - std::exp(centre + spread * z) - z * z / 2;
      };
      std::array<double, 3> sums{};
      for (int step = -8000; step <= 8000; ++step) {
        const double z = step / 1000.0;
        const double weight = std::exp(log_density(z) - log_density(1));
        sums = {sums[0] + weight, sums[1] + weight * z, sums[2] + weight * z * z};
      }
      const double mean = sums[1] / sums[0];
      const CountLaw::Level level = law.given(static_cast<float>(count), static_cast<float>(centre));
      CHECK(std::abs(level.mean - mean) < 0.002);
      CHECK(level.variance / (sums[2] / sums[0] - mean * mean) == doctest::Approx(1).epsilon(0.01));
    }
  }
}

TEST_CASE("a fit finds the spread, and a reliability that is the squared correlation with the true level") {
  constexpr int cells = 40000;
  const Strata strata(evenly_spaced({cells}), {});
  const std::vector<float> log_depths(cells);
  const DepthClasses classes(strata, log_depths);
  for (const double centre : {-1.5, 0.0, 4.0}) {
    Rng rng(Key().with("levels"));
    std::vector<double> levels(cells);
    std::vector<float> counts;
    counts.reserve(levels.size());
    for (double& level : levels)
      counts.push_back(static_cast<float>(rng.poisson(std::exp(centre + 0.9 * (level = rng.normal())))));
    const LevelFit::Stratum fit = LevelFit(counts, classes).strata[0];
    double error = 0;
    for (int i = 0; i < cells; ++i)
      error += std::pow(levels[i] - fit.law->given(counts[i], fit.centre).mean, 2) / cells;
    // The grid of spreads is good to 3%, and the sampling error is below 2%.
    CHECK(std::abs(fit.law->spread() / 0.9 - 1) < 0.1);
    CHECK(std::abs(fit.information.level - (1 - error)) < 0.04);
  }
}

}  // namespace tvnet
