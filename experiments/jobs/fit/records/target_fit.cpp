#include "experiments/jobs/fit/records/target_fit.hpp"

#include <algorithm>
#include <utility>

#include "experiments/engine/records/blob.hpp"

namespace tvnet {
namespace {

/// In place of a column's name, before a predictor's number.
constexpr std::string_view by_replicate_prefix = "by replicate ";

/// Columns beside the weights follow at the end of a record, each behind its name.
void put_other_columns(BlobWriter& blob, const TargetEstimate& estimate) {
  for (const auto& [name, values] : estimate_columns) {
    if (values != &TargetEstimate::weight && !(estimate.*values).empty())
      blob.put(name).put(estimate.*values);
  }
  for (const auto& [predictor, weights] : estimate.by_replicate)
    blob.put(std::string(by_replicate_prefix) + std::to_string(predictor)).put(weights);
}

void read_other_columns(BlobReader& blob, TargetEstimate& estimate) {
  while (!blob.at_end()) {
    const auto name = blob.get<std::string>();
    auto values = blob.get<std::vector<float>>();
    if (const auto column = std::ranges::find(estimate_columns, name, &EstimateColumn::name);
        column != estimate_columns.end()) {
      estimate.*column->values = std::move(values);
    } else if (name.starts_with(by_replicate_prefix)) {
      estimate.by_replicate[std::stoi(name.substr(by_replicate_prefix.size()))] = std::move(values);
    }
  }
}

}  // namespace

std::string pack_chosen(const Chosen& chosen) {
  BlobWriter blob;
  for (const auto& [name, value] : chosen) blob.put(name).put(value);
  return blob.take();
}

Chosen unpack_chosen(std::string_view bytes) {
  Chosen chosen;
  for (BlobReader blob(bytes); !blob.at_end();) {
    auto& [name, value] = chosen.emplace_back();
    blob.read(name).read(value);
  }
  return chosen;
}

std::string pack_expression(const Expression& expression) {
  BlobWriter blob;
  blob.put(expression.of_counts).put(expression.gene_means);
  for (const ModuleCourse& course : expression.modules)
    blob.put(course.genes).put(course.levels).put(course.coherences).put(course.scores);
  return blob.take();
}

Expression unpack_expression(std::string_view bytes) {
  Expression expression;
  BlobReader blob(bytes);
  blob.read(expression.of_counts).read(expression.gene_means);
  while (!blob.at_end()) {
    ModuleCourse& course = expression.modules.emplace_back();
    blob.read(course.genes).read(course.levels).read(course.coherences).read(course.scores);
  }
  return expression;
}

std::string pack_control_fit(const ControlFit& fit) {
  BlobWriter blob;
  blob.put(fit.estimate.target).put(fit.estimate.predictors).put(fit.estimate.weight).put(fit.elsewhere);
  put_other_columns(blob, fit.estimate);
  return blob.take();
}

ControlFit unpack_control_fit(std::string_view bytes) {
  ControlFit fit;
  BlobReader blob(bytes);
  blob.read(fit.estimate.target).read(fit.estimate.predictors).read(fit.estimate.weight).read(fit.elsewhere);
  read_other_columns(blob, fit.estimate);
  return fit;
}

std::string pack_target_fit(const TargetFit& fit) {
  BlobWriter blob;
  const TargetEstimate& estimate = fit.estimate;
  blob.put(estimate.target).put(estimate.predictors).put(fit.screening_scores).put(estimate.weight);
  blob.put(fit.listed).put(fit.coefficients).put(fit.rho).put(fit.intercepts).put(fit.tau);
  put_other_columns(blob, estimate);
  return blob.take();
}

TargetFit unpack_target_fit(std::string_view bytes) {
  TargetFit fit;
  BlobReader blob(bytes);
  TargetEstimate& estimate = fit.estimate;
  blob.read(estimate.target).read(estimate.predictors).read(fit.screening_scores).read(estimate.weight);
  blob.read(fit.listed).read(fit.coefficients).read(fit.rho).read(fit.intercepts).read(fit.tau);
  read_other_columns(blob, estimate);
  return fit;
}

}  // namespace tvnet
