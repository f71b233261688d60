#include <doctest/doctest.h>

#include <algorithm>
#include <optional>

#include "analysis/scoring/monte_carlo.hpp"
#include "analysis/scoring/stopping.hpp"
#include "tests/calibration/laws.hpp"

namespace tvnet::calibration {
namespace {

const std::vector<Law> difference_laws{
    {"difference, normal", 0.005, 0.01, [](Rng& rng) { return 0.005 + 0.01 * rng.normal(); }},
    {"difference of two near 1", 0.01, 0.017,
     [](Rng& rng) {
       const double first = beta(rng, 99, 1);
       return first - beta(rng, 98, 2);
     }},
    {"difference, 0 in 95%", 0.005, 0.03,
     [](Rng& rng) { return rng.uniform() < 0.05 ? beta(rng, 1, 9) : 0; }}};

/// A study of one row, which goes on for as long as it is asked to.
class SimulatedRow {
 public:
  SimulatedRow(const Law& law, bool is_difference, Rng& rng)
      : law_(law), is_difference_(is_difference), rng_(rng) {}

  MeanEstimate after(int repetitions) {
    while (sum_.difference().count() < repetitions) sum_.add(law_.draw(rng_), 0);
    return is_difference_ ? sum_.estimate(unit_range) : sum_.difference().estimate(unit_range);
  }

  bool covers_after(int repetitions) {
    const Interval interval = mean_interval(after(repetitions));
    return interval.lower <= law_.mean && law_.mean <= interval.upper;
  }

 private:
  const Law& law_;
  bool is_difference_;
  Rng& rng_;
  PairedAccumulator sum_;
};

/// The lowest of a table's row.
double least_coverage(const Law& law, bool is_difference) {
  const Key key = Key().with("coverage", law.name);
  double least = 1;
  fmt::print("| {} |", law.name);
  for (const int count : {3, 10, 30, 100}) {
    least = std::min(least, measured_share(key.with("count", count), [&](Rng& rng) {
                       return SimulatedRow(law, is_difference, rng).covers_after(count);
                     }));
  }
  for (const int plain_count : {10, 100}) {
    const double target = law.sd / std::sqrt(plain_count);
    least = std::min(least, measured_share(key.with("target", plain_count), [&](Rng& rng) {
                       SimulatedRow row(law, is_difference, rng);
                       return row.covers_after(repetitions_to_target(5000, [&](int count) {
                         return std::optional(cautious_error(row.after(count)) / target);
                       }));
                     }));
  }
  fmt::print("\n");
  return least;
}

TEST_CASE("95% intervals cover at least 92%, with and without a target") {
  fmt::print("\nCoverage\n| scores | 3 | 10 | 30 | 100 | loose target | tight target |\n");
  for (const Law& law : score_laws) CHECK_MESSAGE(least_coverage(law, false) > 0.92 - slack(0.92), law.name);
  for (const Law& law : difference_laws)
    CHECK_MESSAGE(least_coverage(law, true) > 0.92 - slack(0.92), law.name);
  // The manual states this limit.
  CHECK(least_coverage(reversing_law, false) < 0.92);
}

}  // namespace
}  // namespace tvnet::calibration
