#pragma once

#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/replicates.hpp"
#include "model/methods/estimate.hpp"
#include "model/methods/switching/target_problem.hpp"

/// Replicates differ, so their cells are no independent evidence about the population. Replicate r has at
/// time t the coefficient
///
///     b_t + u_r + e_rt,     u_r ~ N(0, lasting²),  e_rt ~ N(0, passing²),
///
/// where b is the population's path. A few replicates say little of one pair's two spreads. So these take one
/// of a few levels, whose chances are learnt over all pairs of about that strength, and an answer is summed
/// over the levels.
///
/// At each level, generalised least squares gives an estimate of b with a covariance C between times, since
/// u_r is in all of them. The filter takes independent estimates, so each claim gets the variances that are
/// right for it:
///
/// - An edge gets the sums of C's rows. A replicate's own edge then counts once, however many times show it.
/// - A change gets C's diagonal, less what a time shares with its neighbours. That compares within
/// replicates.
namespace tvnet {

/// What one level of spread makes of one pair.
struct SpreadFit {
  /// Of the level's chance times the restricted likelihood of the departures.
  double log_weight = 0;
  /// For each time: what is added to the estimate of all cells, and its precision for either claim.
  std::vector<float> shift{};
  std::vector<float> of_edge{};
  std::vector<float> of_change{};
  /// The inverse of C, and the logarithm of its determinant. It is empty where C is diagonal.
  Eigen::MatrixXf information{};
  double log_determinant = 0;
};

class ReplicateSpread {
 public:
  ReplicateSpread(const Replicates& replicates, const TimeGroups& groups);

  /// Whether some replicate is at two times of one lineage. Otherwise both claims have the same variances.
  [[nodiscard]] bool is_paired() const { return paired_; }

  /// By EM on the departures, which do not depend on b. Returns the chances, for `adopt`.
  [[nodiscard]] Chosen learn(std::span<const TargetProblem> problems, Context& context) const;
  void adopt(const Chosen& chosen);

  /// The levels that predictor j may have.
  [[nodiscard]] std::vector<SpreadFit> fits(const Departures& departures, int j) const;

 private:
  struct Level {
    double lasting_variance = 0;
    double passing_variance = 0;
  };

  /// Without the level's chance.
  [[nodiscard]] SpreadFit fit(const Departures& departures, int j, const Level& level) const;
  void set_precisions(const Eigen::MatrixXf& covariance, std::span<const double> of_cells,
                      SpreadFit& fit) const;

  std::vector<ReplicateBlock> blocks_;
  std::vector<int> parents_;
  /// The blocks that share a u.
  std::vector<std::vector<int>> units_;
  bool paired_ = false;
  std::vector<Level> levels_;
  /// For each class of strength, one for every level.
  std::vector<double> chances_;
};

}  // namespace tvnet
