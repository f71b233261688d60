#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "model/base/random.hpp"
#include "model/data/time_groups.hpp"
#include "model/kernels/switching_kernel.hpp"

/// The prior "switching", which is tvnet's own and not the paper's. An edge is off, and its coefficient
/// exactly 0, or it is on at a level with a sign. The state is a Markov chain from each time to its children.
/// Levels are spaced evenly in log size, and a coefficient is normal around its level with half their spacing
/// as its standard deviation, so values are continuous however many cells there are. New levels come from the
/// slab, a normal distribution of log size: it vanishes at 0, where an edge could not be told from none.
namespace tvnet {

/// What the data set, for all pairs at once. Rates are chances in a step of the mean length.
struct SwitchingRates {
  double first_on = 0.05;
  double gain = 0.01;
  double loss = 0.08;
  double flip = 0.005;
  double renew = 0.1;
  /// The slab's median, and the standard deviation of its logarithm.
  double slab_size = 0.25;
  double slab_spread = 0.5;
};

struct NamedRate {
  std::string_view name;
  double SwitchingRates::*value;
};

inline constexpr std::array<NamedRate, 7> switching_rates{{{"first_on", &SwitchingRates::first_on},
                                                           {"gain", &SwitchingRates::gain},
                                                           {"loss", &SwitchingRates::loss},
                                                           {"flip", &SwitchingRates::flip},
                                                           {"renew", &SwitchingRates::renew},
                                                           {"slab_size", &SwitchingRates::slab_size},
                                                           {"slab_spread", &SwitchingRates::slab_spread}}};

/// 0 is off; k and -k are level k - 1 with either sign.
using EdgeState = int;

/// A path's state and value at each time.
struct SwitchingPath {
  explicit SwitchingPath(int times) : states(times), values(times) {}

  std::vector<EdgeState> states;
  std::vector<double> values;
};

class SwitchingPrior {
 public:
  /// Levels run from the smallest size that this many samples can tell from 0 up to `largest`.
  SwitchingPrior(const TimeGroups& groups, bool uneven_time, double largest);

  void set_rates(const SwitchingRates& rates);
  [[nodiscard]] const SwitchingRates& rates() const { return rates_; }
  [[nodiscard]] const SlabRows& slab() const { return slab_; }
  [[nodiscard]] int times() const { return static_cast<int>(parents_.size()); }
  [[nodiscard]] int parent(int t) const { return parents_[t]; }

  /// Whether a step counts as a change only if the data say something on both sides of it. Otherwise the
  /// prior alone can have a pair change, before its gene comes on or after it goes off.
  bool counts_seen_steps_only = false;

  /// `odds` is a pair's prior evidence: it multiplies the odds that the edge comes on.
  [[nodiscard]] SwitchStep step(int t, double odds) const {
    SwitchStep step = steps_[t];
    if (odds != 1) step.gain = with_odds(step.gain, odds);
    return step;
  }
  /// Of the states alone.
  [[nodiscard]] double log_probability(const SwitchingPath& path, double odds) const;
  [[nodiscard]] SwitchingPath draw(double odds, Rng& rng) const;

 private:
  static float with_odds(float chance, double odds);
  [[nodiscard]] double transition(const SwitchStep& step, EdgeState from, EdgeState to) const;

  std::vector<int> parents_;
  /// The length of the step to each time, over the mean length.
  std::vector<double> gaps_;
  SwitchingRates rates_;
  SlabRows slab_{};
  std::vector<SwitchStep> steps_;
};

}  // namespace tvnet
