#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "analysis/report/fit/inference_report.hpp"
#include "analysis/report/html/file_check.hpp"
#include "analysis/report/network/time_names.hpp"
#include "analysis/tables/table.hpp"
#include "model/base/message.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {

/// The floor for `without_weak_paths` on the rows of `FitReport::medians`. The report draws no weaker edge.
inline constexpr double reported_network_floor = 0.02;

/// Rows of a name and its value, shown as they are.
using ReportedFacts = std::vector<std::pair<std::string, std::string>>;

/// All that a fit's report.html is drawn from. All text is plain text.
struct FitReport {
  /// The data's name, such as its file name.
  std::string title{};
  ReportedFacts settings{};
  TimeNames times{};
  /// What the reader should act on, such as chains that have not converged.
  std::vector<std::string> warnings{};
  /// What the reader should know, such as cells that were left out or tables that are limited.
  std::vector<std::string> notes{};
  /// The report says that it is partial when fewer targets are done than planned.
  int targets_done = 0;
  int targets_planned = 0;
  /// The fitted genes that have coefficients. Not all may be drawn, so put those that the user named first.
  std::vector<int> targets{};
  /// A target's rows of the table of coefficients: predictor after predictor, each at every time.
  std::function<Table(int gene)> coefficients_of{};
  std::vector<std::string> unconverged{};
  /// Each a target and the reason.
  ReportedFacts failures{};
  /// The agreement with the refit on half of the cells. Empty without that refit.
  ReportedFacts stability{};
  /// False for a method without diagnostics or posterior spread.
  bool has_draws = true;
  /// False where an edge is a plain correlation, which allows for no other gene.
  bool has_direct_edges = true;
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
  FileCheck has_file{};
  /// For the options that the page's own text names.
  Spelling spelling = Spelling::flags;
};

/// The whole of report.html: one file that works offline.
std::string fit_report_html(const FitReport& report);

}  // namespace tvnet
