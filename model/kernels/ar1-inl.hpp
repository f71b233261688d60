// Highway includes this file once per instruction set.
#if defined(TVNET_AR1_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_AR1_INL
#undef TVNET_AR1_INL
#else
#define TVNET_AR1_INL
#endif

#include "model/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

/// The row of u for step t.
HWY_INLINE float* step_row(const Ar1Rows& ar1, int t) {
  return ar1.step_u + (ar1.gaps == nullptr ? 0 : t * ar1.width);
}

/// Sums of (b_t+1 - b_t)^2 and (b_t+1 + b_t)^2 over some steps.
struct StepSums {
  Floats differences;
  Floats sums;

  /// What the steps add to 4 q, if they share one u.
  [[nodiscard]] HWY_INLINE Floats at(Floats u) const { return hn::MulAdd(sums, u, differences / u); }
};

HWY_INLINE StepSums step_sums(const float* paths, int width, int first, int end) {
  StepSums result{all(0), all(0)};
  for (int t = first; t < end; ++t) {
    const Floats before = load(paths + t * width);
    const Floats after = load(paths + (t + 1) * width);
    result.differences += square(after - before);
    result.sums += square(after + before);
  }
  return result;
}

inline void ar1_norms(const Ar1Rows& ar1, const float* paths, float* norms) {
  const int steps = ar1.time_points - 1;
  const int sharing_u = ar1.gaps == nullptr ? steps : 1;
  for (int j = 0; j < ar1.width; j += lanes) {
    Floats four_q = all(2) * (square(load(paths + j)) + square(load(paths + steps * ar1.width + j)));
    for (int t = 0; t < steps; t += sharing_u) {
      four_q += step_sums(paths + j, ar1.width, t, t + sharing_u).at(load(step_row(ar1, t) + j));
    }
    store(all(0.5F) * hn::Sqrt(four_q), norms + j);
  }
}

inline void ar1_precision(const Ar1Rows& ar1, const float* precision, float* level, float* step) {
  const int steps = ar1.time_points - 1;
  for (int j = 0; j < ar1.width; j += lanes) {
    const Floats half = all(0.5F) * load(precision + j);
    Floats from_before = half;
    Floats share = half;
    Floats weight = half;
    for (int t = 0; t < steps; ++t) {
      if (t == 0 || ar1.gaps != nullptr) {
        const Floats u = load(step_row(ar1, t) + j);
        share = half * u;
        weight = half * (all(1) - u) * (all(1) + u) / (u + u);
      }
      store(from_before + share, level + t * ar1.width + j);
      store(weight, step + t * ar1.width + j);
      from_before = share;
    }
    store(from_before + half, level + steps * ar1.width + j);
  }
}

/// -log rho.
HWY_INLINE Floats decay_rate(Floats u) { return hn::Log1p(df, (u + u) / hn::Max(all(1) - u, all(1e-8F))); }

/// The u of rho^gap.
HWY_INLINE Floats u_after_gap(Floats decay, float gap) {
  const Floats rho_minus_one = hn::Expm1(df, hn::Max(decay * all(-gap), all(-80)));
  return hn::Max(hn::Neg(rho_minus_one) / (all(2) + rho_minus_one), all(1e-14F));
}

/// Up to constants: the prior of log u, and log(1 - rho^2), which one step adds to log det R.
HWY_INLINE Floats log_rho_prior(Floats u, Floats log_step_determinant, float k) {
  return hn::NegMulAdd(all(2 * k), u / (all(1) + u), log_step_determinant);
}
HWY_INLINE Floats log_step_determinant(Floats u, Floats log_u) {
  return hn::NegMulAdd(all(2), centred_log1p(u), log_u);
}

HWY_INLINE Floats log_path_density(Floats log_determinant, Floats four_q, Floats precision) {
  return hn::MulAdd(all(-0.125F) * precision, four_q, all(-0.5F) * log_determinant);
}

/// The conditional density of log u.
struct EvenRhoDensity {
  StepSums sums;
  Floats precision;
  Floats steps;
  float k;

  HWY_INLINE Floats operator()(Floats log_u) const {
    const Floats u = exp_of(log_u);
    const Floats per_step = log_step_determinant(u, log_u);
    return log_rho_prior(u, per_step, k) + log_path_density(steps * per_step, sums.at(u), precision);
  }
};

struct UnevenRhoDensity {
  const RhoUpdate* update;
  int j;

  HWY_NOINLINE Floats operator()(Floats log_u) const {
    const Ar1Rows& ar1 = update->ar1;
    const Floats u = exp_of(log_u);
    const Floats decay = decay_rate(u);
    Floats log_determinant = all(0);
    Floats four_q = all(0);
    for (int t = 0; t + 1 < ar1.time_points; ++t) {
      const Floats step_u = u_after_gap(decay, ar1.gaps[t]);
      log_determinant += log_of(step_u / square(all(1) + step_u));
      four_q += step_sums(update->paths + j, ar1.width, t, t + 1).at(step_u);
    }
    return log_rho_prior(u, log_step_determinant(u, log_u), update->k) +
           log_path_density(log_determinant, four_q, load(update->precision + j));
  }
};

/// A slice step with a wide window mixes as well as an over-relaxed one.
inline void update_rho(const RhoUpdate& update) {
  const Ar1Rows& ar1 = update.ar1;
  const int steps = ar1.time_points - 1;
  // The conditional's standard deviation is about sqrt(2 / T); a window far wider than that gave the longest
  // moves in four tries.
  const Floats window = all(25) / hn::Sqrt(all(static_cast<float>(ar1.time_points + 1)));
  for (int j = 0; j < update.predictors; j += lanes) {
    Floats log_u = load(update.log_u + j);
    if (ar1.gaps == nullptr) {
      const EvenRhoDensity density{step_sums(update.paths + j, ar1.width, 0, steps),
                                   load(update.precision + j), all(static_cast<float>(steps)), update.k};
      log_u = slice_step(log_u, window, min_log_u, 0, update.uniforms + j, ar1.width, density);
    } else {
      log_u = slice_step(log_u, window, min_log_u, 0, update.uniforms + j, ar1.width,
                         UnevenRhoDensity{&update, j});
    }
    const Floats u = hn::Min(exp_of(log_u), all(1));
    store(log_u, update.log_u + j);
    store((all(1) - u) / (all(1) + u), update.rho + j);
    if (ar1.gaps == nullptr) {
      store(u, ar1.step_u + j);
    } else {
      for (int t = 0; t < steps; ++t) store(u_after_gap(decay_rate(u), ar1.gaps[t]), step_row(ar1, t) + j);
    }
  }
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
