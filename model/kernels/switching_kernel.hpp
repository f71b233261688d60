#pragma once

#include <array>

#include "model/kernels/aligned.hpp"

/// Exact inference for one path of the switching prior, which is a hidden Markov chain on a tree of times.
/// Its state is "off", or one of 16 levels with a sign. Levels lie in vector lanes.
///
/// The upward pass leaves, for each time, L(k): the likelihood of the data at and below that time given state
/// k, up to a factor. With S+ and S- the sums of slab(k) L(k) over each sign, the message to the parent is
///
///     M(off) = (1 - gain) L(off) + gain (S+ + S-) / 2
///     M(+k)  = loss L(off) + flip S- + renew S+ + stay L(+k)
///
/// and given the parent's state k' and all the data, state k has probability A(k', k) L(k) / M(k').
namespace tvnet {

inline constexpr int slab_levels = max_lanes;

struct alignas(max_lanes * sizeof(float)) LevelRow : std::array<float, slab_levels> {};

/// The chances in the step to a time from its parent. A root's parent is off.
struct SwitchStep {
  float gain = 0;
  /// What an edge that is on does: it goes, takes a new level of the other or the same sign, or stays.
  float loss = 0;
  float flip = 0;
  float renew = 0;
  float stay = 0;
};

/// A level is a normal distribution of values.
struct SlabRows {
  LevelRow value;
  LevelRow variance;
  /// They add up to 1.
  LevelRow weight;
};

/// Numbers for each state. Index 0 is the positive sign.
struct StateRows {
  std::array<LevelRow, 2> on;
  float off = 0;
};

/// One time of one path.
struct PathNode {
  // Given by the caller.
  int parent = -1;
  SwitchStep step;
  /// What the data say: the log likelihood of a value b is -precision (b - estimate)^2 / 2. It may be flat.
  float estimate = 0;
  float precision = 0;
  /// Whether a change in the step to this time counts towards what `smooth` returns.
  bool counted = true;

  // Left by `filter`. L is scaled so that L(off) + S+ + S- is 1.
  StateRows likelihood;
  StateRows message;
  /// How far the value's posterior mean moves from each level to the estimate, from 0 to 1.
  LevelRow pull{};
  std::array<float, 2> slab_sum{};
  bool has_children = false;

  // Left by `smooth`.
  StateRows posterior;
  /// That nothing changes below this time, given its state.
  StateRows steady;
  float on = 0;
  float mean = 0;
  /// That the step to this time was of that kind.
  float gained = 0;
  float lost = 0;
  float flipped = 0;
  float renewed = 0;
};

struct SwitchingKernels {
  /// A parent comes before its children.
  void (*filter)(const SlabRows& slab, PathNode* nodes, int times) = nullptr;
  /// Follows `filter`. Adds to `drawn` how often each level is expected to have been drawn from the slab, and
  /// returns the probability that the path switches on, off or in sign anywhere.
  float (*smooth)(const SlabRows& slab, PathNode* nodes, int times, LevelRow& drawn) = nullptr;
};

const SwitchingKernels& switching_kernels();

}  // namespace tvnet
