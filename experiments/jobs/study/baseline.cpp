#include "experiments/jobs/study/baseline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/baseline_rows.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// The level of the intervals that a coverage is about.
constexpr double nominal_coverage = 0.9;
/// Lets through a baseline without variance that was rounded when it was saved.
constexpr double rounding_allowance = 1e-9;

/// A coverage is best at its nominal level, and a bias at 0.
double loss_against(const Metric& metric, double current, double baseline) {
  const double ideal = metric.needs_intervals ? nominal_coverage : 0;
  if (metric.better == Better::neither) return std::abs(current - ideal) - std::abs(baseline - ideal);
  return metric.better == Better::higher ? baseline - current : current - baseline;
}

void add_baseline_tests(const ResultTable& table, std::size_t line, const Design& design, int row,
                        const RowSummary& result, std::vector<BaselineTest>& tests) {
  for (std::size_t i = 0; i < design.metrics.size(); ++i) {
    const Metric* metric = find_metric(design.metrics[i]);
    if (metric == nullptr || !table.has(metric->name)) continue;
    const MeanEstimate& current = result.measures[i];
    const MeanEstimate baseline = table.estimate(line, metric->name);
    if (std::isnan(baseline.mean)) continue;
    if (std::isnan(baseline.mcse) || (std::isnan(current.mcse) && !std::isnan(current.mean))) {
      throw InputError(fmt::format("{} of {} has no Monte Carlo error: both runs need at least 2 repetitions",
                                   metric->name, describe(design, design.rows[row])));
    }
    tests.push_back(
        {row, metric->name, current, baseline, loss_against(*metric, current.mean, baseline.mean)});
  }
}

}  // namespace

double monte_carlo_tolerance(const MeanEstimate& current, const MeanEstimate& baseline, int tests) {
  const double error = std::hypot(current.mcse, baseline.mcse);
  if (!(error > 0)) return error;
  const auto share = [&](const MeanEstimate& estimate) {
    return std::pow(estimate.mcse / error, 4) /
           static_cast<double>(std::max<std::int64_t>(1, estimate.count - 1));
  };
  const boost::math::students_t law(1 / (share(current) + share(baseline)));
  return error * quantile(complement(law, false_alarm_rate / tests));
}

BaselineComparison compare_with_baseline(const Design& design, const StudySummary& summary,
                                         const std::filesystem::path& baseline) {
  const ResultTable table(std::filesystem::is_directory(baseline) ? baseline / "summary.csv" : baseline);
  BaselineComparison comparison{.tests = {}, .baseline_rows = static_cast<int>(table.lines())};
  std::vector<bool> has_partner(table.lines());
  for (int row = 0; row < std::ssize(design.rows); ++row) {
    const std::optional<std::size_t> line = baseline_line(table, design, design.rows[row]);
    if (!line) {
      comparison.only_here.push_back(describe(design, design.rows[row]));
      continue;
    }
    has_partner[*line] = true;
    if (const auto changes = parameter_changes(table, *line, design, design.rows[row]); !changes.empty())
      comparison.changed.push_back(
          fmt::format("{}: {}", describe(design, design.rows[row]), fmt::join(changes, "; ")));
    ++comparison.shared_rows;
    add_baseline_tests(table, *line, design, row, summary.rows[row], comparison.tests);
  }
  for (std::size_t line = 0; line < table.lines(); ++line) {
    if (!has_partner[line]) comparison.only_there.push_back(describe_line(table, line));
  }
  if (comparison.tests.empty()) {
    throw InputError(
        fmt::format("the baseline {} has no row in common with these results: one needs the same method "
                    "name and parameters, and a value for some metric",
                    table.table().source));
  }
  for (BaselineTest& test : comparison.tests) {
    const int tests = static_cast<int>(comparison.tests.size());
    test.tolerance = monte_carlo_tolerance(test.current, test.baseline, tests) + rounding_allowance;
  }
  return comparison;
}

}  // namespace tvnet
