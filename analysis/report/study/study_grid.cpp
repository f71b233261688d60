#include "analysis/report/study/study_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace tvnet {
namespace {

constexpr std::size_t most_curves_in_a_panel = 10;
constexpr std::size_t curves_in_a_split_panel = 7;

/// The settings of one name stay together where they fit.
std::vector<std::vector<int>> group_methods(const std::vector<StudyReport::Method>& methods) {
  std::vector<std::vector<int>> groups(1);
  for (auto method = methods.begin(); method != methods.end(); ++method) {
    const bool starts_name = method != methods.begin() && method->name != (method - 1)->name;
    const auto other_name = [&](const StudyReport::Method& next) { return next.name != method->name; };
    const std::size_t filled = groups.back().size();
    const bool overflows =
        starts_name && methods.size() > most_curves_in_a_panel &&
        filled + (std::find_if(method, methods.end(), other_name) - method) > curves_in_a_split_panel;
    if (overflows || filled == most_curves_in_a_panel) groups.emplace_back();
    groups.back().push_back(static_cast<int>(method - methods.begin()));
  }
  return groups;
}

}  // namespace

StudyGrid::StudyGrid(const StudyReport& study)
    : report(&study), labels(study), method_groups(group_methods(study.methods)) {
  for (const auto& scored : study.rows) {
    if (scored.repetitions > 0) rows_[{scored.scenario, scored.method}] = &scored;
  }
}

const StudyReport::Row* StudyGrid::row(int scenario, int method) const {
  const auto found = rows_.find({scenario, method});
  return found == rows_.end() ? nullptr : found->second;
}

std::vector<std::vector<int>> StudyGrid::groups_with(const std::string& metric) const {
  std::vector<bool> has_value(report->methods.size());
  for (const auto& scored : report->rows) {
    if (!std::isnan(row_metric(scored, metric).mean)) has_value[scored.method] = true;
  }
  std::vector<std::vector<int>> groups = method_groups;
  for (std::vector<int>& group : groups) std::erase_if(group, [&](int method) { return !has_value[method]; });
  return groups;
}

void share_upright_axis(Figure& figure, const std::string& label) {
  double low = StudyReport::unknown;
  double high = StudyReport::unknown;
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      for (const auto* values : {&series.y, &series.lower, &series.upper}) {
        for (const double value : *values) {
          low = std::fmin(low, value);
          high = std::fmax(high, value);
        }
      }
    }
  }
  const double margin = 0.05 * (high - low) + 0.002;
  for (Panel& panel : figure.panels) panel.y = {label, low - margin, high + margin};
}

Axis method_axis(const StudyGrid& grid, const std::vector<int>& group) {
  Axis axis{.min = 0.4, .max = static_cast<double>(group.size()) + 0.6};
  const auto name = [&](int method) { return grid.report->methods[method].name; };
  for (auto first = group.begin(); first != group.end();) {
    const auto end =
        std::find_if(first, group.end(), [&](int method) { return name(method) != name(*first); });
    axis.ticks.push_back(
        {static_cast<double>((first - group.begin()) + (end - group.begin()) + 1) / 2, name(*first)});
    first = end;
  }
  return axis;
}

void limit_panels(Figure& figure) {
  std::erase_if(figure.panels, [](const Panel& panel) {
    return std::ranges::all_of(panel.series,
                               [](const Series& series) { return series.style == guide_style; });
  });
  if (figure.panels.size() <= max_study_panels) return;
  figure.caption += fmt::format(" Only the first {} of {} panels are drawn; the tables have all results.",
                                max_study_panels, figure.panels.size());
  figure.panels.resize(max_study_panels);
}

}  // namespace tvnet
