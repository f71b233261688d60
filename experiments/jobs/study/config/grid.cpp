#include "experiments/jobs/study/config/grid.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tvnet {
namespace {

std::vector<GridPoint> crossed(const std::vector<GridPoint>& grid, const std::string& key,
                               const std::vector<Value>& values) {
  std::vector<GridPoint> result;
  for (const GridPoint& point : grid) {
    for (const Value& value : values) {
      GridPoint& next = result.emplace_back(point);
      next.settings.set(key, value);
      if (values.size() > 1) {
        next.label += fmt::format("{}{}={}", point.label.empty() ? "" : ", ", key, to_text(value));
      }
    }
  }
  return result;
}

}  // namespace

std::vector<GridPoint> expand_grid(const std::vector<Parameter>& parameters,
                                   const std::vector<Section>& sections, const GridLimit& limit) {
  if (limit.room == 0) sections.back().refuse("", "this block is one too many: " + limit.rule);
  std::vector<GridPoint> grid{{Settings(parameters), ""}};
  for (auto section = sections.begin(); section != sections.end(); ++section) {
    for (const TomlNode& entry : section->node().children) {
      const auto parameter = std::ranges::find(parameters, entry.key, &Parameter::key);
      const auto sets_key = [&](const Section& later) { return later.find(entry.key) != nullptr; };
      if (parameter == parameters.end() || std::any_of(section + 1, sections.end(), sets_key)) continue;
      const std::vector<Value> values = section->axis(*parameter);
      if (grid.size() * values.size() > limit.room) {
        section->refuse(entry.key, fmt::format("{} takes this grid to {} points, but {}", entry.key,
                                               grid.size() * values.size(), limit.rule));
      }
      grid = crossed(grid, entry.key, values);
    }
  }
  return grid;
}

}  // namespace tvnet
