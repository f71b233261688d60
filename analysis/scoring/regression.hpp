#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/scoring/metric.hpp"
#include "analysis/scoring/uncertainty.hpp"

/// Whether a metric has become worse than in a baseline.
namespace tvnet {

/// The most that the chance may be of calling any metric worse when only the random numbers have changed.
inline constexpr double false_alarm_rate = 0.002;

/// One metric of one row in one run.
struct RunScores {
  MeanEstimate estimate{};
  /// By repetition, with NaN for one that has no value. Empty where only the summary is known.
  std::vector<double> values{};
};

/// How much worse a metric is now: lower, higher for an error, or further from its ideal value.
class Fall {
 public:
  /// With `same_data`, a repetition has the same data set on both sides.
  Fall(const Metric& metric, const RunScores& current, const RunScores& baseline, bool same_data);

  /// Negative for a gain. NaN if there is no current value.
  [[nodiscard]] double size() const;
  /// 0 if the comparison is not paired.
  [[nodiscard]] std::int64_t pairs() const { return paired_ ? paired_->count : 0; }
  /// Whether every pair has the same value on both sides.
  [[nodiscard]] bool reproduced() const { return paired_ && paired_->ties == paired_->count; }

  /// The upper end of its 95% interval, paired or not, whichever is lower: a larger fall is ruled out.
  [[nodiscard]] double at_most() const;
  /// About how many repetitions on each side would rule out this fall. 0 if none would.
  [[nodiscard]] std::int64_t repetitions_to_rule_out(double fall) const;

  /// The fall of the mean that `alarm` puts down to chance.
  [[nodiscard]] double allowance(double level) const;
  /// Why the metric is surely worse, or nothing. The tests that apply share `level`, the chance of a false
  /// alarm: those of the mean, unpaired and paired, of the signs of the pairs, and of the share of bad
  /// values.
  [[nodiscard]] std::string alarm(double level) const;

 private:
  [[nodiscard]] double level_of_each(double level) const;
  [[nodiscard]] double paired_allowance(double level) const;
  [[nodiscard]] std::string bad_share_alarm(double level) const;
  [[nodiscard]] std::string reversal_alarm() const;

  bool is_auc_ = false;
  /// Both sides are turned so that more is worse. The values are sorted from the worst.
  RunScores current_;
  RunScores baseline_;
  /// False where single values cannot be compared: one side lacks them, or they lie on both sides of an
  /// ideal.
  bool has_values_ = false;
  std::optional<MeanEstimate> paired_;
  std::int64_t worse_pairs_ = 0;
};

/// How far two means of independent runs of the same method may lie apart, but for the chance `level`.
///
/// It is Welch's bound, or Student's with the pooled variance if that is wider. Near the ceiling a small run
/// often misses the tail, and has both a good mean and a small variance, which Welch's bound takes at its
/// word.
double unpaired_allowance(const MeanEstimate& current, const MeanEstimate& baseline, double level);

}  // namespace tvnet
