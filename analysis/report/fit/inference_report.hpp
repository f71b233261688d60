#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "analysis/network/cell_sample.hpp"
#include "analysis/report/html/page.hpp"
#include "analysis/report/network/shown_inference.hpp"

namespace tvnet {

/// What an inference adds to a fit's report.
struct InferenceReport {
  /// Sentences that name times and genes: the edges at each time, the surest changes, and so on.
  std::vector<std::string> findings{};
  /// The modules, the changes, a pair over time and the hidden factors.
  std::vector<HtmlSection> sections{};
  /// For cells.js, replicates.js, modules.js and factors.js.
  nlohmann::json data{};
  CalledData network{};
};

InferenceReport inference_report(const ShownInference& shown, const std::optional<ShownCells>& cells);

}  // namespace tvnet
