#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <array>
#include "analysis/diagnostics/convergence.hpp"
#include "analysis/scoring/call_scores.hpp"
#include "experiments/engine/records/records.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "model/base/key.hpp"

namespace tvnet {

/// Of these, the first of `metrics()`, the first repetitions also hold half_NAME: the mean score of the two
/// halves of the draws.
inline constexpr std::array<std::string_view, 2> halved_metrics{"auc", "ap"};
inline constexpr std::string_view half_prefix = "half_";
/// 53 bits of a hash of the data, where they are the user's own.
inline constexpr std::string_view data_hash_name = "data_hash";

/// What the store keeps of one method setting in one repetition.
struct RepetitionResult {
  /// Every metric, the dropout rate and the chosen values. They go by name, as their list may grow.
  std::vector<std::string> names;
  std::vector<double> values;
  std::vector<float> roc;
  std::vector<float> precision_recall;
  /// Of a few coefficients, in the first repetitions only.
  std::vector<Convergence> convergence;
  /// The time that the fit took.
  double seconds = 0;
  /// About the data of an outside generator, which only this repetition has seen.
  std::vector<std::string> warnings;
  /// About this fit, a sentence each. Those of one kind differ only in numbers, and from their first quote
  /// on.
  std::vector<std::string> fit_warnings;
  /// A packed DataPreview, in the first repetition of the first scenarios.
  std::string preview;

  /// NaN in results that were stored without. The rate is `ess` over the CPU seconds per target.
  double cpu_seconds = std::numeric_limits<double>::quiet_NaN();
  double ess_per_cpu_second = std::numeric_limits<double>::quiet_NaN();

  void add(std::string name, double value);
  /// Takes in its values and warnings.
  void add(const RepetitionResult& own_metric);
  /// The bins are kept among the named values.
  void add_reliability(const Reliability& bins);
  [[nodiscard]] std::optional<Reliability> reliability() const;
  /// NaN if there is none of that name.
  [[nodiscard]] double value(std::string_view name) const;
};

std::string pack_result(const RepetitionResult& result);
RepetitionResult unpack_result(std::string_view bytes);

/// Covers all that a row's results depend on: seed, scenario, targets, method, sweeps, the stated rate and
/// whether intervals were computed. `result_key` adds the repetition, from 1, and names one result in the
/// store.
Key row_key(const Design& design, const Design::Row& row);
inline Key result_key(const Key& row, int repetition) { return row.with("repetition", repetition); }

/// A metric of the user's has records of its own, so that it can be added or edited without the others.
inline Key own_metric_key(const Key& row, const Design::OwnMetric& metric) {
  return row.with("metric", metric.id);
}

/// One row in one repetition, with the user's metrics.
struct StoredResult {
  /// The message, if the fit or one of those metrics failed.
  std::optional<std::string> failure{};
  RepetitionResult result{};
};

/// Empty if some part has not ended, and none has failed.
std::optional<StoredResult> stored_result(const Records& records, const Design& design, const Key& row,
                                          int repetition);
/// Empty for a failure too.
std::optional<RepetitionResult> scored_result(const Records& records, const Design& design, const Key& row,
                                              int repetition);

}  // namespace tvnet
