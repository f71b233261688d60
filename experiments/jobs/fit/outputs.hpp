#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/network/inference.hpp"
#include "analysis/network/shuffled_control.hpp"
#include "analysis/report/fit/fit_report.hpp"
#include "analysis/tables/table.hpp"
#include "experiments/jobs/fit/records/agreement.hpp"
#include "experiments/jobs/fit/records/convergence_tally.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "experiments/jobs/network/network.hpp"
#include "model/base/message.hpp"

namespace tvnet {

/// What one pass over a fit's records found, for the terminal, the manifest, the report and the packages.
struct FitOutputs {
  /// Requested targets that have their refit on half of the cells.
  int refitted = 0;
  /// Each a target and the reason.
  std::vector<std::pair<std::string, std::string>> failures;
  ConvergenceTally convergence;
  Agreement agreement;
  /// For a method with probabilities, unless this is a shard: the whole network at the fit's rate.
  std::optional<NetworkResult> network;
  /// For one without, once `shuffle` is done.
  std::optional<ShuffledControl> shuffled;
  Remarks remarks;
  /// It lacks the title and the remarks, which `report_page` adds.
  FitReport report;

  [[nodiscard]] const Inference* inference() const { return network ? &network->calls->inference : nullptr; }
};

/// The second step of `fit` and `infer`. It reads each record once, and gives the sink the targets' rows.
FitOutputs fit_outputs(const FitResults& results, const TableSink& sink, int threads);

/// The whole of report.html. `title` names the data.
std::string report_page(const FitResults& results, FitOutputs& outputs, std::string title, Spelling spelling);

}  // namespace tvnet
