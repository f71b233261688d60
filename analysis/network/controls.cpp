#include "analysis/network/controls.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>

#include "analysis/network/calls.hpp"
#include "model/data/regression.hpp"

namespace tvnet {
namespace {

ResampledData control_data(const PipelineInput& input, Control control) {
  if (control == Control::shuffled) return {input.data, input.streams.key.with("order of the cells")};
  const auto halves = random_halves(input.data.groups, input.streams.key.with("halves of the cells"));
  return {input.data, halves[control == Control::first_half ? 0 : 1]};
}

Pipeline control_pipeline(const MethodSpec& spec, PipelineInput input, const DataView& data,
                          Control control) {
  // The user has had the notes on preparing these data already.
  Context silent({.threads = input.context == nullptr ? 1 : input.context->threads()});
  input.context = &silent;
  input.data = data;
  input.streams.key = input.streams.key.with("control", control_name(control));
  return {spec, std::move(input)};
}

/// For each pair that the half calls, whether the other half confirms it.
std::map<GenePair, bool> confirmations(const HalfEstimate& half, double fdr) {
  const Estimate& estimate = half.estimate;
  const std::vector<const TargetEstimate*> by_node = half.elsewhere.rows_by_node();
  const auto score_in = [&](int target, int predictor, int t) -> std::optional<float> {
    const TargetEstimate* row = by_node[target];
    if (row == nullptr) return std::nullopt;
    const auto j = row->find(predictor);
    if (!j) return std::nullopt;
    return estimate.path(row->weight, *j)[t];
  };
  std::map<GenePair, std::pair<double, int>> sums;
  for (const EdgeCall& call : call_edges(estimate, fdr)) {
    std::optional<float> score = score_in(call.gene1, call.gene2, call.time);
    if (!score) score = score_in(call.gene2, call.gene1, call.time);
    auto& [sum, times] = sums[{call.gene1, call.gene2}];
    sum += std::copysign(1.0, call.weight) * score.value_or(0);
    ++times;
  }
  constexpr double one_sided_five_percent = 1.6448536;
  std::map<GenePair, bool> confirmed;
  for (const auto& [pair, sum] : sums)
    confirmed[pair] = sum.first / std::sqrt(sum.second) > one_sided_five_percent;
  return confirmed;
}

}  // namespace

std::string_view control_name(Control control) {
  constexpr std::array<std::string_view, 3> names{"shuffled", "first half", "second half"};
  return names[static_cast<std::size_t>(control)];
}

bool can_be_halved(const TimeGroups& groups) { return std::ranges::max(groups.sizes) >= 8; }

ControlPipeline::ControlPipeline(const MethodSpec& spec, const PipelineInput& input, Control control)
    : data_(control_data(input, control)), pipeline_(control_pipeline(spec, input, data_.view(), control)) {}

std::vector<float> ControlPipeline::correlation_scores(const TargetEstimate& row) const {
  if (row.predictors.empty()) return {};
  const PreparedData& data = pipeline_.input().data;
  const Regression sums = data.regressions().build(row.target, row.predictors);
  const int times = sums.time_points();
  std::vector<float> scores(row.predictors.size() * times);
  for (int t = 0; t < times; ++t) {
    const double n = sums.groups.sizes[t];
    const double degrees = n - 3 - data.spent_degrees()[t];
    if (degrees < 1) continue;
    // What rounding leaves of a constant gene's squares is no variance.
    const auto centred = [n](double squares, double sum) {
      const double left = squares - sum * sum / n;
      return left > 1e-9 * squares ? left : 0;
    };
    const double yy = centred(sums.yy[t], sums.y_sum[t]);
    for (int j = 0; j < sums.predictors(); ++j) {
      const double xx = centred(sums.gram[t](j, j), sums.x_sum(j, t));
      if (xx * yy <= 0) continue;
      const double r = (sums.xy(j, t) - sums.x_sum(j, t) * sums.y_sum[t] / n) / std::sqrt(xx * yy);
      scores[j * times + t] =
          static_cast<float>(std::atanh(std::clamp(r, -0.9999, 0.9999)) * std::sqrt(degrees));
    }
  }
  return scores;
}

Controls count_controls(const ControlEstimates& estimates, double fdr) {
  Controls controls{std::ssize(called_pairs(call_edges(estimates.shuffled, fdr))),
                    std::ssize(call_changes(estimates.shuffled, fdr))};
  controls.modules = estimates.modules;
  if (estimates.halves.empty()) return controls;
  const std::array called{confirmations(estimates.halves[0], fdr), confirmations(estimates.halves[1], fdr)};
  HalfAgreement& agreement = controls.halves.emplace();
  for (std::size_t half = 0; half < called.size(); ++half) {
    agreement.pairs[half] = std::ssize(called[half]);
    agreement.confirmed[half] =
        std::ranges::count_if(called[half], [](const auto& pair) { return pair.second; });
  }
  agreement.called_in_both =
      std::ranges::count_if(called[0], [&](const auto& pair) { return called[1].contains(pair.first); });
  return controls;
}

}  // namespace tvnet
