// Highway includes this file once per instruction set.
#if defined(TVNET_SWITCHING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_SWITCHING_INL
#undef TVNET_SWITCHING_INL
#else
#define TVNET_SWITCHING_INL
#endif

#include <algorithm>

#include "model/kernels/lanes-inl.hpp"
#include "model/kernels/switching_kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

/// No state's likelihood at one time falls further below the best one's, which keeps products in range. The
/// prior's least likely detour through a time costs less.
inline constexpr float least_log_likelihood = -55;
inline constexpr float least_likelihood = 1e-24F;

HWY_INLINE Floats levels(const LevelRow& row, int first) { return load(row.data() + first); }
HWY_INLINE void set_levels(LevelRow& row, int first, Floats value) { store(value, row.data() + first); }

HWY_INLINE void set_all(StateRows& rows, float value) {
  rows.off = value;
  for (int k = 0; k < 2 * slab_levels; k += lanes)
    set_levels(rows.on[k / slab_levels], k % slab_levels, all(value));
}

// A time's work is one long chain of operations. The passes below are short enough for the processor to
// overlap those of several times.

/// Sets L to the logarithm of the likelihood of this time's own data, with the value integrated out, but for
/// the heights of the levels, which are left in the message.
HWY_INLINE void emit_logarithms(const SlabRows& slab, PathNode& node) {
  const Floats estimate = all(node.estimate);
  const Floats precision = all(node.precision);
  node.likelihood.off = -node.precision / 2 * (node.estimate * node.estimate);
  for (int k = 0; k < slab_levels; k += lanes) {
    const Floats spread = precision * levels(slab.variance, k);
    const Floats narrowing = reciprocal(all(1) + spread);
    const Floats curvature = precision * all(-0.5F) * narrowing;
    set_levels(node.pull, k, spread * narrowing);
    set_levels(node.message.on[0], k, hn::Sqrt(narrowing));
    set_levels(node.likelihood.on[0], k, curvature * square(estimate - levels(slab.value, k)));
    set_levels(node.likelihood.on[1], k, curvature * square(estimate + levels(slab.value, k)));
  }
}

HWY_INLINE void subtract_largest(StateRows& rows) {
  Floats top = all(rows.off);
  for (int k = 0; k < slab_levels; k += lanes)
    top = hn::Max(top, hn::Max(levels(rows.on[0], k), levels(rows.on[1], k)));
  top = hn::MaxOfLanes(df, top);
  rows.off = std::max(rows.off - hn::GetLane(top), least_log_likelihood);
  for (LevelRow& row : rows.on) {
    for (int k = 0; k < slab_levels; k += lanes)
      set_levels(row, k, hn::Max(levels(row, k) - top, all(least_log_likelihood)));
  }
}

HWY_INLINE void exponentiate(PathNode& node) {
  StateRows& rows = node.likelihood;
  rows.off = hn::GetLane(exp_of(all(rows.off)));
  for (LevelRow& row : rows.on) {
    for (int k = 0; k < slab_levels; k += lanes)
      set_levels(row, k, levels(node.message.on[0], k) * exp_of(levels(row, k)));
  }
}

HWY_INLINE void multiply(StateRows& rows, const StateRows& by) {
  rows.off *= by.off;
  for (int sign = 0; sign < 2; ++sign) {
    for (int k = 0; k < slab_levels; k += lanes)
      set_levels(rows.on[sign], k, levels(rows.on[sign], k) * levels(by.on[sign], k));
  }
}

/// Scales L so that L(off) + S+ + S- is 1.
HWY_INLINE void normalise(const SlabRows& slab, PathNode& node) {
  StateRows& rows = node.likelihood;
  for (int sign = 0; sign < 2; ++sign) {
    Floats sum = all(0);
    for (int k = 0; k < slab_levels; k += lanes)
      sum = hn::MulAdd(levels(slab.weight, k), levels(rows.on[sign], k), sum);
    node.slab_sum[sign] = total(sum);
  }
  const float scale = 1 / (rows.off + node.slab_sum[0] + node.slab_sum[1]);
  rows.off = std::max(rows.off * scale, least_likelihood);
  for (int sign = 0; sign < 2; ++sign) {
    node.slab_sum[sign] = std::max(node.slab_sum[sign] * scale, least_likelihood);
    for (int k = 0; k < slab_levels; k += lanes)
      set_levels(rows.on[sign], k, hn::Max(levels(rows.on[sign], k) * all(scale), all(least_likelihood)));
  }
}

HWY_INLINE void send_message(PathNode& node) {
  const SwitchStep& step = node.step;
  const StateRows& rows = node.likelihood;
  node.message.off = (1 - step.gain) * rows.off + step.gain * (node.slab_sum[0] + node.slab_sum[1]) / 2;
  for (int sign = 0; sign < 2; ++sign) {
    const float leaving =
        step.loss * rows.off + step.flip * node.slab_sum[1 - sign] + step.renew * node.slab_sum[sign];
    for (int k = 0; k < slab_levels; k += lanes)
      set_levels(node.message.on[sign], k,
                 hn::MulAdd(all(step.stay), levels(rows.on[sign], k), all(leaving)));
  }
}

