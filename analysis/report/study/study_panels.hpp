#pragma once

#include <functional>
#include <string>
#include <vector>

#include "analysis/report/study/study_grid.hpp"

namespace tvnet {

/// Method settings that share a panel: all of them, unless they are too many to tell apart.
struct MethodGroup {
  /// The values that its settings share, where a grid is spread over panels.
  std::string title{};
  std::vector<int> methods{};
  /// An empty series for each. Settings that differ only along the x axis have the same.
  std::vector<Series> looks{};
};

struct PlannedPanel {
  std::string title;
  /// More than one if they lie along the x axis.
  std::vector<int> scenarios;
  MethodGroup group;
};

struct PanelPlan {
  std::vector<PlannedPanel> panels{};
  /// Such that the panels of a column share a value. 0 if no number does that.
  int columns = 0;
};

/// Which rows go in which panel. `along` is the x axis if that is "scenario" or a parameter. With a metric,
/// settings that have no value for it are left out.
///
/// Along a parameter of the data, a panel holds scenarios that differ in nothing else. A scenario with no
/// such fellow is left out, unless none has one.
PanelPlan plan_panels(const StudyGrid& grid, const std::string& along = {}, const std::string& metric = {});

/// Whether some scenarios differ in this parameter and in nothing else.
bool varies_alone(const StudyGrid& grid, const std::string& key);

/// Draws a row, which is that of the group's method at `place`.
using AddRow = std::function<void(Panel& panel, const MethodGroup& group, std::size_t place,
                                  const StudyReport::Row& row)>;

/// The plan's panels with their titles, and each scored row added.
Figure fill_panels(const StudyGrid& grid, const PanelPlan& plan, const AddRow& add);

/// Adds a mean with its interval to the panel's series of that look, in the order of x.
void add_trend_point(Panel& panel, const Series& look, Mark mark, double x,
                     const StudyReport::Metric& estimate);

/// A place on the x axis for each of a group's method settings.
Axis method_axis(const StudyGrid& grid, const MethodGroup& group);

}  // namespace tvnet
