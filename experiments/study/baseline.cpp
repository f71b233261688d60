#include "experiments/study/baseline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "analysis/scoring/metric.hpp"
#include "experiments/study/read_tables.hpp"
#include "model/base/error.hpp"
#include "model/priors/options.hpp"

namespace tvnet {
namespace {

/// The level of the intervals that a coverage is about.
constexpr double nominal_coverage = 0.9;
/// Lets through a baseline without variance that was rounded when it was saved.
constexpr double rounding_allowance = 1e-9;

/// A column that the baseline lacks stands for the default, so that a new parameter spoils no old baseline.
bool baseline_has(const ResultTable& table, std::size_t line, const Field& field) {
  return table.has(field.key) ? table.holds(line, field.key, field.value) : field.is_default;
}

/// Whether the key says how hard a method works, not what it computes.
bool sets_effort(const Field& field) {
  return field.key == "timeout" || std::ranges::count(sampler_parameters(), field.key, &Parameter::key) > 0;
}

std::optional<std::size_t> baseline_line(const ResultTable& table, const Design& design,
                                         const Design::Row& row) {
  FieldList fields = design.methods[row.method].fields;
  std::ranges::copy(design.scenarios[row.scenario].fields, std::back_inserter(fields));
  std::vector<std::size_t> alike;
  for (std::size_t line = 0; line < table.lines(); ++line) {
    if (table.text(line, "method") != design.methods[row.method].name) continue;
    const auto same = [&](const Field& field) { return baseline_has(table, line, field); };
    if (!std::ranges::all_of(fields, [&](const Field& field) { return sets_effort(field) || same(field); }))
      continue;
    if (std::ranges::all_of(fields, same)) return line;
    alike.push_back(line);
  }
  return alike.size() == 1 ? std::optional(alike.front()) : std::nullopt;
}

double loss_against(Better better, double current, double baseline) {
  if (better == Better::neither)
    return std::abs(current - nominal_coverage) - std::abs(baseline - nominal_coverage);
  return better == Better::higher ? baseline - current : current - baseline;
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
        {row, metric->name, current, baseline, loss_against(metric->better, current.mean, baseline.mean)});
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
  for (int row = 0; row < std::ssize(design.rows); ++row) {
    const std::optional<std::size_t> line = baseline_line(table, design, design.rows[row]);
    if (!line) continue;
    ++comparison.shared_rows;
    add_baseline_tests(table, *line, design, row, summary.rows[row], comparison.tests);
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
