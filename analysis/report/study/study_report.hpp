#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "analysis/report/html/file_check.hpp"
#include "analysis/report/tables/sheet.hpp"
#include "analysis/scoring/metric.hpp"
#include "analysis/scoring/monte_carlo.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {

/// All that a study's figures and report.html are drawn from:
///
///     auto figures = study_figures(report);   // then append the [[figure]] blocks' figures
///     auto page = study_page(report, write_figures(folder / "figures", figures));
///
/// A number that is not known is NaN. `scenario`, `method` and `other` are positions in the lists, from 0.
struct StudyReport {
  static constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

  struct Entry {
    std::string key;
    Value value;
    /// If not, the design leaves it out.
    bool has_effect = true;
  };

  struct Scenario {
    /// All of them, `generator` included. Those that differ between scenarios name the panels.
    std::vector<Entry> parameters;
    /// The mean share of values that are 0, where dropout or counts make any.
    double dropout_rate = unknown;
    /// That of its [[data]] block, if it has one.
    std::string label{};
  };

  /// One setting of a [[method]]. Parameters that differ between the settings of one name go in the legend.
  struct Method {
    /// Its label, if it has one.
    std::string name;
    std::vector<Entry> parameters{};
    /// Its place in its block's grid, such as "lambda=20". Empty without a grid.
    std::string setting{};
    /// Nothing is added to a label but what varies within the method.
    bool is_labelled = false;
    /// Where the study lists several rates.
    std::optional<double> rate{};
  };

  struct Metric {
    /// The column's name in summary.csv, such as "auc".
    std::string name;
    double mean = unknown;
    double mcse = unknown;
    /// Those of the first repetitions, where a figure shows their spread.
    std::vector<double> values{};
    /// The 95% interval of the mean.
    Interval interval{};
    /// The repetitions that gave a value.
    std::int64_t count = 0;

    /// How many rows of the scenario score better, each on the data sets that both scored.
    int beaten_by = 0;
    /// Of its mean and error in a table. By default, as many as the error needs.
    std::optional<int> decimals{};
    /// Of a metric of the user's.
    Better better = Better::neither;

    /// The other method's lead, of a difference.
    [[nodiscard]] Metric reversed() const {
      return {name, 0 - mean, mcse, {}, {0 - interval.upper, 0 - interval.lower}, count};
    }
  };

  using Curve = std::vector<CurvePoint>;

  struct Row {
    int scenario = 0;
    int method = 0;
    /// Those that were scored.
    int repetitions = 0;
    int failed = 0;
    std::vector<Metric> metrics{};
    Curve roc{};
    Curve precision_recall{};
    /// The share of true edges at each probability. Empty for a method without probabilities.
    Curve reliability{};
    /// Summaries of the chains under their column headings, such as {"median ESS", 640}. Empty for a method
    /// that does not sample.
    std::vector<Entry> convergence{};
    /// Marks the row as not converged, in words.
    std::string convergence_warning{};
    /// The time that a fit took. Only the table and the figure of timings show it, as it differs from run to
    /// run.
    Metric seconds{};
    Metric cpu_seconds{};
    /// Of a sampler's coefficients.
    Metric ess{};
    Metric ess_per_cpu_second{};
    /// "with the truth", "by itself" or nothing.
    std::string tuned{};
  };

  /// The paired difference `method` - `other` on the same data.
  struct Comparison {
    int scenario = 0;
    int method = 0;
    int other = 0;
    int pairs = 0;
    Metric difference{};
  };

  struct Failure {
    int scenario = 0;
    int method = 0;
    /// From 1.
    int repetition = 0;
    std::string message{};
    /// The command that replays it.
    std::string replay{};
  };

  struct Expectation {
    std::string claim;
    /// Such as "auc at least 0.9 where lambda = 50".
    std::string rule{};
    /// Such as "0.959 to 0.966 in 3 rows".
    std::string observed{};
    /// Empty while there is nothing to judge it by.
    std::optional<bool> held{};
    bool known_not_to_hold = false;
    /// Another seed could well turn the verdict.
    bool within_error = false;
  };

  std::string name;
  std::string description{};
  /// What holds for the whole study: seed, repetitions, sweeps, targets, version. No dates or timings.
  std::vector<Entry> design{};
  std::vector<Scenario> scenarios{};
  std::vector<Method> methods{};
  std::vector<Row> rows{};
  std::vector<Comparison> comparisons{};
  /// In a large grid, they are only those with each scenario's leader and those that a figure shows.
  bool has_all_comparisons = true;
  /// It may list only the first of them: the rows hold the counts.
  std::vector<Failure> failures{};
  std::vector<Expectation> expectations{};
  /// Fits, that is rows times repetitions. The run is partial while fewer have ended than were planned.
  std::int64_t fits_planned = 0;
  std::int64_t fits_ended = 0;
  /// Further remarks for the top of the page, such as which shard this is.
  std::vector<std::string> notices{};
  /// When a row gets a `convergence_warning`, in words.
  std::string convergence_limits{};
  /// Those of the [[table]] blocks.
  std::vector<Sheet> chosen_tables{};
  /// The parameter that holds each setting's `rate`.
  std::string rate_key{};
};

/// ROC and precision-recall curves with a panel per scenario, and the metrics along the grid.
std::vector<Figure> study_figures(const StudyReport& report);

/// For each scenario, the method setting with the best average precision; -1 if none has a value.
std::vector<int> leading_methods(const StudyReport& report);

/// A [[figure]] of results.
struct ResultFigure {
  /// "metric", "difference", "spread", "coverage", "time", "heatmap", "roc" or "precision-recall".
  std::string kind;
  std::string name{};
  std::string metric{};
  /// "method", "scenario" or a parameter that varies. Except in a heat map, also "factor" or a measure.
  std::string x = "method";
  /// For a difference, the method setting that is subtracted. Where it is not run, that of its name and
  /// `setting` from another block stands in.
  int versus = 0;
  /// A heat map's second axis.
  std::string y{};
  /// Positions of the rows to show; none for all.
  std::vector<int> rows{};
};

/// It has no panels if no row has a value to show.
Figure result_figure(const StudyReport& report, const ResultFigure& wanted);

/// Those of summary, comparisons, repetitions-needed, convergence, expectations and timings that have a row.
/// Then the chosen tables.
std::vector<Sheet> study_sheets(const StudyReport& report);

std::string study_page(const StudyReport& report, const std::vector<DrawnFigure>& figures,
                       const FileCheck& has_file = {});

}  // namespace tvnet
