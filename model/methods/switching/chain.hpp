#pragma once

#include <functional>
#include <vector>

#include "model/data/group_correlations.hpp"
#include "model/methods/switching/group_noise.hpp"
#include "model/methods/switching/path_filter.hpp"

namespace tvnet {

/// One Markov chain on a regression under the switching prior. A sweep draws each group's noise precision,
/// then each path whole given the others, and then offers look-alike predictors to swap their paths.
class SwitchingChain {
 public:
  /// Is shown a path's smoothed posterior given all else, and the path that was then drawn from it.
  using Visitor = std::function<void(int j, const PathFilter& filter, const SwitchingPath& path)>;

  /// Starts with every edge off. `odds` is each predictor's prior evidence. The data and the prior must
  /// outlive the chain.
  SwitchingChain(const GroupCorrelations& data, const SwitchingPrior& prior, std::vector<double> odds,
                 const Key& key);

  /// Sweeps, and learns which paths are nearly always off. From then on those are visited in one sweep of
  /// `idle_period`. That schedule no longer depends on the state, so the chain keeps its posterior.
  void burn_in(int sweeps);
  /// From now on every sweep visits every path.
  void wake_all() { activity_.assign(activity_.size(), 1); }
  void sweep(const Visitor& visitor = {});

  [[nodiscard]] const std::vector<SwitchingPath>& paths() const { return paths_; }
  [[nodiscard]] const GroupNoise& noise() const { return noise_; }
  /// Also takes in a change of the data's response.
  void restart(std::vector<SwitchingPath> paths, GroupNoise noise);

  static constexpr int idle_period = 8;

 private:
  struct LookAlikes {
    int first = 0;
    int second = 0;
    /// That of their correlation.
    int sign = 1;
  };

  void find_look_alikes();
  void update_noise();
  void update_path(int j, const Visitor& visitor);
  void offer_swap(const LookAlikes& pair);
  /// Makes `proposal_` path j.
  void accept_proposal(int j, bool ever_on);

  PathFilter filter_;
  Rng rng_;
  const GroupCorrelations* data_;
  const SwitchingPrior* prior_;
  std::vector<double> odds_;
  /// Strongest first, so that the first sweep starts from the likeliest edges.
  std::vector<int> order_;
  std::vector<LookAlikes> look_alikes_;
  std::vector<SwitchingPath> paths_;
  SwitchingPath proposal_;
  std::vector<bool> ever_on_;
  /// The diagonals of xx, T x P, so that a path's lie side by side.
  Eigen::MatrixXd own_squares_;
  /// xy - xx b: each predictor's product with the residual, P x T.
  Eigen::MatrixXd residual_;
  GroupNoise noise_;
  /// The mean squared residual of each group.
  std::vector<double> squares_;
  /// A fading maximum of each path's chance to be on. It changes only during burn-in.
  std::vector<double> activity_;
  bool burning_in_ = false;
  int sweeps_ = 0;
};

}  // namespace tvnet
