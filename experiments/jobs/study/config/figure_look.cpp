#include "experiments/jobs/study/config/figure_look.hpp"

#include <fmt/format.h>

namespace tvnet {
namespace {

/// A heat map of results has a cell for each value, so `where` does what limits would.
std::vector<Parameter> look_parameters(const std::string& kind) {
  std::vector<Parameter> parameters;
  for (const std::string axis : {"x", "y", "colour"}) {
    if (axis == "colour" && kind != "heatmap" && kind != "prior-joint") continue;
    parameters.push_back({.key = axis + "_label", .type = ParameterType::text});
    if (axis == "colour" || kind != "heatmap")
      parameters.push_back(
          {.key = axis + "_limits", .type = ParameterType::reals, .min = -1e100, .max = 1e100});
  }
  for (const char* key : {"width", "height"}) parameters.push_back({.key = key, .min = 3, .max = 100});
  parameters.push_back({.key = "columns", .type = ParameterType::integer, .min = 1, .max = 8});
  return parameters;
}

void apply_to_axis(const FieldList& look, const std::string& name, Axis& axis) {
  if (const Field* label = find_field(look, name + "_label")) axis.label = to_text(label->value);
  if (const Field* field = find_field(look, name + "_limits")) {
    const auto& limits = std::get<std::vector<double>>(field->value);
    axis.min = limits.at(0);
    axis.max = limits.at(1);
    axis.log = axis.log && limits[0] > 0;
  }
}

}  // namespace

std::vector<std::string> figure_keys(const std::string& kind, std::vector<std::string> own) {
  own.insert(own.begin(), "kind");
  for (const Parameter& parameter : look_parameters(kind)) own.push_back(parameter.key);
  return own;
}

FieldList read_look(const Section& block, const std::string& kind) {
  FieldList look;
  for (const Parameter& parameter : look_parameters(kind)) {
    if (block.find(parameter.key) == nullptr) continue;
    look.push_back({parameter.key, block.value(parameter)});
    const auto* limits = std::get_if<std::vector<double>>(&look.back().value);
    if (limits != nullptr && (limits->size() != 2 || limits->front() >= limits->back())) {
      block.refuse(parameter.key,
                   fmt::format("{} must be a lower and a higher number, as in [0.5, 1]", parameter.key));
    }
  }
  return look;
}

void apply_look(const FieldList& look, Figure& figure) {
  for (Panel& panel : figure.panels) {
    apply_to_axis(look, "x", panel.x);
    apply_to_axis(look, "y", panel.y);
    if (panel.heat_map) apply_to_axis(look, "colour", panel.heat_map->colour);
  }
  const auto number = [&](std::string_view key, double fallback) {
    const Field* field = find_field(look, key);
    return field == nullptr ? fallback : std::get<double>(field->value);
  };
  figure.width = number("width", 0);
  figure.height = number("height", 0);
  // The figure's own columns may not fit the width.
  figure.columns = static_cast<int>(number("columns", figure.width > 0 ? 0 : figure.columns));
}

}  // namespace tvnet
