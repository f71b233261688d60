#include "experiments/jobs/fit/tables.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "analysis/network/controls.hpp"
#include "experiments/jobs/fit/records/agreement.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "model/data/data_view.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {
namespace {

/// What single precision holds.
constexpr int float_digits = 7;
constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

Table parameter_table(const FitResults& results, const TargetFit& fit) {
  static const Labels names = shared_labels({"a", "tau", "rho"});
  enum Name : std::uint8_t { a, tau, rho };
  struct Row : ParameterSummary {
    Name name;
    int predictor = -1;
    int time = -1;
  };
  std::vector<Row> rows;
  rows.reserve(fit.intercepts.size() + 1 + fit.rho.size());
  for (int t = 0; t < std::ssize(fit.intercepts); ++t) rows.push_back({fit.intercepts[t], a, -1, t});
  if (!fit.intercepts.empty()) rows.push_back({fit.tau, tau});
  for (std::size_t i = 0; i < fit.rho.size(); ++i)
    rows.push_back({fit.rho[i], rho, fit.estimate.predictors[fit.listed[i]]});
  return TableOf(rows, float_digits)
      .label(
          "target", [&](const Row&) { return fit.estimate.target; }, results.genes())
      .label("parameter", &Row::name, names)
      .label("predictor", &Row::predictor, results.genes())
      .number("median", &Row::median)
      .number("mean", &Row::mean)
      .number("sd", &Row::sd)
      .time("time", &Row::time, results.times())
      .only_if(results.plan().group_intercepts)
      .done();
}

Table stability_table(const FitResults& results, const TargetFit& fit, std::span<const float> half_medians) {
  std::vector<Agreement> rows;
  if (!half_medians.empty())
    rows.emplace_back().add(fit.estimate.weight, half_medians, results.plan().threshold);
  return TableOf(rows, float_digits)
      .label(
          "target", [&](const Agreement&) { return fit.estimate.target; }, results.genes())
      .number("correlation", &Agreement::correlation)
      .count("edges", &Agreement::edges)
      .number("same_sign", &Agreement::same_sign)
      .number("recovered", &Agreement::recovered)
      .done();
}

/// A row for each control that ran.
Table control_table(const std::optional<Controls>& controls) {
  struct Row {
    Control control;
    std::int64_t pairs;
    double changes, confirmed;
  };
  std::vector<Row> rows;
  if (controls)
    rows.push_back({Control::shuffled, controls->shuffled_pairs,
                    static_cast<double>(controls->shuffled_changes), no_number});
  for (int half = 0; controls && controls->halves && half < 2; ++half) {
    rows.push_back({half == 0 ? Control::first_half : Control::second_half, controls->halves->pairs[half],
                    no_number, static_cast<double>(controls->halves->confirmed[half])});
  }
  if (controls && controls->given_factors) {
    rows.push_back({Control::given_factors, controls->given_factors->pairs,
                    static_cast<double>(controls->given_factors->changes), no_number});
  }
  return TableOf(rows)
      .text("control", [](const Row& row) { return control_name(row.control); })
      .count("pairs", &Row::pairs)
      .number("changes", &Row::changes)
      .number("confirmed", &Row::confirmed)
      .done();
}

}  // namespace

Table coefficient_table(const FitResults& results, const TargetFit& fit,
                        std::span<const float> half_medians) {
  struct Row : CoefficientSummary {
    int predictor, time;
    /// In the estimate's columns.
    std::size_t entry;
  };
  const FitPlan& plan = results.plan();
  const TargetEstimate& estimate = fit.estimate;
  std::vector<Row> rows;
  for (const std::size_t j : fit.listed) {
    for (int t = 0; t < plan.groups.count(); ++t)
      rows.push_back({fit.coefficients[rows.size()], estimate.predictors[j], t, j * plan.groups.count() + t});
  }
  const auto from = [](std::span<const float> column) {
    return [column](const Row& row) { return column.empty() ? no_number : column[row.entry]; };
  };
  return TableOf(rows, float_digits)
      .label(
          "target", [&](const Row&) { return estimate.target; }, results.genes())
      .label("predictor", &Row::predictor, results.genes())
      .time("time", &Row::time, results.times())
      .number("median", from(estimate.weight))
      .number("mean", &Row::mean)
      .number("sd", &Row::sd)
      .number("q05", &Row::q05)
      .number("q95", &Row::q95)
      .number("ess", &Row::ess)
      .number("rhat", &Row::rhat)
      .number("geweke_p", &Row::geweke_p)
      .number("heidel_p", &Row::heidel_p)
      .number("half_median", from(half_medians))
      .only_if(plan.stability)
      .number("probability", from(estimate.probability))
      .only_if(plan.has_probabilities)
      .done();
}

void add_target_rows(const FitResults& results, const TargetFit& fit, std::span<const float> half_medians,
                     const TableSink& sink) {
  sink("coefficients", coefficient_table(results, fit, half_medians));
  sink("parameters", parameter_table(results, fit));
  if (results.plan().stability) sink("stability", stability_table(results, fit, half_medians));
}

Tables fact_tables(const FitResults& results, const Inference* inference) {
  const FitPlan& plan = results.plan();
  const std::vector<int> groups = first_numbers(plan.groups.count());
  const Chosen chosen = results.chosen();
  Tables tables{{"times", TableOf(groups)
                              .time("time", std::identity(), results.times())
                              .count("cells", [&](int t) { return plan.groups.sizes[t]; })
                              .time(
                                  "parent", [&](int t) { return plan.groups.parent(t); }, results.times())
                              .label("branch", std::identity(), shared_labels(plan.branches))
                              .only_if(!plan.branches.empty())
                              .done()},
                {"chosen", TableOf(chosen)
                               .text("name", &Chosen::value_type::first)
                               .number("value", &Chosen::value_type::second)
                               .done()}};
  if (plan.fdr && inference != nullptr) tables.emplace_back("controls", control_table(inference->controls));
  return tables;
}

}  // namespace tvnet
