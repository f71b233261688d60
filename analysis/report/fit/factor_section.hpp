#pragma once

#include <nlohmann/json.hpp>

#include "analysis/report/html/page.hpp"
#include "analysis/report/network/shown_inference.hpp"

namespace tvnet {

/// The hidden factors with their leading genes. It has no markup if there is none.
HtmlSection factor_section(const ShownInference& shown);

/// For factors.js: how the cells' scores on each factor are spread.
nlohmann::json factor_histograms(const Inference& inference);

}  // namespace tvnet
