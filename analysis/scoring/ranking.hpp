#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tvnet {

/// How many positives and negatives score at least some threshold.
struct RankStep {
  std::int64_t positives = 0;
  std::int64_t negatives = 0;
};

/// One step per distinct score, from the highest down, so that tied scores move together. The last step holds
/// the totals. To add items that share the lowest score (such as unlisted edges), append one step.
using Ranking = std::vector<RankStep>;

/// `positive` is non-zero for a true edge. Throws std::invalid_argument if a score is NaN or the sizes
/// differ. `zeros` counts further items that score 0.
Ranking rank_scores(std::span<const float> scores, std::span<const std::uint8_t> positive,
                    RankStep zeros = {});
Ranking rank_scores(std::span<const double> scores, std::span<const std::uint8_t> positive);

/// The exact area under the ROC curve: P(a positive outscores a negative) + P(they tie) / 2.
/// NaN without a positive or without a negative.
double roc_area(const Ranking& ranking);

/// The area up to a false-positive rate above 0, on McClish's scale: 0.5 for the diagonal, and 1 at best. It
/// is `roc_area` at a rate of 1, and NaN where that is.
double partial_roc_area(const Ranking& ranking, double max_fpr);

/// The sum over steps of (gain in recall) x (precision after the step). A constant score gets the share of
/// positives, where the trapezoid rule would reward it. NaN without a positive.
double average_precision(const Ranking& ranking);

/// The share of positives among the K highest scores, K being the number of positives. A tie across place K
/// counts in proportion, which is the mean over all ways to break it. NaN without a positive.
double early_precision(const Ranking& ranking);

/// The highest harmonic mean of precision and recall after any step. NaN without a positive.
double best_f1(const Ranking& ranking);

/// Curves are sampled at 0, 0.01, ..., 1.
inline constexpr int curve_points = 101;
constexpr double curve_position(int point) { return static_cast<double>(point) / (curve_points - 1); }

/// The true-positive rate at each false-positive rate: linear across a tie, and the top of a vertical
/// stretch. Empty where `roc_area` is NaN.
std::vector<float> roc_curve(const Ranking& ranking);

/// The precision of the first step that reaches each recall (above 0, for recall 0): the staircase whose area
/// is the average precision. Empty without a positive.
std::vector<float> precision_recall_curve(const Ranking& ranking);

}  // namespace tvnet
