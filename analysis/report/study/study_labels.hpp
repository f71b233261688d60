#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/report/study/study_report.hpp"

namespace tvnet {

/// The share of true values that an interval should cover.
inline constexpr double interval_level = 0.9;

using ReportEntries = std::vector<StudyReport::Entry>;

/// "Not set" if the key is absent.
const Value& entry_value(const ReportEntries& entries, std::string_view key);

/// All keys of the lists, in the order in which they first come.
std::vector<std::string> entry_keys(const std::vector<const ReportEntries*>& lists);

/// A key as a figure shows it, in the paper's notation where it has one.
std::string key_label(std::string_view key);

/// A metric's name as an axis or a heading shows it.
std::string metric_label(const std::string& name);

/// NaN if the row has no such metric.
StudyReport::Metric row_metric(const StudyReport::Row& row, const std::string& name);

/// "0.964 ± 0.003", with enough decimals for the error not to read as 0; "NA" without a mean. Equal values
/// get their interval too.
std::string mean_and_error(const StudyReport::Metric& metric);

/// Higher for a better value. NaN for a measure that has no better side, such as a chosen lambda.
double merit(const StudyReport::Metric& metric);

/// Names scenarios and method settings by what sets them apart.
class StudyLabels {
 public:
  explicit StudyLabels(const StudyReport& report);

  /// The keys that differ between scenarios.
  [[nodiscard]] const std::vector<std::string>& scenario_keys() const { return scenario_keys_; }
  /// The keys that differ between the settings that share this one's name.
  [[nodiscard]] const std::vector<std::string>& method_keys(int method) const { return method_keys_[method]; }

  /// "noise SD = 0.1, ω = 2". Empty if there is one scenario.
  [[nodiscard]] std::string scenario(int scenario, std::string_view left_out = {}) const;
  /// "full, λ = 20". Once one method has several lambdas, all that have one say which.
  [[nodiscard]] std::string method(int method, std::string_view left_out = {}) const;
  /// An empty series with that label. Its colour is that of the method's name. Its shade follows the
  /// parameter with the most numbers, and its variant the others.
  [[nodiscard]] Series series(int method, Mark mark, std::string_view left_out = {}) const;

 private:
  const StudyReport* report_;
  std::vector<std::string> scenario_keys_;
  std::vector<std::vector<std::string>> method_keys_;
  bool lambda_varies_ = false;
};

}  // namespace tvnet
