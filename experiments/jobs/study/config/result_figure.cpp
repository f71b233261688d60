#include "experiments/jobs/study/config/result_figure.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/scoring/metric.hpp"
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

std::string read_figure_metric(const Section& block, const std::string& kind, const Design& design) {
  std::vector<std::string> names = names_in(metrics());
  if (kind != "difference") {
    for (const std::string& key : design.chosen) names.push_back(std::string(chosen_prefix) + key);
  }
  return block.choice("metric", names);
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
  block.allow({"kind", "name", "panel"});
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

const std::vector<std::string>& result_figure_kinds() {
  static const std::vector<std::string> kinds{"metric",   "difference", "spread",
                                              "coverage", "time",       "roc-panels"};
  return kinds;
}

Design::Illustration read_result_figure(const Section& block, const std::string& kind, Design& design) {
  if (design.rows.empty())
    block.refuse("kind", fmt::format("a figure of kind \"{}\" needs a [[method]]", kind));
  if (kind == "roc-panels") return read_roc_figure(block, design);
  std::vector<std::string> keys{"kind", "name"};
  if (kind != "coverage") keys.emplace_back("metric");
  if (kind != "spread" && kind != "time") keys.emplace_back("x");
  if (kind == "difference") keys.emplace_back("versus");
  block.allow(keys);

  const std::string metric = kind == "coverage" ? kind : read_figure_metric(block, kind, design);
  const std::string x = block.choice("x", figure_axes(design));
  for (const std::string& name : {metric, kind == "coverage" ? "edge_coverage" : metric}) {
    if (find_metric(name) != nullptr && std::ranges::count(design.metrics, name) == 0)
      design.metrics.push_back(name);
  }
  const std::string name = kind == "metric"     ? metric + "-by-" + x
                           : kind == "coverage" ? kind
                                                : metric + "-" + kind;
  const TomlNode* versus = block.find("versus");
  const bool of_rows = versus != nullptr && versus->type == TomlNode::Type::table;
  return {kind,
          {{"name", block.text("name", name)},
           {"metric", metric},
           {"x", x},
           {"versus", kind == "difference" && !of_rows ? read_versus(block, design) : 0.0}},
          of_rows ? read_rivals(block, design) : Filter()};
}

}  // namespace tvnet
