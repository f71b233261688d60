#include "analysis/report/study/study_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "analysis/report/study/study_labels.hpp"

namespace tvnet {
namespace {

/// Counts afresh how many of a scenario's rows beat each, now that some are gone. A pair is judged on the
/// data sets that both scored, where the report has that comparison.
void rank_rows(StudyReport& part) {
  std::map<std::tuple<int, int, int, std::string>, StudyReport::Metric> leads;
  for (const StudyReport::Comparison& pair : part.comparisons) {
    leads[{pair.scenario, pair.method, pair.other, pair.difference.name}] = pair.difference;
    leads[{pair.scenario, pair.other, pair.method, pair.difference.name}] = pair.difference.reversed();
  }
  std::map<int, std::vector<StudyReport::Row*>> by_scenario;
  for (StudyReport::Row& row : part.rows) by_scenario[row.scenario].push_back(&row);
  for (StudyReport::Row& row : part.rows) {
    for (std::size_t i = 0; i < row.metrics.size(); ++i) {
      StudyReport::Metric& own = row.metrics[i];
      if (own.beaten_by == 0) continue;
      const auto beats = [&](const StudyReport::Row* other) {
        const auto lead = leads.find({row.scenario, other->method, row.method, own.name});
        const double rival = lead == leads.end() ? other->metrics[i].mean : own.mean + lead->second.mean;
        return merit({.name = own.name, .mean = rival, .better = own.better}) > merit(own) + least_spread;
      };
      own.beaten_by = static_cast<int>(std::ranges::count_if(by_scenario[row.scenario], beats));
    }
  }
}

/// The caption says it instead, where all rows have the same.
void drop_even_repetitions(Sheet& sheet) {
  const auto column = std::ranges::find(sheet.header, "Repetitions") - sheet.header.begin();
  if (column == std::ssize(sheet.header) || sheet.header.size() < sheet.text_columns + 2) return;
  const std::string count = sheet.rows.front().cells[column].text;
  if (std::ranges::any_of(sheet.rows, [&](const Sheet::Row& row) { return row.cells[column].text != count; }))
    return;
  sheet.header.erase(sheet.header.begin() + column);
  for (Sheet::Row& row : sheet.rows) row.cells.erase(row.cells.begin() + column);
  sheet.caption += fmt::format(" Repetitions: {}.", count);
}

}  // namespace

Sheet chosen_table(const StudyReport& report, const ChosenTable& wanted) {
  StudyReport part{.name = report.name, .scenarios = report.scenarios, .methods = report.methods};
  std::set<std::pair<int, int>> shown;
  for (const int position : wanted.rows) {
    const StudyReport::Row& row = report.rows.at(position);
    shown.emplace(row.scenario, row.method);
    std::vector<StudyReport::Metric>& metrics = part.rows.emplace_back(row).metrics;
    metrics.clear();
    for (const std::string& name : wanted.metrics)
      metrics.emplace_back(row_metric(row, name)).decimals = wanted.decimals;
  }
  for (const StudyReport::Comparison& pair : report.comparisons) {
    if (shown.contains({pair.scenario, pair.method}) && shown.contains({pair.scenario, pair.other}))
      part.comparisons.push_back(pair);
  }
  rank_rows(part);
  part.comparisons.clear();
  Sheet sheet = study_sheets(part).front();
  sheet.name = wanted.name;
  drop_even_repetitions(sheet);
  return sheet;
}

}  // namespace tvnet
