#include <fmt/format.h>

#include <algorithm>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/config/result_figure.hpp"
#include "experiments/jobs/study/config/selection.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// "all" has the metrics of calls only in a study with a method that is known to make them.
void read_metrics(const Section& evaluate, Experiment& experiment) {
  Design& design = experiment.design;
  const bool has_probabilities = std::ranges::any_of(experiment.methods, [](const MethodRecipe& method) {
    return !method.is_command() && method.spec.traits().probabilities;
  });
  const bool has_selection = std::ranges::any_of(experiment.methods, [](const MethodRecipe& method) {
    return !method.is_command() && method.spec.traits().selects;
  });
  const double max_fpr = std::get<double>(
      evaluate.value({.key = "max_fpr", .fallback = default_max_fpr, .min = 1e-9, .max = 1}));
  if (max_fpr != default_max_fpr) design.max_fpr = max_fpr;
  design.metrics = {"auc", "ap"};
  Parameter key{.key = "metrics",
                .type = ParameterType::text,
                .words = metric_choices(design, evaluate.find("metrics"))};
  key.words.emplace_back("all");
  for (const Value& value : evaluate.axis(key)) {
    for (const Metric& metric : metrics()) {
      const bool applies =
          has_probabilities || !metric.needs_probabilities || (has_selection && metric.takes_selection);
      if (to_text(value) == "all" && applies) report_metric(metric.name, design);
    }
    report_metric(to_text(value), design);
  }
  for (const char* name : {"false_share", "recall"}) {
    if (!design.rate_key.empty()) report_metric(name, design);
  }
  for (const Design::OwnMetric& metric : design.own_metrics) report_metric(metric.name, design);
}

/// One number for every reported metric, or a table by metric.
void read_target_errors(const Section& top, Design& design) {
  const auto target = [](const Section& section, const std::string& key) {
    return std::get<double>(section.value({.key = key, .min = 1e-9}));
  };
  const TomlNode* node = top.find("target_mcse");
  if (node == nullptr) return;
  if (node->type != TomlNode::Type::table) {
    for (const std::string& name : design.metrics) design.target_mcse[name] = target(top, node->key);
    return;
  }
  const Section table = top.table(node->key);
  table.allow(metric_choices(design, node));
  for (const TomlNode& entry : node->children) {
    design.target_mcse[entry.key] = target(table, entry.key);
    report_metric(entry.key, design);
  }
}

void check_selection(const Section& block, const Design& design, const Expectation& expectation) {
  const std::vector<int> rows = matching_rows(design, expectation.where);
  if (rows.empty()) {
    block.refuse("where",
                 fmt::format("the expectation \"{}\" matches no row{}{}", expectation.claim,
                             expectation.where.empty() ? "" : " where ", describe(expectation.where)));
  }
  const auto has_rival = [&](int row) { return !rival_rows(design, row, expectation.versus).empty(); };
  if (block.find("versus") != nullptr &&
      (expectation.versus.empty() || !std::ranges::any_of(rows, has_rival))) {
    block.refuse("versus",
                 fmt::format("versus matches no row to compare with: {}", describe(expectation.versus)));
  }
  for (const int row : rows) {
    if (expectation.versus.empty() || has_rival(row) || matches(design, design.rows[row], expectation.versus))
      continue;
    block.refuse("versus",
                 fmt::format("versus matches no row to compare with {} in scenario {}; narrow \"where\"",
                             design.methods[design.rows[row].method].name, design.rows[row].scenario + 1));
  }
  check_listed_values(block, "where", design, expectation.where);
  check_listed_values(block, "versus", design, expectation.versus);
}

std::vector<std::string> read_readings(const Section& block, const std::vector<std::string>& columns) {
  if (block.find("readings") == nullptr) return {};
  std::vector<std::string> keys = block.texts("readings");
  for (const std::string& key : keys) {
    if (std::ranges::count(keys, key) > 1)
      block.refuse("readings", fmt::format("readings lists {} twice", cite(key)));
    if (std::ranges::count(columns, key) > 0) continue;
    block.refuse("readings", fmt::format("readings lists {}, which is no parameter of this study{}",
                                         cite(key), did_you_mean(key, columns)));
  }
  return keys;
}

Expectation read_expectation(const Section& block, const Design& design) {
  block.allow(
      {"claim", "where", "metric", "min", "max", "versus", "best", "known_to_fail", "errors", "readings"});
  block.require("claim");

  const std::vector<std::string> columns = filter_keys(design);
  std::vector<std::string> names = measure_choices(design, block.find("metric"));
  names.emplace_back(dropout_measure);

  Expectation expectation{.claim = block.text("claim"),
                          .where = block.filter("where", columns),
                          .versus = block.filter("versus", columns),
                          .metric = block.choice("metric", names),
                          .best = block.flag("best"),
                          .known_to_fail = block.flag("known_to_fail"),
                          .readings = read_readings(block, columns)};
  expectation.min = std::get<double>(block.value({.key = "min", .fallback = expectation.min}));
  expectation.max = std::get<double>(block.value({.key = "max", .fallback = expectation.max}));
  expectation.errors =
      std::get<double>(block.value({.key = "errors", .fallback = 0.0, .min = 0, .max = 100}));
  if (block.find("min") == nullptr && block.find("max") == nullptr) {
    block.refuse("claim", R"([[expect]] needs the key "min", "max" or both)");
  }
  if (expectation.min > expectation.max) {
    block.refuse("min",
                 fmt::format("min is {}, but must not be above max, {}", expectation.min, expectation.max));
  }
  const std::optional<Metric> metric = study_metric(design, expectation.metric);
  if (expectation.best && (!metric || metric->better == Better::neither)) {
    block.refuse("best", fmt::format("best needs a metric with a better direction, and {} has none",
                                     expectation.metric));
  }
  check_selection(block, design, expectation);
  return expectation;
}

}  // namespace

void read_expectations(const Section& top, Experiment& experiment) {
  Design& design = experiment.design;
  read_metrics(top.table("evaluate"), experiment);
  for (const Design::Method& method : design.methods) {
    if (!method.candidates.empty())
      report_metric(to_text(find_field(method.fields, "select")->value), design);
  }
  for (const Section& block : top.blocks("expect")) {
    design.expectations.push_back(read_expectation(block, design));
    report_metric(design.expectations.back().metric, design);
  }
  read_target_errors(top, design);
}

}  // namespace tvnet
