#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/network/network.hpp"
#include "analysis/report/figures/figure.hpp"
#include "analysis/report/fit/inference_report.hpp"
#include "analysis/tables/table.hpp"
#include "model/base/message.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {

/// The most targets whose coefficients a report draws, and the most paths that it draws for each.
inline constexpr int max_reported_targets = 250;
inline constexpr int max_reported_paths = 20;
/// The floor for `without_weak_paths` on the rows of `FitReport::medians`. The report draws no weaker edge.
inline constexpr double reported_network_floor = 0.02;

struct ReportedTarget {
  std::string name{};
  /// How many predictors the regression had.
  int predictors = 0;
  /// Its rows of the table of coefficients: predictor after predictor, each at every time.
  Table coefficients{};
};

struct ReportedGroup {
  std::string label{};
  int cells = 0;
};

/// Rows of a name and its value, shown as they are.
using ReportedFacts = std::vector<std::pair<std::string, std::string>>;

/// All that a fit's report.html is drawn from. All text is plain text.
struct FitReport {
  /// The data's name, such as its file name.
  std::string title{};
  ReportedFacts settings{};
  std::vector<ReportedGroup> groups{};
  /// What the reader should act on, such as chains that have not converged.
  std::vector<std::string> warnings{};
  /// What the reader should know, such as cells that were left out or tables that are limited.
  std::vector<std::string> notes{};
  /// The report says that it is partial when fewer targets are done than planned.
  int targets_done = 0;
  int targets_planned = 0;
  /// The first `max_reported_targets` are drawn, so put those that the user named first.
  std::vector<ReportedTarget> targets{};
  /// The agreement with the refit on half of the cells. Empty without that refit.
  ReportedFacts stability{};
  /// False for a method without diagnostics or posterior spread.
  bool has_draws = true;
  /// The names of the nodes of `medians`.
  std::vector<std::string> genes{};
  /// Every finished target, for the network at each time.
  Estimate medians{};
  /// What was found and what the controls say, a sentence each. They open the report.
  std::vector<std::string> findings{};
  /// Its called edges are then drawn in place of those of `medians`.
  std::optional<InferenceReport> called{};
  std::vector<DrawnFigure> figures{};
  /// The file name of the network's own page, if it lies beside the report.
  std::string network_page{};
  /// For the options that the page's own text names.
  Spelling spelling = Spelling::flags;
};

/// The whole of report.html: one file that works offline.
std::string fit_report_html(const FitReport& report);

}  // namespace tvnet
