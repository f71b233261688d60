#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "analysis/report/html/page.hpp"
#include "analysis/report/network/shown_inference.hpp"

namespace tvnet {

/// The modules' changes, their charts and their genes. It has no markup without modules.
HtmlSection module_section(const ShownInference& shown);

/// For modules.js: each one's name, and its level and coherence at each time and in each replicate.
nlohmann::json module_charts(const ShownInference& shown);

/// Names the largest. There must be one.
std::string modules_in_words(const ShownInference& shown);

}  // namespace tvnet
