#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/parameter.hpp"

namespace tvnet {

/// A parameter under its TOML key, which is also its column in the result tables.
struct Field {
  std::string key;
  Value value;
  bool is_default = false;
  /// As Parameter::listed_if_set. It is not stored.
  bool listed_if_set = false;
};
using FieldList = std::vector<Field>;

/// One entry of a `where` table.
struct Condition {
  std::string key;
  std::vector<Value> any_of;
};
using Filter = std::vector<Condition>;

/// An [[expect]] block.
struct Expectation {
  std::string claim{};
  Filter where{};
  /// When not empty, the bounds are on the lead over these rows.
  Filter versus{};
  std::string metric{};
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  bool best = false;
  bool known_to_fail = false;
  /// By how many standard errors the bounds must be cleared.
  double errors = 0;
  /// Parameters that the claim leaves open. It is also judged under each combination of their values.
  std::vector<std::string> readings{};
};

/// A study with every default and grid resolved, as plain data. It is all that tables, reports and checks
/// need beside the results, and it is kept in the store and the manifest. Positions count from 0.
struct Design {
  /// An `id` is a hash of all that the entry adds to a result, so it never depends on a name or a position.
  struct Scenario {
    std::string id;
    FieldList fields;
    /// Above 0 where it has fewer than the study: for want of replicates, or as its target error is reached.
    int repetitions = 0;
    /// The data file of each repetition, where a pattern matches them.
    std::vector<std::string> files{};
    /// That of its block, if it has one.
    std::string label{};
  };

  /// One point of a [[method]]'s grid.
  struct Method {
    std::string id;
    std::string name;
    /// What tells it from the other points, such as "lambda=20, k=1". Empty without an axis.
    std::string setting;
    FieldList fields;
    /// With `select`, the whole grid is one setting. These are its points, and `winners` has the position of
    /// the one that each scenario's pilots chose, once they have ended.
    std::vector<Method> candidates{};
    std::map<int, int> winners{};
    /// Shown in place of its name, if it has one.
    std::string label{};
    /// Where the study lists several rates, each point is a setting for each of them, with the same id.
    std::optional<double> fdr{};
  };

  /// A [[metric]] block.
  struct OwnMetric {
    std::string id;
    std::string name;
    /// Its command or function, as the tables show one.
    std::string code;
    bool lower_is_better = false;
  };

  struct Row {
    int scenario = 0;
    int method = 0;
  };

  struct Panel {
    std::string title;
    Filter where;
  };

  struct Illustration {
    std::string kind;
    FieldList fields;
    /// Of a difference between rows: each row's rival, as in an expectation.
    Filter versus{};
    /// Of ROC curves that are not drawn by scenario.
    std::vector<Panel> panels{};
    /// The rows that it shows.
    Filter where{};
    /// The labels, limits and size that its block sets.
    FieldList look{};
  };

  struct Table {
    std::string name;
    Filter where{};
    /// None for those of the summary.
    std::vector<std::string> metrics{};
    std::optional<int> digits{};
  };

  std::string name;
  std::string title;
  std::string description;
  std::int64_t seed = 1;
  int repetitions = 0;
  /// By metric. With any, a scenario takes only as many repetitions as these errors need.
  std::map<std::string, double> target_mcse;
  /// Of a study that an earlier release stored. It stopped at the first standard error within the target.
  bool stops_on_bare_error = false;
  /// The metrics to report, auc and ap first.
  std::vector<std::string> metrics;
  std::vector<Scenario> scenarios;
  std::vector<Method> methods;
  /// By scenario, then by method.
  std::vector<Row> rows;
  std::vector<Expectation> expectations;
  std::vector<Illustration> illustrations;
  std::vector<Table> tables;
  /// The numeric parameters that some method chooses for itself.
  std::vector<std::string> chosen;
  /// The false discovery rate at which metrics call edges and changes, if the study states one.
  std::optional<double> fdr;
  /// The false-positive rate at which the partial AUC ends, if the study states one.
  std::optional<double> max_fpr{};
  /// Scenarios share their random numbers.
  bool paired = false;
  std::vector<OwnMetric> own_metrics{};
  /// Where the study lists several rates, the key of the field that holds a setting's: "fdr", unless a
  /// parameter of the user's has that name.
  std::string rate_key{};
};

inline constexpr std::string_view dropout_measure = "dropout_rate";
/// The value of a key that `select` chooses.
inline constexpr std::string_view selected_word = "selected";
inline constexpr std::string_view chosen_prefix = "chosen_";

/// What each repetition yields a number for: the metrics, then dropout_rate, then each chosen_KEY.
std::vector<std::string> measures(const Design& design);

bool has_tuned_method(const Design& design);
/// The row's method, or the winner of its grid if it has one.
const Design::Method& fitted_setting(const Design& design, const Design::Row& row);

/// The rate at which a setting's calls are made.
double stated_rate(const Design& design, int method);

int scenario_repetitions(const Design& design, int scenario);
/// The repetitions of all rows together.
std::int64_t planned_fits(const Design& design);

/// Whether the method samples and some metric needs its posterior intervals.
bool wants_intervals(const Design& design, int method);

FieldList fields_of(const Settings& settings);

/// Removes the fields that are `listed_if_set` and that no scenario or method sets.
void drop_unset_fields(Design& design);
/// Null if there is none.
const Field* find_field(const FieldList& fields, std::string_view key);

/// Each key that some scenario, or some method, has, in order of first appearance.
std::vector<std::string> scenario_keys(const Design& design);
std::vector<std::string> method_keys(const Design& design);
/// Those whose value differs between scenarios.
std::vector<std::string> varying_scenario_keys(const Design& design);

/// `key` is "scenario", "method" or a parameter. Not set if the row has no such parameter.
Value row_value(const Design& design, const Design::Row& row, std::string_view key);

/// The positions of a scenario's rows.
std::vector<int> rows_of_scenario(const Design& design, int scenario);

/// "full (lambda=20)"
std::string describe(const Design::Method& method);
/// "full (lambda=20) in scenario 2 (noise_sd=0.2)"
std::string describe(const Design& design, const Design::Row& row);

}  // namespace tvnet
