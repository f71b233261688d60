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

/// The rows of a report that a figure shows.
struct StudyGrid {
  /// `rows` are positions in the report's; none stands for all. Labels and colours are the whole study's.
  explicit StudyGrid(const StudyReport& study, const std::vector<int>& rows = {});

  /// Null while that row has no scored repetition, or if it is not shown.
  [[nodiscard]] const StudyReport::Row* row(int scenario, int method) const;
  /// The keys that differ between the settings of some method that is shown.
  [[nodiscard]] Keys method_keys() const;

  const StudyReport* report;
  StudyLabels labels;
  /// The positions of those that are shown.
  std::vector<int> scenarios;
  std::vector<int> methods;

 private:
  std::map<std::pair<int, int>, const StudyReport::Row*> rows_;
};

/// Drops empty panels and those past the limit, saying so in the caption.
void limit_panels(Figure& figure);

/// Gives all panels one upright axis, which covers their data, so that they can be compared.
void share_upright_axis(Figure& figure, const std::string& label);

/// Mean curves of the kind "roc", "precision-recall" or "reliability".
Figure curve_figure(const StudyGrid& grid, const std::string& name);

/// Means with their intervals, with a guide at `level` if given. `key` is "method", "scenario", "factor", a
/// parameter or a measure.
Figure trend_figure(const StudyGrid& grid, const std::string& metric, const std::string& key,
                    std::optional<double> level = {});

/// For each parameter that takes three or more numbers, the main metrics against it. Where one factor varies
/// at a time, they also come with a panel for each.
std::vector<Figure> trend_figures(const StudyGrid& grid);

/// Means over two axes, each "method", "scenario" or a parameter, with a panel for each setting of the rest.
Figure heat_map_figure(const StudyGrid& grid, const std::string& metric, const std::string& x,
                       const std::string& y);

/// AUC over the first two parameters of a method that take three or more numbers. No panels without those.
Figure default_heat_map(const StudyGrid& grid);

}  // namespace tvnet
