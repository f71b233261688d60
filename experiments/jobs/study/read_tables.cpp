#include "experiments/jobs/study/read_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <tuple>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/row_table.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// Finds the design's row that a line names.
class RowIndex {
 public:
  explicit RowIndex(const Design& design) {
    for (int row = 0; row < std::ssize(design.rows); ++row) {
      const Design::Method& method = design.methods[design.rows[row].method];
      rows_[{std::to_string(design.rows[row].scenario + 1), method.name, cell_text(setting_value(method))}] =
          row;
    }
  }

  [[nodiscard]] int at(const ResultTable& table, std::size_t line, const std::string& method,
                       const std::string& setting, const std::string& scenario = "scenario") const {
    const auto found =
        rows_.find({table.text(line, scenario), table.text(line, method), table.text(line, setting)});
    if (found != rows_.end()) return found->second;
    throw InputError(fmt::format("{}, line {}: manifest.json has no such row; tvnet report writes both again",
                                 table.table().source, table.table().lines[line]));
  }

 private:
  std::map<std::tuple<std::string, std::string, std::string>, int> rows_;
};

std::vector<PairedDifference> read_comparisons(const ResultTable& table, const Design& design,
                                               const RowIndex& index) {
  const std::string rival_scenario = table.has("versus_scenario") ? "versus_scenario" : "scenario";
  std::vector<PairedDifference> comparisons;
  for (std::size_t line = 0; line < table.lines(); ++line) {
    const auto metric = std::ranges::find(design.metrics, table.text(line, "metric"));
    if (metric == design.metrics.end()) continue;
    MeanEstimate difference = table.estimate(line, "difference");
    difference.range = measure_range(*metric).differences();
    if (table.has("ties")) difference.ties = std::llround(table.number(line, "ties"));
    comparisons.push_back({index.at(table, line, "method", "setting"),
                           index.at(table, line, "versus", "versus_setting", rival_scenario),
                           static_cast<int>(metric - design.metrics.begin()), difference});
  }
  std::ranges::sort(comparisons, {},
                    [](const PairedDifference& it) { return std::tuple(it.row, it.other, it.metric); });
  return comparisons;
}

bool needs_comparisons(const Design& design) {
  const auto has_versus = [](const Expectation& expectation) { return !expectation.versus.empty(); };
  return std::ranges::any_of(design.expectations, has_versus) &&
         std::ranges::adjacent_find(design.rows, {}, &Design::Row::scenario) != design.rows.end();
}

}  // namespace

std::string ResultTable::text(std::size_t line, const std::string& column) const {
  const std::string& field = table_.rows[line][table_.column(column)];
  return field.empty() ? "NA" : unguard_formula(field);
}

double ResultTable::number(std::size_t line, const std::string& column) const {
  return text(line, column) == "NA" ? std::nan("") : table_.number(line, table_.column(column));
}

MeanEstimate ResultTable::estimate(std::size_t line, const std::string& name) const {
  const double count = number(line, has(name + "_count") ? name + "_count" : "repetitions");
  return {number(line, name), number(line, name + "_mcse"), count > 0 ? std::llround(count) : 0,
          measure_range(name)};
}

bool ResultTable::holds(std::size_t line, const std::string& column, const Value& value) const {
  std::string field = text(line, column);
  if (field == cell_text(value)) return true;
  if (std::holds_alternative<bool>(value)) return fold_case(field) == to_text(value);
  if (table_.separator != ',') std::ranges::replace(field, ',', '.');
  char* end = nullptr;
  const double parsed = std::strtod(field.c_str(), &end);
  return *end == '\0' && value == Value(parsed);
}

StudySummary read_study_summary(const std::filesystem::path& folder, const Design& design) {
  StudySummary summary;
  if (design.rows.empty()) return summary;
  const std::vector<std::string> names = measures(design);
  summary.rows.assign(design.rows.size(), {.measures = std::vector<MeanEstimate>(names.size())});
  summary.planned = planned_fits(design);

  const RowIndex index(design);
  const ResultTable means(folder / "summary.csv");
  for (std::size_t line = 0; line < means.lines(); ++line) {
    RowSummary& row = summary.rows[index.at(means, line, "method", "setting")];
    for (std::size_t i = 0; i < names.size(); ++i) row.measures[i] = means.estimate(line, names[i]);
    row.scored = static_cast<int>(std::lround(means.number(line, "repetitions")));
    row.failed = static_cast<int>(std::lround(means.number(line, "failed")));
  }
  for (const RowSummary& row : summary.rows) {
    summary.scored += row.scored;
    summary.failed += row.failed;
  }
  if (needs_comparisons(design)) {
    summary.comparisons = read_comparisons(ResultTable(folder / "comparisons.csv"), design, index);
  }
  if (const auto file = folder / "between_scenarios.csv"; design.paired && std::filesystem::exists(file))
    summary.between_scenarios = read_comparisons(ResultTable(file), design, index);
  return summary;
}

}  // namespace tvnet
