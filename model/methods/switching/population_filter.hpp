#pragma once

#include <span>
#include <vector>

#include "model/methods/switching/path_filter.hpp"
#include "model/methods/switching/replicate_spread.hpp"

namespace tvnet {

/// The posterior of one target's paths in the population of replicates, a path at a time. It is a mixture of
/// filters over the levels of ReplicateSpread.
class PopulationFilter {
 public:
  struct Part {
    /// It has smoothed the path.
    const PathFilter* filter = nullptr;
    double share = 0;
  };

  /// The prior and the problem must outlive it.
  PopulationFilter(const SwitchingPrior& prior, const ReplicateSpread& spread, const TargetProblem& problem);

  /// `of_cells` holds the estimates of path j from all cells. The next three are then about that path.
  void judge(int j, const PathFilter& of_cells);
  [[nodiscard]] std::span<const Part> of_edges() const { return edges_.parts; }
  [[nodiscard]] std::span<const Part> of_changes() const { return paired_ ? changes_.parts : edges_.parts; }
  void draw(SwitchingPath& path, Rng& rng) const;

  /// As TargetEstimate::by_replicate, from the mean of the estimates that were judged.
  [[nodiscard]] std::vector<float> weights_by_replicate(int j, const Replicates& replicates) const;

 private:
  struct Mixture {
    std::vector<PathFilter> filters;
    std::vector<Part> parts;
  };

  void mix(int j, const PathFilter& of_cells, std::vector<float> SpreadFit::*precisions, Mixture& mixture);

  const TargetProblem* problem_;
  bool paired_;
  std::vector<std::vector<SpreadFit>> fits_;
  Mixture edges_;
  Mixture changes_;
  /// T x P, and for each path how often it was judged.
  Eigen::MatrixXd summed_estimates_;
  std::vector<int> judged_;
};

}  // namespace tvnet
