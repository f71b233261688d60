#include "experiments/jobs/study/baseline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/baseline_rows.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/documents.hpp"
#include "experiments/jobs/study/row_table.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// Without one, the baseline still serves for an unpaired check.
std::optional<Design> readable_design(const std::filesystem::path& folder) {
  try {
    return manifest_design(folder);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// All that is known of an earlier run. A folder may hold more than its summary.
struct Baseline {
  Baseline(const std::filesystem::path& path, const std::vector<std::string>& metrics)
      : table(std::filesystem::is_directory(path) ? path / "summary.csv" : path) {
    if (!std::filesystem::is_directory(path) || !table.has("scenario") || !table.has("setting")) return;
    scores = RepetitionScores(path, metrics);
    design = readable_design(path);
  }

  [[nodiscard]] RepetitionScores::RowName name(std::size_t line) const {
    if (!table.has("scenario") || !table.has("setting")) return {};
    return {table.text(line, "scenario"), table.text(line, "method"), table.text(line, "setting")};
  }

  ResultTable table;
  RepetitionScores scores;
  std::optional<Design> design;
};

RepetitionScores::RowName name_of_row(const Design& design, const Design::Row& row) {
  const Design::Method& method = design.methods[row.method];
  return {std::to_string(row.scenario + 1), method.name, cell_text(setting_value(method))};
}

/// The line's row in the baseline's own design, if that is known.
std::optional<Design::Row> designed_row(const Baseline& baseline, std::size_t line) {
  if (!baseline.design) return std::nullopt;
  const RepetitionScores::RowName name = baseline.name(line);
  for (const Design::Row& row : baseline.design->rows) {
    if (name_of_row(*baseline.design, row) == name) return row;
  }
  return std::nullopt;
}

/// A summary has the column `stated_fdr` if the study states a rate. Those without intervals are too old to
/// say.
std::optional<double> baseline_fdr(const Baseline& baseline) {
  if (baseline.design) return baseline.design->fdr.value_or(default_fdr);
  if (baseline.table.has("stated_fdr")) return baseline.table.number(0, "stated_fdr");
  return baseline.table.has("auc_lower") ? std::optional(default_fdr) : std::nullopt;
}

bool has_value(const ResultTable& table, std::size_t line, const std::string& metric) {
  return table.has(metric) && table.has(metric + "_mcse") && !std::isnan(table.number(line, metric));
}

class BaselineComparer {
 public:
  BaselineComparer(const Design& design, const RepetitionScores& scores, const std::filesystem::path& path)
      : design_(design), scores_(scores), baseline_(path, design.metrics) {}

  BaselineComparison compare(const StudySummary& summary) {
    const ResultTable& table = baseline_.table;
    std::vector<bool> has_partner(table.lines());
    for (int row = 0; row < std::ssize(design_.rows); ++row) {
      if (const std::optional<std::size_t> line = baseline_line(table, design_, design_.rows[row])) {
        has_partner[*line] = true;
        add_row(row, summary.rows[row], *line);
      } else {
        result_.only_here.push_back(describe(design_, design_.rows[row]));
      }
    }
    for (std::size_t line = 0; line < table.lines(); ++line) {
      if (!has_partner[line]) result_.only_there.push_back(describe_line(table, line));
    }
    if (result_.tests.empty()) {
      throw InputError(
          fmt::format("the baseline {} has no row in common with these results: one needs the same method "
                      "name and parameters, and a value for some metric",
                      table.table().source));
    }
    const double fdr = design_.fdr.value_or(default_fdr);
    if (const double before = baseline_fdr(baseline_).value_or(fdr);
        before != fdr && design_.rate_key.empty())
      result_.changed.push_back(fmt::format("the study: fdr was {} and is {}", before, fdr));
    for (const Design::OwnMetric& metric : design_.own_metrics) {
      const Design::OwnMetric* then =
          baseline_.design ? find_own_metric(*baseline_.design, metric.name) : nullptr;
      if (then != nullptr && then->id != metric.id)
        result_.changed.push_back(fmt::format("the metric {}: its code is not the baseline's", metric.name));
    }
    result_.baseline_rows = static_cast<int>(table.lines());
    for (BaselineTest& test : result_.tests) test.alarm = test.fall.alarm(result_.level());
    return std::move(result_);
  }

 private:
  void add_row(int row, const RowSummary& summary, std::size_t line) {
    ++result_.shared_rows;
    const Design::Row& place = design_.rows[row];
    const std::optional<Design::Row> then = designed_row(baseline_, line);
    std::vector<std::string> changes = parameter_changes(baseline_.table, line, design_, place);
    if (changes.empty() && then &&
        baseline_.design->methods[then->method].id != design_.methods[place.method].id)
      changes.emplace_back("its script, files or code are not the baseline's");
    if (!changes.empty())
      result_.changed.push_back(fmt::format("{}: {}", describe(design_, place), fmt::join(changes, "; ")));

    for (const std::string& name : baseline_.table.table().header) {
      const bool is_metric = find_metric(name) != nullptr || baseline_.table.has(name + "_count");
      if (is_metric &&
          std::ranges::count(design_.metrics, name) + std::ranges::count(result_.dropped_metrics, name) ==
              0 &&
          has_value(baseline_.table, line, name))
        result_.dropped_metrics.push_back(name);
    }
    const bool same_data =
        then && baseline_.design->seed == design_.seed &&
        baseline_.design->scenarios[then->scenario].id == design_.scenarios[place.scenario].id;
    const std::size_t first = result_.tests.size();
    for (std::size_t i = 0; i < design_.metrics.size(); ++i)
      add_test(row, design_.metrics[i], summary.measures[i], line, same_data);
    const std::span tests = std::span(result_.tests).subspan(first);
    const bool unchanged =
        std::ranges::all_of(tests, [](const BaselineTest& it) { return it.fall.reproduced(); }) &&
        std::ranges::any_of(tests, [](const BaselineTest& it) {
          return std::min(it.current.mcse, it.baseline.mcse) > least_spread;
        });
    for (BaselineTest& test : tests) test.unchanged = unchanged;
  }

  void add_test(int row, const std::string& name, const MeanEstimate& estimate, std::size_t line,
                bool same_data) {
    const std::optional<Metric> metric = study_metric(design_, name);
    if (!metric || !has_value(baseline_.table, line, name)) return;
    const RunScores now = scores_.beside(estimate, name_of_row(design_, design_.rows[row]), name);
    const RunScores then =
        baseline_.scores.beside(baseline_.table.estimate(line, name), baseline_.name(line), name);
    if (std::isnan(then.estimate.mcse) || (std::isnan(estimate.mcse) && !std::isnan(estimate.mean))) {
      throw InputError(fmt::format("{} of {} has no Monte Carlo error: both runs need at least 2 repetitions",
                                   name, describe(design_, design_.rows[row])));
    }
    result_.tests.push_back({row, name, now.estimate, then.estimate, Fall(*metric, now, then, same_data)});
  }

  const Design& design_;
  const RepetitionScores& scores_;
  Baseline baseline_;
  BaselineComparison result_{};
};

}  // namespace

BaselineComparison compare_with_baseline(const Design& design, const StudySummary& summary,
                                         const std::filesystem::path& baseline,
                                         const RepetitionScores& scores) {
  return BaselineComparer(design, scores, baseline).compare(summary);
}

}  // namespace tvnet
