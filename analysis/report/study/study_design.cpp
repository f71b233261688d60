#include "analysis/report/study/study_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/report/html/markup.hpp"
#include "analysis/report/study/study_labels.hpp"

namespace tvnet {
namespace {

/// "k = 20; lambda = 5, 10, 20"
std::string grid_text(const std::vector<const ReportEntries*>& lists) {
  std::string text;
  for (const std::string& key : entry_keys(lists)) {
    std::set<std::string> seen{""};
    std::string values;
    for (const ReportEntries* list : lists) {
      const auto entry = std::ranges::find(*list, key, &StudyReport::Entry::key);
      const std::string value = entry != list->end() && entry->has_effect ? to_text(entry->value) : "";
      if (seen.insert(value).second) values += (values.empty() ? "" : ", ") + value;
    }
    if (!values.empty()) text += fmt::format("{}{} = {}", text.empty() ? "" : "; ", key, values);
  }
  return text;
}

std::string dropout_table(const StudyReport& report) {
  const StudyLabels labels(report);
  HtmlTable table{{"Scenario", "Differs by", "Values that are 0"}};
  for (int scenario = 0; scenario < std::ssize(report.scenarios); ++scenario) {
    const double rate = report.scenarios[scenario].dropout_rate;
    if (rate > 0) {
      table.rows.push_back(
          {std::to_string(scenario + 1), labels.scenario(scenario), fmt::format("{:.1f}%", 100 * rate)});
    }
  }
  return table.rows.empty() ? "" : html_table(table);
}

}  // namespace

std::string study_design_markup(const StudyReport& report) {
  HtmlTable table{{"Part", "Settings"}};
  if (!report.design.empty()) table.rows.push_back({"Study", grid_text({&report.design})});

  std::vector<const ReportEntries*> scenarios;
  scenarios.reserve(report.scenarios.size());
  for (const auto& scenario : report.scenarios) scenarios.push_back(&scenario.parameters);
  if (!report.methods.empty()) table.rows.push_back({"Data", grid_text(scenarios)});

  std::map<std::string, std::vector<const ReportEntries*>> settings;
  for (const auto& method : report.methods) settings[method.name].push_back(&method.parameters);
  for (const auto& method : report.methods) {
    const auto& lists = settings[method.name];
    if (lists.front() == &method.parameters)
      table.rows.push_back({"Method " + method.name, grid_text(lists)});
  }
  return table.rows.empty() ? "" : html_table(table) + dropout_table(report);
}

}  // namespace tvnet
