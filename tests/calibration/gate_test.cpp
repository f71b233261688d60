#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <utility>

#include "analysis/scoring/monte_carlo.hpp"
#include "analysis/scoring/regression.hpp"
#include "tests/calibration/laws.hpp"

namespace tvnet::calibration {
namespace {

enum class Known : std::uint8_t { summary, folder, same_data };
constexpr std::array<std::pair<Known, const char*>, 3> baseline_kinds{
    {{Known::summary, "summary"}, {Known::folder, "folder"}, {Known::same_data, "paired"}}};

RunScores scores_of(std::vector<double> values) {
  MeanAccumulator sum;
  for (const double value : values) sum.add(value);
  return {sum.estimate(unit_range), std::move(values)};
}

/// A run of n repetitions against a baseline of m. `change` turns what the baseline's method would score on a
/// data set into the current score.
template <typename Change>
Fall simulated_fall(Rng& rng, const Law& law, int n, int m, Known known, const Change& change) {
  std::vector<double> then(m);
  std::vector<double> now(n);
  for (double& value : then) value = law.draw(rng);
  for (int i = 0; i < n; ++i)
    now[i] = std::clamp(change(known == Known::same_data && i < m ? then[i] : law.draw(rng)), 0.0, 1.0);
  RunScores baseline = scores_of(std::move(then));
  if (known == Known::summary) baseline.values.clear();
  const char* metric = law.mean > 0.75 ? "auc" : law.mean > 0.5 ? "recall" : "false_share";
  return {*find_metric(metric), scores_of(std::move(now)), baseline, known == Known::same_data};
}

/// The highest of a table's row. A rerun on the same data has other random numbers, which change half of its
/// scores.
double most_false_alarms(const Law& law, Known known, const char* kind) {
  double most = 0;
  fmt::print("| {} | {} |", law.name, kind);
  for (const auto& sizes : {std::pair(3, 3), {10, 10}, {100, 100}, {100, 5}, {10, 100}}) {
    const Key key = Key().with(kind, law.name).with("n", sizes.first).with("m", sizes.second);
    most = std::max(most, measured_share(key, [&](Rng& rng) {
                      const auto rerun = [&](double value) {
                        return rng.uniform() < 0.5 ? value : law.draw(rng);
                      };
                      return !simulated_fall(rng, law, sizes.first, sizes.second, known, rerun)
                                  .alarm(false_alarm_rate)
                                  .empty();
                    }));
  }
  fmt::print("\n");
  return most;
}

TEST_CASE("an honest rerun fails once in 500 times at most") {
  fmt::print("\nFalse alarms\n| scores | baseline | 3 against 3 | 10, 10 | 100, 100 | 100, 5 | 10, 100 |\n");
  for (const auto& [known, kind] : baseline_kinds) {
    for (const Law& law : score_laws)
      CHECK_MESSAGE(most_false_alarms(law, known, kind) <= false_alarm_rate + slack(false_alarm_rate),
                    law.name);
    CHECK(most_false_alarms(reversing_law, known, kind) < 0.02 + slack(0.02));
  }
}

/// Of a check with ten comparisons.
constexpr double level_of_ten = false_alarm_rate / 10;

TEST_CASE("the gate catches a fall, and sooner on the same data") {
  fmt::print("\nPower\n| fall | baseline | 3 | 10 | 30 | 100 | 300 |\n");
  const auto power = [](const std::string& name, const Law& law, Known known, const char* kind,
                        const auto& change) {
    std::vector<double> shares;
    fmt::print("| {}, from {} | {} |", name, law.name, kind);
    for (const int n : {3, 10, 30, 100, 300}) {
      shares.push_back(measured_share(Key().with(name, kind).with("n", n), [&](Rng& rng) {
        const auto changed = [&](double value) { return change(value, rng); };
        return !simulated_fall(rng, law, n, n, known, changed).alarm(level_of_ten).empty();
      }));
    }
    fmt::print("\n");
    return shares;
  };
  const auto fall_of = [](double size) {
    return [size](double value, Rng& rng) { return value - size * (1 + rng.normal() / 2); };
  };
  const auto reverse = [](double value, Rng& rng) { return rng.uniform() < 0.05 ? 1 - value : value; };
  for (const auto& [known, kind] : baseline_kinds) {
    const bool paired = known == Known::same_data;
    CHECK(power("0.01", score_laws[0], known, kind, fall_of(0.01))[2] >= (paired ? 0.95 : 0));
    CHECK(power("0.05", score_laws[0], known, kind, fall_of(0.05))[3] > 0.95);
    CHECK(power("0.05", score_laws[2], known, kind, fall_of(0.05))[3] > 0.95);
    CHECK(power("5% reversed", score_laws[1], known, kind, reverse)[3] > 0.88 - slack(0.88));
  }
}

TEST_CASE("a tolerance seldom passes a fall of its size") {
  constexpr double tolerance = 0.03;
  fmt::print("\nPassed with a tolerance of {}\n| scores | fall | baseline | 3 | 10 | 30 | 100 |\n",
             tolerance);
  for (const Law& law : {score_laws[0], score_laws[1], score_laws[2], score_laws[3]}) {
    for (const auto& kind : {baseline_kinds[0], baseline_kinds[2]}) {
      for (const double size : {tolerance, 0.0}) {
        fmt::print("| {} | {} | {} |", law.name, size, kind.second);
        for (const int n : {3, 10, 30, 100}) {
          const double share = measured_share(Key().with(law.name, size).with(kind.second, n), [&](Rng& rng) {
            // Each repetition loses a part of its score, or may gain the rare event. A tenth are drawn anew.
            const auto change = [&](double value) {
              if (rng.uniform() < 0.1) value = law.draw(rng);
              if (law.mean < 0.5) return rng.uniform() < size / (1 - law.mean) ? 1 : value;
              return value * (1 - size / law.mean * 2 * rng.uniform());
            };
            return simulated_fall(rng, law, n, n, kind.first, change).at_most() < tolerance;
          });
          if (size > 0) CHECK(share < 0.04 + slack(0.04));
          if (size == 0 && n == 100 && law.mean > 0.9) CHECK(share > 0.95);
        }
        fmt::print("\n");
      }
    }
  }
}

}  // namespace
}  // namespace tvnet::calibration
