#include "analysis/network/controls.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>

#include "analysis/network/listed_pairs.hpp"
#include "model/data/group_correlations.hpp"

namespace tvnet {
namespace {

std::unique_ptr<const ResampledData> control_data(const PipelineInput& input, Control control,
                                                  Context& context) {
  if (control == Control::given_factors) return nullptr;
  if (control == Control::shuffled)
    return std::make_unique<ResampledData>(input.data, input.streams.key.with("order of the cells"), context);
  const auto halves = random_halves(input.data.groups, input.streams.key.with("halves of the cells"));
  return std::make_unique<ResampledData>(input.data, halves[control == Control::first_half ? 0 : 1], context);
}

Pipeline control_pipeline(MethodSpec spec, PipelineInput input, const ResampledData* data, Control control,
                          const Context& context) {
  // The user has had the notes on preparing these data already.
  Context silent = context.without_notes();
  input.context = &silent;
  if (data != nullptr) input.data = data->view();
  if (control == Control::given_factors) spec.settings.set("remove_factors", std::string("auto"));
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
  constexpr std::array<std::string_view, 4> names{"shuffled", "first half", "second half", "given factors"};
  return names[static_cast<std::size_t>(control)];
}

bool can_be_halved(const TimeGroups& groups) { return std::ranges::max(groups.sizes) >= 8; }

ControlPipeline::ControlPipeline(MethodSpec spec, const PipelineInput& input, Control control,
                                 Context& context)
    : data_(control_data(input, control, context)),
      pipeline_(control_pipeline(std::move(spec), input, data_.get(), control, context)) {}

std::vector<float> ControlPipeline::correlation_scores(const TargetEstimate& row) const {
  if (row.predictors.empty()) return {};
  const GroupCorrelations data =
      pipeline_.input().data.correlations(row.target, row.predictors, Spreads::own);
  std::vector<float> scores;
  for (int j = 0; j < data.predictors(); ++j) {
    for (int t = 0; t < data.times(); ++t) {
      const double root = std::sqrt(std::max(data.degrees[t] - 1, 0.0));
      scores.push_back(static_cast<float>(std::atanh(std::clamp(data.xy(j, t), -0.9999, 0.9999)) * root));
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

Survivors count_survivors(const Estimate& given, double fdr, std::span<EdgeCall> edges,
                          std::span<const ChangeCall> changes) {
  const std::set<GenePair> pairs = called_pairs(edges);
  if (given.rows.empty()) {
    for (EdgeCall& edge : edges) edge.given_factors = edge.probability;
    return {std::ssize(pairs), std::ssize(changes)};
  }
  const std::vector<const TargetEstimate*> by_node = given.rows_by_node();
  for (EdgeCall& edge : edges) {
    edge.given_factors = pair_means(PairEstimate(given, by_node, edge.gene1, edge.gene2),
                                    &TargetEstimate::probability)[edge.time];
  }
  std::set<GenePair> changing;
  for (const ChangeCall& change : call_changes(given, fdr)) changing.emplace(change.gene1, change.gene2);
  return {std::ranges::count_if(called_pairs(call_edges(given, fdr)),
                                [&](const GenePair& pair) { return pairs.contains(pair); }),
          std::ranges::count_if(changes, [&](const ChangeCall& change) {
            return changing.contains({change.gene1, change.gene2});
          })};
}

}  // namespace tvnet
