#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/toml_tree.hpp"

namespace tvnet {

/// The [[metric]] of that name, or the one whose named numbers it may be among: NAME_KEY. Null if none.
const Design::OwnMetric* find_own_metric(const Design& design, std::string_view name);

/// A built-in metric, or one of the user's, which has no bounds and nothing to `compute`.
std::optional<Metric> study_metric(const Design& design, const std::string& name);

/// The metrics that a key may name. Which numbers a user's code gives is known only once it has run, so any
/// that it might give and that stands in `given` is among them. That may be null.
std::vector<std::string> metric_choices(const Design& design, const TomlNode* given);
/// Those, and each chosen_KEY.
std::vector<std::string> measure_choices(const Design& design, const TomlNode* given);

/// Makes the study report a metric or a chosen value that something names. Any other name is passed over.
void report_metric(const std::string& name, Design& design);

/// Whether some method is a user's command or function.
bool has_outside_method(const Design& design);

}  // namespace tvnet
