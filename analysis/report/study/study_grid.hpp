#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/report/study/study_labels.hpp"

namespace tvnet {

/// The most panels that one of a study's figures has, over all its pages.
inline constexpr std::size_t max_study_panels = 60;

/// A report's rows, arranged for drawing.
struct StudyGrid {
  explicit StudyGrid(const StudyReport& study);

  /// Null while that row has no scored repetition.
  [[nodiscard]] const StudyReport::Row* row(int scenario, int method) const;
  /// `method_groups` without the settings that have no value for the metric.
  [[nodiscard]] std::vector<std::vector<int>> groups_with(const std::string& metric) const;

  const StudyReport* report;
  StudyLabels labels;
  /// The method settings that share a panel: all of them, unless they are too many to tell apart.
  std::vector<std::vector<int>> method_groups;

 private:
  std::map<std::pair<int, int>, const StudyReport::Row*> rows_;
};

/// Drops empty panels and those past the limit, saying so in the caption.
void limit_panels(Figure& figure);

/// Gives all panels one upright axis, which covers their data, so that they can be compared.
void share_upright_axis(Figure& figure, const std::string& label);

/// Means with their intervals against "method", "scenario" or a parameter, with a guide at `level` if given.
Figure trend_figure(const StudyGrid& grid, const std::string& metric, const std::string& key,
                    std::optional<double> level = {});

/// A place on the x axis for each of a group's method settings.
Axis method_axis(const StudyGrid& grid, const std::vector<int>& group);

/// For each parameter that takes three or more numbers, the main metrics against it.
std::vector<Figure> trend_figures(const StudyGrid& grid);

}  // namespace tvnet
