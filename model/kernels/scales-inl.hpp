// Highway includes this file once per instruction set.
#if defined(TVNET_SCALES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_SCALES_INL
#undef TVNET_SCALES_INL
#else
#define TVNET_SCALES_INL
#endif

#include <cmath>

#include "model/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

HWY_INLINE Floats bounded_precision(Floats variance) {
  return reciprocal(hn::Clamp(variance, all(min_variance), all(max_variance)));
}

/// Michael, Schucany and Haas (1976), written for the reciprocal so that it has no subtraction and holds
/// at norm = 0, where the mean is infinite.
inline void draw_inverse_gaussian(int count, const float* norm, const float* lambda, const float* normals,
                                  const float* uniforms, float* out) {
  for (int i = 0; i < count; i += lanes) {
    const Floats unit = reciprocal(load(lambda + i));
    const Floats centre = hn::Abs(load(norm + i)) * load(lambda + i);
    const Floats y = hn::MulAdd(all(0.5F), square(load(normals + i)), all(1e-30F));
    const Floats large = centre + y + hn::Sqrt(y * (y + centre + centre));
    const auto take_large = load(uniforms + i) * (large + centre) <= large;
    const Floats variance = hn::IfThenElse(take_large, large, centre * (centre / large)) * square(unit);
    store(bounded_precision(variance), out + i);
  }
}

template <bool Cauchy>
struct ScaleDensity {
  Floats power;
  Floats half_q;
  Floats lambda2;

  HWY_INLINE Floats operator()(Floats log_s) const {
    const Floats s = exp_of(log_s);
    const Floats log_tail = Cauchy ? log_of(hn::MulAdd(lambda2, s, all(1))) : all(0.5F) * lambda2 * s;
    return hn::MulSub(power + all(1), log_s, half_q / s + log_tail);
  }
};

template <bool Cauchy>
void update_scale(const ScaleUpdate& update) {
  const float log_min = std::log(min_variance);
  const float log_max = std::log(max_variance);
  for (int j = 0; j < update.width; j += lanes) {
    const Floats norm = load(update.norm + j);
    const Floats lambda = load(update.lambda + j);
    const ScaleDensity<Cauchy> density{all(update.power), all(0.5F) * square(norm), square(lambda)};
    // About the log density's curvature at its mode. It must not depend on s.
    const Floats curvature = all(std::abs(update.power)) + (Cauchy ? all(0) : all(0.5F) * lambda * norm);
    const Floats log_s =
        slice_step(hn::Neg(log_of(load(update.precision + j))), all(16) / hn::Sqrt(curvature), log_min,
                   log_max, update.uniforms + j, update.width, density);
    store(exp_of(hn::Neg(log_s)), update.precision + j);
  }
}

/// One round of Marsaglia and Tsang's rejection sampler. Whether it accepts does not depend on the old value,
/// so keeping that value after a rejection leaves the distribution invariant.
inline void update_gamma_rate(int count, float shape, float rate, const float* precision,
                              const float* normals, const float* uniforms, float* lambda) {
  const Floats d = all(shape - 1.0F / 3);
  const Floats c = reciprocal(hn::Sqrt(all(9) * d));
  for (int i = 0; i < count; i += lanes) {
    const Floats z = load(normals + i);
    const Floats root = hn::Max(hn::MulAdd(c, z, all(1)), all(1e-10F));
    const Floats v = root * square(root);
    const Floats log_ratio = hn::MulAdd(d, all(1) - v + log_of(v), all(0.5F) * square(z));
    const Floats drawn = hn::Sqrt((d + d) * v / (all(rate) + reciprocal(load(precision + i))));
    store(hn::IfThenElse(log_of(load(uniforms + i)) < log_ratio, drawn, load(lambda + i)), lambda + i);
  }
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