inline void filter_path(const SlabRows& slab, PathNode* nodes, int times) {
  for (int t = 0; t < times; ++t) emit_logarithms(slab, nodes[t]);
  for (int t = 0; t < times; ++t) {
    nodes[t].has_children = false;
    subtract_largest(nodes[t].likelihood);
  }
  int ready = times;
  for (int t = times - 1; t >= 0; --t) {
    // Working ahead fills the waits of the chain from time to time.
    while (ready > 0 && (ready >= t || (nodes[t].parent >= 0 && ready > nodes[t].parent)))
      exponentiate(nodes[--ready]);
    normalise(slab, nodes[t]);
    send_message(nodes[t]);
    if (nodes[t].parent < 0) continue;
    PathNode& parent = nodes[nodes[t].parent];
    if (parent.has_children) normalise(slab, parent);
    multiply(parent.likelihood, nodes[t].message);
    parent.has_children = true;
  }
}

/// The posterior of one time, from that of its parent, which is null for a root.
HWY_INLINE void smooth_node(const SlabRows& slab, const StateRows* parent, PathNode& node, LevelRow& drawn) {
  const SwitchStep& step = node.step;
  // The parent's posterior over the message to it.
  const float from_off = (parent == nullptr ? 1 : parent->off) / node.message.off;
  std::array<float, 2> from_on{};
  for (int sign = 0; sign < 2; ++sign) {
    Floats sum = all(0);
    for (int k = 0; k < slab_levels; k += lanes) {
      const Floats ratio =
          parent == nullptr ? all(0) : levels(parent->on[sign], k) / levels(node.message.on[sign], k);
      set_levels(node.posterior.on[sign], k, ratio);
      sum = sum + ratio;
    }
    from_on[sign] = total(sum);
  }

  node.gained = from_off * step.gain * (node.slab_sum[0] + node.slab_sum[1]) / 2;
  node.lost = (from_on[0] + from_on[1]) * step.loss * node.likelihood.off;
  node.flipped = step.flip * (from_on[0] * node.slab_sum[1] + from_on[1] * node.slab_sum[0]);
  node.renewed = step.renew * (from_on[0] * node.slab_sum[0] + from_on[1] * node.slab_sum[1]);
  node.posterior.off = from_off * (1 - step.gain) * node.likelihood.off + node.lost;

  Floats on = all(0);
  Floats mean = all(0);
  for (int sign = 0; sign < 2; ++sign) {
    const float arriving =
        from_off * step.gain / 2 + step.flip * from_on[1 - sign] + step.renew * from_on[sign];
    for (int k = 0; k < slab_levels; k += lanes) {
      const Floats likelihood = levels(node.likelihood.on[sign], k);
      const Floats fresh = all(arriving) * levels(slab.weight, k) * likelihood;
      const Floats posterior =
          hn::MulAdd(all(step.stay) * levels(node.posterior.on[sign], k), likelihood, fresh);
      const Floats value = all(sign == 0 ? 1.F : -1.F) * levels(slab.value, k);
      const Floats pull = levels(node.pull, k);
      set_levels(node.posterior.on[sign], k, posterior);
      set_levels(drawn, k, levels(drawn, k) + fresh);
      on = on + posterior;
      mean = hn::MulAdd(posterior, hn::MulAdd(pull, all(node.estimate) - value, value), mean);
    }
  }
  node.on = total(on);
  node.mean = total(mean);
}

/// Multiplies the parent's `steady` by the chance that nothing changes in the step to this time or below it.
HWY_INLINE void pass_steadiness(const SlabRows& slab, const PathNode& node, StateRows& parent) {
  const SwitchStep& step = node.step;
  parent.off *= (1 - step.gain) * node.likelihood.off * node.steady.off / node.message.off;
  for (int sign = 0; sign < 2; ++sign) {
    const auto kept = [&](int k) HWY_ATTR {
      return levels(node.likelihood.on[sign], k) * levels(node.steady.on[sign], k);
    };
    Floats sum = all(0);
    for (int k = 0; k < slab_levels; k += lanes) sum = hn::MulAdd(levels(slab.weight, k), kept(k), sum);
    const Floats renewed = all(step.renew * total(sum));
    for (int k = 0; k < slab_levels; k += lanes) {
      const Floats chance = hn::MulAdd(all(step.stay), kept(k), renewed) / levels(node.message.on[sign], k);
      set_levels(parent.on[sign], k, hn::Max(levels(parent.on[sign], k) * chance, all(1e-9F)));
    }
  }
}

inline float smooth_path(const SlabRows& slab, PathNode* nodes, int times, LevelRow& drawn) {
  for (int t = 0; t < times; ++t) set_all(nodes[t].steady, 1);
  // The two passes run in opposite directions, and each fills the other's waits.
  for (int t = 0; t < times; ++t) {
    smooth_node(slab, nodes[t].parent < 0 ? nullptr : &nodes[nodes[t].parent].posterior, nodes[t], drawn);
    const PathNode& later = nodes[times - 1 - t];
    if (later.parent >= 0 && later.counted) pass_steadiness(slab, later, nodes[later.parent].steady);
  }
  float unchanged = 1;
  for (int t = times - 1; t >= 0; --t) {
    PathNode& node = nodes[t];
    node.on /= node.on + node.posterior.off;
    if (node.parent >= 0 && node.counted) continue;
    Floats sum = all(0);
    for (int sign = 0; sign < 2; ++sign) {
      for (int k = 0; k < slab_levels; k += lanes)
        sum = hn::MulAdd(levels(node.posterior.on[sign], k), levels(node.steady.on[sign], k), sum);
    }
    unchanged *= node.posterior.off * node.steady.off + total(sum);
  }
  return std::max(0.F, 1 - unchanged);
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
