#pragma once

#include <array>
#include <functional>

#include "model/methods/switching/path_filter.hpp"
#include "model/methods/switching/population_filter.hpp"

namespace tvnet {

/// What some paths say about the rates: how often each kind of step is expected to have been taken, and how
/// often the prior would have taken it from the same states.
class SwitchingCounts {
 public:
  /// A path that the filter has smoothed.
  void add(const PathFilter& filter);
  /// One that it has judged.
  void add(const PopulationFilter& population);
  /// Pairs that screening left out count as off at every time. That is what pays for the selection.
  void add_off(const SwitchingPrior& prior, double pairs);
  SwitchingCounts& operator+=(const SwitchingCounts& other);

  /// The next rates of EM, `stride` times as far from the prior's in their logarithms. Weak priors of their
  /// own hold them where there are few pairs.
  [[nodiscard]] SwitchingRates next_rates(const SwitchingPrior& prior, double stride) const;

 private:
  struct Tally {
    double taken = 0;
    double foreseen = 0;
  };
  void add_edges(const PathFilter& filter, double share);
  void add_changes(const PathFilter& filter, double share);

  /// In the order of `switching_rates`.
  std::array<Tally, 5> steps_{};
  std::array<double, slab_levels> levels_{};
};

struct LearningPlan {
  int rounds = 0;
  /// The last ones.
  int averaged_rounds = 0;
  double stride = 1;
};

inline constexpr LearningPlan full_learning{80, 32, 1};
/// EM creeps, above all for the slab, so fewer rounds need longer steps. From a stride of 2 on, a rate that
/// the data fix well would swing for ever.
inline constexpr LearningPlan quick_learning{28, 12, 1.8};

/// Stochastic EM. `expect` gives the counts under the prior as it then is. The prior is left with the mean
/// rates of the later rounds.
void learn_rates(SwitchingPrior& prior, double pairs_per_target, const LearningPlan& plan,
                 const std::function<SwitchingCounts()>& expect);

}  // namespace tvnet
