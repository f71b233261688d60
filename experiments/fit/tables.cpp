#include "experiments/fit/tables.hpp"

#include <vector>

#include "experiments/fit/agreement.hpp"

namespace tvnet {
namespace {

/// What single precision holds.
constexpr int table_digits = 7;
constexpr std::string_view stability_file = "stability.csv";

std::vector<std::string> columns_and_extra(std::vector<std::string> columns, bool with_extra,
                                           const char* extra) {
  if (with_extra) columns.emplace_back(extra);
  return columns;
}

void text_or_missing(CsvWriter& table, const std::string* text) {
  if (text == nullptr) {
    table.missing();
  } else {
    table.text(*text);
  }
}

}  // namespace

FitTables::FitTables(std::filesystem::path folder, const FitPlan& plan)
    : folder_(std::move(folder)),
      plan_(plan),
      coefficients_(folder_ / "coefficients.csv",
                    columns_and_extra({"target", "predictor", "time", "median", "mean", "sd", "q05", "q95",
                                       "ess", "rhat", "geweke_p", "heidel_p"},
                                      plan.stability || plan.has_probabilities,
                                      plan.stability ? "half_median" : "probability")),
      parameters_(folder_ / "parameters.csv",
                  columns_and_extra({"target", "parameter", "predictor", "median", "mean", "sd"},
                                    plan.group_intercepts, "time")) {
  if (!plan.stability) return;
  stability_.emplace(folder_ / stability_file,
                     std::vector<std::string>{"target", "correlation", "edges", "same_sign", "recovered"});
}

void FitTables::add(const TargetFit& fit, std::span<const float> half_medians) {
  add_coefficients(fit, half_medians);
  if (plan_.has_draws) add_parameters(fit);
  if (!half_medians.empty()) add_stability(fit, half_medians);
}

void FitTables::add_coefficients(const TargetFit& fit, std::span<const float> half_medians) {
  const TargetEstimate& estimate = fit.estimate;
  const std::size_t times = plan_.time_labels.size();
  auto summary = fit.coefficients.begin();
  for (const int j : fit.listed) {
    for (std::size_t t = 0; t < times; ++t, ++summary) {
      coefficients_.text(plan_.genes[estimate.target]).text(plan_.genes[estimate.predictors[j]]);
      coefficients_.text(plan_.time_labels[t]);
      for (const float value :
           {estimate.weight[j * times + t], summary->mean, summary->sd, summary->q05, summary->q95,
            summary->ess, summary->rhat, summary->geweke_p, summary->heidel_p}) {
        coefficients_.number(value, table_digits);
      }
      if (!half_medians.empty()) {
        coefficients_.number(half_medians[j * times + t], table_digits);
      } else if (plan_.stability) {
        coefficients_.missing();
      } else if (plan_.has_probabilities) {
        coefficients_.number(estimate.probability[j * times + t], table_digits);
      }
      coefficients_.end_row();
    }
  }
}

void FitTables::add_parameters(const TargetFit& fit) {
  const auto add_row = [&](std::string_view name, const ParameterSummary& summary,
                           const std::string* predictor, const std::string* time) {
    text_or_missing(parameters_.text(plan_.genes[fit.estimate.target]).text(name), predictor);
    for (const float value : {summary.median, summary.mean, summary.sd})
      parameters_.number(value, table_digits);
    if (plan_.group_intercepts) text_or_missing(parameters_, time);
    parameters_.end_row();
  };
  for (std::size_t t = 0; t < fit.intercepts.size(); ++t) {
    add_row("a", fit.intercepts[t], nullptr, &plan_.time_labels[t]);
  }
  add_row("tau", fit.tau, nullptr, nullptr);
  for (std::size_t i = 0; i < fit.rho.size(); ++i) {
    add_row("rho", fit.rho[i], &plan_.genes[fit.estimate.predictors[fit.listed[i]]], nullptr);
  }
}

void FitTables::add_stability(const TargetFit& fit, std::span<const float> half_medians) {
  Agreement agreement;
  agreement.add(fit.estimate.weight, half_medians, plan_.threshold);
  stability_->text(plan_.genes[fit.estimate.target]).number(agreement.correlation(), table_digits);
  stability_->integer(agreement.edges()).number(agreement.same_sign(), table_digits);
  stability_->number(agreement.recovered(), table_digits).end_row();
}

void FitTables::commit() {
  coefficients_.commit();
  parameters_.commit();
  if (stability_) {
    stability_->commit();
  } else {
    std::filesystem::remove(folder_ /
                            stability_file);  // an earlier command's, which the store can give again
  }
}

}  // namespace tvnet
