#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/report/study/study_report.hpp"

namespace tvnet {

using Keys = std::vector<std::string>;
using ReportEntries = std::vector<StudyReport::Entry>;

/// "Not set" if the key is absent.
const Value& entry_value(const ReportEntries& entries, std::string_view key);

/// All keys of the lists, in the order in which they first come.
std::vector<std::string> entry_keys(const std::vector<const ReportEntries*>& lists);

/// A key as a figure shows it, in the paper's notation where it has one.
std::string key_label(std::string_view key);

/// A value as a figure shows it: a list of equal numbers is "8 × 25".
std::string value_label(const Value& value);

/// "λ = 20, k = 5", of those keys that are set.
std::string settings_text(const ReportEntries& entries, const Keys& keys);

/// With a comma between them, unless one is empty.
std::string joined_labels(const std::string& first, const std::string& second);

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
  [[nodiscard]] const std::vector<std::string>& method_keys(int method) const { return family(method).keys; }

  [[nodiscard]] bool is_varying(const std::string& key) const;
  /// How many numbers the key takes among the settings that share this one's name.
  [[nodiscard]] std::size_t numbers(int method, const std::string& key) const;

  /// Whether the scenarios are departures from one baseline, each in few of the keys.
  [[nodiscard]] bool varies_one_factor() const { return varies_one_factor_; }
  /// For a caption, " The baseline has …", if scenarios are named by how they depart from it.
  [[nodiscard]] std::string baseline_note() const;

  /// "noise SD = 0.1, ω = 2", or its block's label and what varies there. Empty for a lone scenario without
  /// one.
  [[nodiscard]] std::string scenario(int scenario) const { return shared_title({scenario}, {}); }
  /// The same for scenarios that differ only in `left_out`.
  [[nodiscard]] std::string shared_title(const std::vector<int>& scenarios, const Keys& left_out) const;
  /// By its parameters alone.
  [[nodiscard]] std::string scenario_settings(int scenario, const Keys& left_out) const;
  /// Its place on the axis of a parameter, or on that of "scenario".
  [[nodiscard]] std::string scenario_tick(int scenario, const std::string& key) const;

  /// "full, λ = 20". Once one method has several lambdas, all that have one say which.
  [[nodiscard]] std::string method(int method, const Keys& left_out = {}) const;
  /// The parameter of the method with the most numbers. Empty if none has any.
  [[nodiscard]] std::string shaded_key(int method, const Keys& left_out) const;
  /// An empty series with that label. Its colour is that of the method's name. Its shade follows the
  /// `shaded_key`, and its variant the other parameters, and that one too if it has more than two values.
  [[nodiscard]] Series series(int method, const Keys& left_out = {}) const;

 private:
  /// The settings that share a name.
  struct Family {
    std::vector<const ReportEntries*> settings{};
    /// The values of each key that differs.
    std::map<std::string, std::set<Value>> values{};
    Keys keys{};
  };

  void find_baseline();
  [[nodiscard]] const Family& family(int method) const { return families_[family_of_[method]]; }

  const StudyReport* report_;
  Keys scenario_keys_;
  /// For each label of [[data]], the keys that differ under it.
  std::map<std::string, Keys> label_keys_;
  bool varies_one_factor_ = false;
  /// Empty unless scenarios are named by it.
  ReportEntries baseline_;
  std::vector<Family> families_;
  std::vector<int> family_of_;
  bool lambda_varies_ = false;
};

}  // namespace tvnet
