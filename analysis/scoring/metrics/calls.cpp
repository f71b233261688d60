#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {
namespace {

/// `Read` takes the part of the input that `Part` names, which a method without calls lacks.
template <auto Part, typename Read>
Metric metric_of_calls(Metric metric, Read /*read*/) {
  metric.needs_probabilities = true;
  metric.compute = [](const MetricInput& input) {
    return input.*Part ? static_cast<double>(Read()(*(input.*Part)))
                       : std::numeric_limits<double>::quiet_NaN();
  };
  return metric;
}

template <typename Read>
Metric of_edge_calls(Metric metric, Read read) {
  metric.takes_selection = true;
  return metric_of_calls<&MetricInput::edges>(std::move(metric), read);
}

/// 0 if nothing or everything is called.
double matthews_coefficient(const EdgeScores& scores) {
  const auto all = static_cast<double>(scores.items);
  const auto called = static_cast<double>(scores.calls.called);
  const auto truths = static_cast<double>(scores.calls.truths);
  if (truths == 0 || truths == all) return std::numeric_limits<double>::quiet_NaN();
  if (called == 0 || called == all) return 0;
  return (static_cast<double>(scores.calls.right) * all - called * truths) /
         std::sqrt(called * (all - called) * truths * (all - truths));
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

// What a method calls, by its probabilities at the stated rate or by its own selection, and how well those
// probabilities are calibrated. A false share is best at the stated rate or below it.
std::vector<Metric> call_metrics() {
  using enum Better;
  return {
      of_edge_calls({"false_share", "False share of called edges",
                     "the share of the calls that are no edge, and 0 if there is no call; its mean is the "
                     "false discovery rate",
                     neither},
                    [](const EdgeScores& scores) { return scores.calls.false_share(); }),
      of_edge_calls(
          {"recall", "Recall of called edges", "the share of the true edges that are called", higher},
          [](const EdgeScores& scores) { return scores.calls.recall(); }),
      of_edge_calls(
          {"called_f1", "F1 of called edges", "the harmonic mean of the calls' precision and recall", higher},
          [](const EdgeScores& scores) { return f1_of_calls(scores.calls); }),
      of_edge_calls({"called_pairs", "Pairs called", "the number of pairs that are called at some time",
                     neither, nonnegative_range},
                    [](const EdgeScores& scores) { return scores.pairs; }),
      metric_of_calls<&MetricInput::changes>(
          {"change_false_share", "False share of called changes",
           "the share of the pairs called as changing that never switch on, off or in sign", neither},
          [](const CallCounts& calls) { return calls.false_share(); }),
      metric_of_calls<&MetricInput::changes>(
          {"change_recall", "Recall of called changes",
           "the share of the pairs that switch on, off or in sign that are called as changing", higher},
          [](const CallCounts& calls) { return calls.recall(); }),
      metric_of_calls<&MetricInput::changes>(
          {"called_changes", "Changes called", "the number of pairs that are called as changing", neither,
           nonnegative_range},
          [](const CallCounts& calls) { return calls.called; }),
      of_edge_calls(
          {"branch_recall", "Branch edges called on their branch",
           "the share of calls in the groups that have an edge which a group of their generation lacks",
           higher},
          [](const EdgeScores& scores) { return scores.own_branch.recall(); }),
      of_edge_calls(
          {"branch_leak", "Branch edges called on a sister",
           "the share of calls in the groups that lack an edge which a group of their generation has", lower},
          [](const EdgeScores& scores) { return scores.sister_branch.recall(); }),
      metric_of_calls<&MetricInput::edges>(
          {"brier", "Brier score", "the mean squared difference between an edge's probability and the truth",
           lower},
          [](const EdgeScores& scores) { return scores.brier; }),
      metric_of_calls<&MetricInput::edges>(
          {"calibration_error", "Calibration error",
           "the mean gap between probability and share of true edges, over the bins of width 0.1 above 0.1, "
           "weighted by their size",
           lower},
          [](const EdgeScores& scores) { return calibration_error(scores.reliability); }),
      of_edge_calls(
          {"mcc",
           "Matthews correlation",
           "the correlation between the calls and the truth (Matthews, 1975), and 0 if there is no call",
           higher,
           {-1, 1}},
          [](const EdgeScores& scores) { return matthews_coefficient(scores); }),
  };
}

}  // namespace tvnet
