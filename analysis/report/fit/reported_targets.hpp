#pragma once

#include <nlohmann/json.hpp>

#include "analysis/report/fit/fit_report.hpp"

namespace tvnet {

inline constexpr int max_reported_paths = 20;

/// For paths.js, the strongest paths of up to 2,500 targets, and of down to 250 past five times. After an
/// inference, the genes of its changes and of its surest pairs come first.
nlohmann::json reported_targets(const FitReport& report);

}  // namespace tvnet
