#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/network/expression.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {

std::string pack_expression(const Expression& expression);
Expression unpack_expression(std::string_view bytes);

std::string pack_chosen(const Chosen& chosen);
Chosen unpack_chosen(std::string_view bytes);

/// All that is stored of one target in a control.
struct ControlFit {
  TargetEstimate estimate;
  /// For a half: the row's `correlation_scores` in the other half.
  std::vector<float> elsewhere{};
};

std::string pack_control_fit(const ControlFit& fit);
ControlFit unpack_control_fit(std::string_view bytes);

std::string pack_target_fit(const TargetFit& fit);
TargetFit unpack_target_fit(std::string_view bytes);

}  // namespace tvnet
