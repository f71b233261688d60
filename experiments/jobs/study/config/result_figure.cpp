#include "experiments/jobs/study/config/result_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "experiments/jobs/study/config/figure_look.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/config/selection.hpp"

namespace tvnet {
namespace {

/// "method", "scenario", and each parameter that differs between scenarios or between one method's settings.
std::vector<std::string> figure_axes(const Design& design) {
  std::vector<std::string> keys = varying_scenario_keys(design);
  keys.insert(keys.begin(), {"method", "scenario"});
  for (const Design::Method& method : design.methods) {
    const Design::Method& first = *std::ranges::find(design.methods, method.name, &Design::Method::name);
    for (const Field& field : method.fields) {
      const Field* other = find_field(first.fields, field.key);
      if (other != nullptr && other->value != field.value && std::ranges::count(keys, field.key) == 0)
        keys.push_back(field.key);
    }
  }
  return keys;
}

std::string read_x(const Section& block, const std::string& kind, const Design& design) {
  std::vector<std::string> names = figure_axes(design);
  if (kind == "heatmap") {
    block.require("x");
  } else {
    names.insert(names.end(), {"factor", std::string(dropout_measure)});
    std::ranges::move(measure_choices(design, block.find("x")), std::back_inserter(names));
  }
  return block.choice("x", names);
}

std::string read_y(const Section& block, const Design& design) {
  block.require("y");
  std::string y = block.choice("y", figure_axes(design));
  if (y == block.text("x"))
    block.refuse("y", fmt::format("x and y are both \"{}\", but a heat map needs two different axes", y));
  return y;
}

double read_versus(const Section& block, const Design& design) {
  block.require("versus");
  std::vector<std::string> settings;
  settings.reserve(design.methods.size());
  for (const Design::Method& method : design.methods) settings.push_back(describe(method));
  return static_cast<double>(std::ranges::find(settings, block.choice("versus", settings)) -
                             settings.begin());
}

Filter read_rivals(const Section& block, const Design& design) {
  Filter versus = block.filter("versus", filter_keys(design));
  std::size_t most = 0;
  for (int row = 0; row < std::ssize(design.rows); ++row)
    most = std::max(most, rival_rows(design, row, versus).size());
  if (versus.empty() || most == 0)
    block.refuse("versus", fmt::format("versus matches no row to compare with: {}", describe(versus)));
  if (most > 1)
    block.refuse("versus",
                 fmt::format("versus gives a row {} rivals, but a figure shows one; narrow it", most));
  return versus;
}

Design::Illustration read_roc_figure(const Section& block, const Design& design) {
  constexpr std::size_t max_curves = 10;
  block.allow(figure_keys("roc-panels", {"name", "panel"}));
  Design::Illustration figure{"roc-panels", {{"name", block.text("name", "roc-panels")}}};
  block.require("panel");
  for (const Section& panel : block.blocks("panel")) {
    panel.allow({"title", "where"});
    figure.panels.push_back({panel.text("title"), panel.filter("where", filter_keys(design))});
    const std::size_t rows = matching_rows(design, figure.panels.back().where).size();
    if (rows == 0 || rows > max_curves) {
      panel.refuse("where",
                   fmt::format("where matches {} rows, but a panel shows from 1 to {}", rows, max_curves));
    }
  }
  return figure;
}

}  // namespace

void check_listed_values(const Section& block, const char* key, const Design& design, const Filter& filter) {
  for (const Condition& condition : filter) {
    const auto holds_list = [&](const Design::Row& row) {
      return std::holds_alternative<std::vector<double>>(row_value(design, row, condition.key));
    };
    if (std::ranges::any_of(design.rows, holds_list)) continue;
    for (const Value& value : condition.any_of) {
      const Filter alone{{condition.key, {value}}};
      if (matching_rows(design, alone).empty())
        block.refuse(key, fmt::format("{} lists {}, which matches no row", key, describe(alone)));
    }
  }
}

Filter read_shown_rows(const Section& block, const Design& design) {
  Filter where = block.filter("where", filter_keys(design));
  if (matching_rows(design, where).empty()) block.refuse("where", "where matches no row: " + describe(where));
  check_listed_values(block, "where", design, where);
  return where;
}

const std::vector<std::string>& result_figure_kinds() {
  static const std::vector<std::string> kinds{"metric",    "difference", "spread", "coverage",
                                              "time",      "heatmap",    "roc",    "precision-recall",
                                              "roc-panels"};
  return kinds;
}

Design::Illustration read_result_figure(const Section& block, const std::string& kind, Design& design) {
  if (design.rows.empty())
    block.refuse("kind", fmt::format("a figure of kind \"{}\" needs a [[method]]", kind));
  if (kind == "roc-panels") return read_roc_figure(block, design);
  const bool is_curve = kind == "roc" || kind == "precision-recall";
  std::vector<std::string> keys{"name", "where"};
  if (!is_curve && kind != "coverage") keys.emplace_back("metric");
  if (!is_curve && kind != "spread" && kind != "time") keys.emplace_back("x");
  if (kind == "heatmap") keys.emplace_back("y");
  if (kind == "difference") keys.emplace_back("versus");
  block.allow(figure_keys(kind, keys));

  const std::string metric =
      kind == "coverage" ? kind
                         : block.choice("metric", (kind == "difference" ? metric_choices : measure_choices)(
                                                      design, block.find("metric")));
  const std::string x = read_x(block, kind, design);
  report_metric(metric, design);
  if (kind == "coverage") report_metric("edge_coverage", design);
  if (std::ranges::count(figure_axes(design), x) == 0) report_metric(x, design);
  const std::string name = kind == "metric"                 ? metric + "-by-" + x
                           : is_curve || kind == "coverage" ? kind
                                                            : metric + "-" + kind;
  const TomlNode* versus = block.find("versus");
  const bool of_rows = versus != nullptr && versus->type == TomlNode::Type::table;
  Design::Illustration figure{
      kind,
      {{"name", block.text("name", name)},
       {"metric", metric},
       {"x", x},
       {"versus", kind == "difference" && !of_rows ? read_versus(block, design) : 0.0}},
      of_rows ? read_rivals(block, design) : Filter()};
  if (kind == "heatmap") figure.fields.push_back({"y", read_y(block, design)});
  figure.where = read_shown_rows(block, design);
  return figure;
}

}  // namespace tvnet
