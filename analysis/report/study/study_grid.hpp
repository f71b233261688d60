#pragma once

#include <map>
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

  const StudyReport* report;
  StudyLabels labels;
  /// The method settings that share a panel: all of them, unless they are too many to tell apart.
  std::vector<std::vector<int>> method_groups;

 private:
  std::map<std::pair<int, int>, const StudyReport::Row*> rows_;
};

/// Drops empty panels and those past the limit, saying so in the caption.
void limit_panels(Figure& figure);

/// For each parameter that takes three or more numbers, the main metrics against it.
std::vector<Figure> trend_figures(const StudyGrid& grid);

}  // namespace tvnet
