#include <cmath>
#include <limits>
#include <span>

#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {
namespace {

/// `Read` takes the part of the input that `Part` names, which a method without probabilities lacks.
template <auto Part, typename Read>
Metric metric_of_calls(const char* name, const char* label, Better better, Read /*read*/,
                       ValueRange range = unit_range) {
  return {.name = name,
          .label = label,
          .better = better,
          .range = range,
          .needs_probabilities = true,
          .compute = [](const MetricInput& input) {
            return input.*Part ? static_cast<double>(Read()(*(input.*Part)))
                               : std::numeric_limits<double>::quiet_NaN();
          }};
}

double f1_of_calls(const CallCounts& calls) {
  if (calls.truths == 0) return std::numeric_limits<double>::quiet_NaN();
  return 2 * static_cast<double>(calls.right) / static_cast<double>(calls.called + calls.truths);
}

/// The first bin is left out: it holds nearly all pairs of a sparse network, and would hide the others.
double calibration_error(const Reliability& bins) {
  double gaps = 0;
  double items = 0;
  for (const ReliabilityBin& bin : std::span(bins).subspan(1)) {
    gaps += std::abs(bin.expected - bin.edges);
    items += bin.items;
  }
  return items > 0 ? gaps / items : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

// What a method with probabilities calls at the stated rate, and how well those probabilities are calibrated.
// A false share is best at the stated rate or below it, and a method that calls nothing has none.
std::vector<Metric> call_metrics() {
  using enum Better;
  constexpr auto edges = &MetricInput::edges;
  constexpr auto changes = &MetricInput::changes;
  return {
      metric_of_calls<edges>("false_share", "False share of called edges", neither,
                             [](const EdgeScores& scores) { return scores.calls.false_share(); }),
      metric_of_calls<edges>("recall", "Recall of called edges", higher,
                             [](const EdgeScores& scores) { return scores.calls.recall(); }),
      metric_of_calls<edges>("called_f1", "F1 of called edges", higher,
                             [](const EdgeScores& scores) { return f1_of_calls(scores.calls); }),
      metric_of_calls<edges>(
          "called_pairs", "Pairs called", neither, [](const EdgeScores& scores) { return scores.pairs; },
          nonnegative_range),
      metric_of_calls<changes>("change_false_share", "False share of called changes", neither,
                               [](const CallCounts& calls) { return calls.false_share(); }),
      metric_of_calls<changes>("change_recall", "Recall of called changes", higher,
                               [](const CallCounts& calls) { return calls.recall(); }),
      metric_of_calls<changes>(
          "called_changes", "Changes called", neither, [](const CallCounts& calls) { return calls.called; },
          nonnegative_range),
      metric_of_calls<edges>("branch_recall", "Branch edges called on their branch", higher,
                             [](const EdgeScores& scores) { return scores.own_branch.recall(); }),
      metric_of_calls<edges>("branch_leak", "Branch edges called on a sister", lower,
                             [](const EdgeScores& scores) { return scores.sister_branch.recall(); }),
      metric_of_calls<edges>("brier", "Brier score", lower,
                             [](const EdgeScores& scores) { return scores.brier; }),
      metric_of_calls<edges>("calibration_error", "Calibration error", lower,
                             [](const EdgeScores& scores) { return calibration_error(scores.reliability); }),
  };
}

}  // namespace tvnet
