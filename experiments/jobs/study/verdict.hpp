#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// An expectation set against the rows of one reading.
struct ReadingVerdict {
  /// Those of the expectation's `readings`.
  std::vector<Value> values;
  std::optional<bool> held{};
  bool within_error = false;
  /// The range of the rows' means or leads.
  double lowest = std::numeric_limits<double>::quiet_NaN();
  double highest = std::numeric_limits<double>::quiet_NaN();
};

/// An expectation set against the results.
struct ClaimVerdict {
  Expectation expectation;
  /// "auc at least 0.9 where lambda = 50"
  std::string rule{};
  /// "0.959 ± 0.002 to 0.966 ± 0.002 in 3 rows"
  std::string observed{};
  /// Empty if no row breaks the bounds but some row has no value.
  std::optional<bool> held{};
  /// The rows that break the bounds or have no value, each with its value.
  std::vector<std::string> exceptions{};
  /// The rows whose 95% interval has a bound inside it, each with its value.
  std::vector<std::string> doubts{};
  /// Empty unless the expectation has `readings`.
  std::vector<ReadingVerdict> readings{};

  /// "held", "not held", "not held, as known", "held, though marked as known to fail" or "no value".
  [[nodiscard]] std::string outcome() const;
  /// Whether `check` lets it pass.
  [[nodiscard]] bool acceptable() const { return held.has_value() && (*held || expectation.known_to_fail); }
};

/// One per expectation of the design.
std::vector<ClaimVerdict> judge_expectations(const Design& design, const StudySummary& summary);

}  // namespace tvnet
