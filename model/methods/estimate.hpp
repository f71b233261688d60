#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tvnet {

/// The values that a method picked for itself, such as {"lambda", 43.1}. Those of an array are NAME[i].
using Chosen = std::vector<std::pair<std::string, double>>;

/// What is shown of them.
inline Chosen without_arrays(Chosen chosen) {
  std::erase_if(chosen, [](const auto& item) { return item.first.ends_with(']'); });
  return chosen;
}

/// What a method says about one target: a path over time for each of some predictors. A column is empty if
/// the method does not offer it, and otherwise holds predictor after predictor, each with its T values. A
/// predictor that is not listed has 0 in every column.
struct TargetEstimate {
  int target = 0;
  /// Ascending, and never the target.
  std::vector<int> predictors{};
  /// The signed strength: the coefficient on the standardised scale, for a method that estimates one.
  std::vector<float> weight{};
  /// Larger means more likely an edge. Where it is empty, the absolute weight is the score.
  std::vector<float> score{};
  /// The ends of the weight's 90% interval.
  std::vector<float> lower{};
  std::vector<float> upper{};
  /// That the edge exists at that time.
  std::vector<float> probability{};
  /// That it switches on, switches off or changes sign in the step to that time from its parent.
  std::vector<float> gain{};
  std::vector<float> loss{};
  std::vector<float> flip{};
  /// That it does one of those in any step. It is the same at every time.
  std::vector<float> change{};
  /// With replicates, for the predictors that may have an edge: the weight in each of Replicates::blocks by
  /// itself, and NaN where a block does not show both genes.
  std::map<int, std::vector<float>> by_replicate{};

  [[nodiscard]] float score_at(std::size_t entry) const {
    return score.empty() ? std::abs(weight[entry]) : score[entry];
  }
  /// The position of a predictor, if it is listed.
  [[nodiscard]] std::optional<std::size_t> find(int predictor) const;

  bool operator==(const TargetEstimate&) const = default;
};

struct EstimateColumn {
  std::string_view name;
  std::vector<float> TargetEstimate::*values;
};

inline constexpr std::array<EstimateColumn, 9> estimate_columns{
    {{"weight", &TargetEstimate::weight},
     {"score", &TargetEstimate::score},
     {"q05", &TargetEstimate::lower},
     {"q95", &TargetEstimate::upper},
     {"probability", &TargetEstimate::probability},
     {"gain", &TargetEstimate::gain},
     {"loss", &TargetEstimate::loss},
     {"flip", &TargetEstimate::flip},
     {"change", &TargetEstimate::change}}};

/// The one form of an estimated network. Scoring, networks, tables and pages all read it.
struct Estimate {
  int nodes = 0;
  int time_points = 0;
  /// One per fitted target, in any order.
  std::vector<TargetEstimate> rows{};
  /// False if the weights are something else, such as correlations, or there are none.
  bool weights_are_coefficients = true;
  /// The only nodes that could be predictors, ascending. Empty if all could.
  std::vector<int> regulators{};
  Chosen chosen{};

  /// For each node, its row, or null if it was no target. Valid while `rows` is not changed.
  [[nodiscard]] std::vector<const TargetEstimate*> rows_by_node() const;
  /// Whether any row has values in that column.
  [[nodiscard]] bool offers(std::vector<float> TargetEstimate::*column) const;
  /// The T values of the predictor at position j in a column that is not empty.
  [[nodiscard]] std::span<const float> path(const std::vector<float>& column, std::size_t j) const {
    return std::span(column).subspan(j * time_points, time_points);
  }
};

/// The largest absolute value of a path; 0 if it is empty.
float peak_of(std::span<const float> path);

/// The row, in every column, without the paths whose weights all lie within `floor` of 0. That saves memory,
/// and changes no edge of a `min` or `max` network whose threshold is at least `floor`. The row needs
/// weights.
TargetEstimate without_weak_paths(const TargetEstimate& row, double floor);

/// How a pair's two regressions become one answer at each time. `min` and `max` take all columns from the
/// direction with the smaller or the larger score, and `mean` averages each column. So under `min`, the rule
/// of Kolar et al. and of the paper, |weight| > phi exactly when both coefficients exceed phi.
///
/// A direction that screening left out counts as 0. One that was never tried, since its gene is no target or
/// the other gene no regulator, has no say in `mean` and `max`.
enum class Symmetrize : std::uint8_t { none, min, mean, max };

/// In the order of the enumerators.
inline const std::vector<std::string> symmetrize_names{"none", "min", "mean", "max"};
/// Throws InputError for another name.
Symmetrize symmetrize_rule(std::string_view name);

/// The two directions of a pair of nodes. Valid while the estimate's rows are not changed.
class PairEstimate {
 public:
  /// `by_node` is the estimate's `rows_by_node()`. The order of the two nodes does not matter.
  PairEstimate(const Estimate& estimate, std::span<const TargetEstimate* const> by_node, int node, int other);

  [[nodiscard]] bool listed_by_both() const { return low_.first && high_.first; }
  /// Appends the pair's T values of one column. `rule` is not `none`. A tie goes to the lower node's row.
  void append(Symmetrize rule, std::vector<float> TargetEstimate::*column, std::vector<float>& values) const;

 private:
  /// A path in a row, or zeros if the row does not list it.
  struct Direction {
    const TargetEstimate* row = nullptr;
    /// Where its values start in the row's columns.
    std::optional<std::size_t> first{};
    bool tried = false;

    [[nodiscard]] float value(std::vector<float> TargetEstimate::*column, int t) const {
      return first ? (row->*column)[*first + t] : 0;
    }
    [[nodiscard]] float score(int t) const { return first ? row->score_at(*first + t) : 0; }
  };

  /// The value of one direction, where the rule takes no mean.
  [[nodiscard]] float chosen(Symmetrize rule, std::vector<float> TargetEstimate::*column, int t) const;

  int times_;
  Direction low_;
  Direction high_;
};

/// Gives both rows of each pair of targets the same values. Paths from nodes that are no targets stay.
Estimate symmetrized(Estimate estimate, Symmetrize rule);

}  // namespace tvnet
