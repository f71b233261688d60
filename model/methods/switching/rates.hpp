#pragma once

#include <array>
#include <functional>

#include "model/methods/switching/path_filter.hpp"

namespace tvnet {

/// What some paths say about the rates: how often each kind of step is expected to have been taken, and how
/// often the prior would have taken it from the same states.
class SwitchingCounts {
 public:
  /// A path that the filter has smoothed.
  void add(const PathFilter& filter);
  /// Pairs that screening left out count as off at every time. That is what pays for the selection.
  void add_off(const SwitchingPrior& prior, double pairs);
  SwitchingCounts& operator+=(const SwitchingCounts& other);

  /// The next rates of EM. Weak priors of their own hold them where there are few pairs.
  [[nodiscard]] SwitchingRates next_rates(const SwitchingPrior& prior) const;

 private:
  struct Tally {
    double taken = 0;
    double foreseen = 0;
  };
  /// In the order of `switching_rates`.
  std::array<Tally, 5> steps_{};
  std::array<double, slab_levels> levels_{};
};

/// Stochastic EM. `expect` gives the counts under the prior as it then is. The prior is left with the mean
/// rates of the later rounds.
void learn_rates(SwitchingPrior& prior, double pairs_per_target,
                 const std::function<SwitchingCounts()>& expect);

}  // namespace tvnet
