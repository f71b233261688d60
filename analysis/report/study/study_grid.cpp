#include "analysis/report/study/study_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace tvnet {

StudyGrid::StudyGrid(const StudyReport& study, const std::vector<int>& rows) : report(&study), labels(study) {
  std::vector<bool> has_scenario(study.scenarios.size(), rows.empty());
  std::vector<bool> has_method(study.methods.size(), rows.empty());
  for (std::size_t i = 0; i < (rows.empty() ? study.rows.size() : rows.size()); ++i) {
    const StudyReport::Row& shown = study.rows.at(rows.empty() ? i : rows[i]);
    has_scenario[shown.scenario] = true;
    has_method[shown.method] = true;
    if (shown.repetitions > 0) rows_[{shown.scenario, shown.method}] = &shown;
  }
  for (int i = 0; i < std::ssize(has_scenario); ++i) {
    if (has_scenario[i]) scenarios.push_back(i);
  }
  for (int i = 0; i < std::ssize(has_method); ++i) {
    if (has_method[i]) methods.push_back(i);
  }
}

const StudyReport::Row* StudyGrid::row(int scenario, int method) const {
  const auto found = rows_.find({scenario, method});
  return found == rows_.end() ? nullptr : found->second;
}

Keys StudyGrid::method_keys() const {
  Keys keys;
  for (const int method : methods) {
    for (const std::string& key : labels.method_keys(method)) {
      if (std::ranges::count(keys, key) == 0) keys.push_back(key);
    }
  }
  return keys;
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

void limit_panels(Figure& figure) {
  std::erase_if(figure.panels, [](const Panel& panel) {
    return !panel.heat_map && std::ranges::all_of(panel.series, [](const Series& series) {
      return series.style == guide_style;
    });
  });
  if (figure.panels.size() <= max_study_panels) return;
  // Where most would be left out anyway, a page shows as much as five, which take longer than the fits.
  constexpr std::size_t one_page = 12;
  const std::size_t drawn = figure.panels.size() > 2 * max_study_panels ? one_page : max_study_panels;
  figure.caption += fmt::format(" Only the first {} of {} panels are drawn; the tables have all results.",
                                drawn, figure.panels.size());
  figure.panels.resize(drawn);
}

}  // namespace tvnet
