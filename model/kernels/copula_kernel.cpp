#include "model/kernels/copula_kernel.hpp"

#include <algorithm>
#include <cmath>

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/copula_kernel.cpp"
#include <hwy/foreach_target.h>
// The rest must follow it.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using DoubleTag = hn::CappedTag<double, copula_lanes>;
using Doubles = hn::Vec<DoubleTag>;
constexpr DoubleTag dd;
constexpr hn::Rebind<float, DoubleTag> narrow;
constexpr int step_size = static_cast<int>(hn::MaxLanes(dd));
/// A window's width in conditional standard deviations.
constexpr double window_sds = 7;

HWY_INLINE Doubles each(double value) { return hn::Set(dd, value); }
HWY_INLINE Doubles read(const double* from) { return hn::LoadU(dd, from); }
HWY_INLINE void write(Doubles value, double* to) { hn::StoreU(value, dd, to); }
HWY_INLINE double sum_of(Doubles value) { return hn::GetLane(hn::SumOfLanes(dd, value)); }
HWY_INLINE auto is_time(const CopulaPath& path, int t) { return hn::Iota(dd, t) < each(path.times); }

/// g(x) = x (x / 2 + N(x) / D(x)) for x >= 0, a minimax fit with a relative error of 3e-8 up to x = 3,000.
HWY_INLINE Doubles to_laplace(Doubles theta) {
  const Doubles x = hn::Abs(theta);
  const Doubles x2 = x * x;
  const auto line = [&](double c0, double c1) HWY_ATTR { return hn::MulAdd(x, each(c1), each(c0)); };
  const Doubles n_high =
      hn::MulAdd(x2, line(3.45382661e-5, 3.47256892e-8), line(0.0705622926, 0.00365853222));
  const Doubles d_top = hn::MulAdd(x2, each(3.80107412e-9), line(0.00083908692, 5.55736004e-6));
  const Doubles d_high = hn::MulAdd(x2, d_top, line(0.190924175, 0.0244668702));
  const Doubles ratio =
      hn::MulAdd(x2, n_high, line(0.797884551, 0.336998358)) / hn::MulAdd(x2, d_high, line(1, 0.650080126));
  return theta * hn::MulAdd(x, each(0.5), ratio);
}

/// What the log likelihood gains when g(theta) becomes `value`.
HWY_INLINE Doubles likelihood_gain(const CopulaPath& path, int t, Doubles value) {
  const Doubles old = read(path.value + t);
  return (value - old) * hn::NegMulAdd(read(path.quadratic + t), value + old, read(path.linear + t));
}

/// About that of the log likelihood at its mode, as g'^2 is about 2 / pi + 2 |g|. It must not depend on
/// theta.
HWY_INLINE Doubles likelihood_curvature(const CopulaPath& path, int t) {
  return hn::MulAdd(each(1.27), read(path.quadratic + t), each(2) * hn::Abs(read(path.linear + t)));
}

/// The tries of a slice step, as in slice_step, for one vector of times.
struct Tries {
  HWY_INLINE Tries(const CopulaPath& path, int t) : first(path.scratch + 3 * slice_tries * t) {}

  [[nodiscard]] HWY_INLINE double* move(int i) const { return first + 3 * i * step_size; }
  [[nodiscard]] HWY_INLINE double* value(int i) const { return move(i) + step_size; }
  /// The log density above the slice's level, but for the prior's term that is linear in the move.
  [[nodiscard]] HWY_INLINE double* margin(int i) const { return value(i) + step_size; }

  double* first;
};

/// None of this depends on the neighbouring times.
HWY_INLINE void prepare_tries(const CopulaPath& path, int t) {
  const auto uniform = [&](int row) HWY_ATTR {
    return hn::LoadU(narrow, path.uniforms + row * path.uniform_stride + t);
  };
  const Doubles prior = read(path.level + t) + read(path.step + t - 1) + read(path.step + t);
  const Doubles window =
      each(window_sds * path.widening) / hn::Sqrt(hn::Max(prior + likelihood_curvature(path, t), each(1)));
  const Doubles level = hn::PromoteTo(dd, hn::Log(narrow, uniform(0)));
  Doubles right = window * hn::PromoteTo(dd, uniform(1));
  Doubles left = right - window;
  const Tries tries(path, t);
  for (int i = 0; i < slice_tries; ++i) {
    const Doubles move = hn::MulAdd(right - left, hn::PromoteTo(dd, uniform(i + 2)), left);
    const Doubles value = to_laplace(read(path.theta + t) + move);
    write(move, tries.move(i));
    write(value, tries.value(i));
    write(likelihood_gain(path, t, value) - hn::MulAdd(each(0.5) * prior, move * move, level),
          tries.margin(i));
    const auto below = move < each(0);
    left = hn::IfThenElse(below, move, left);
    right = hn::IfThenElse(below, right, move);
  }
}

/// Times of one parity are independent given the others.
HWY_INLINE void move_times(const CopulaPath& path, int parity) {
  Doubles before = read(path.theta - 1);
  for (int t = 0; t < path.times; t += step_size) {
    const Doubles theta = read(path.theta + t);
    const Doubles slope = read(path.level + t) * theta + read(path.step + t - 1) * (theta - before) +
                          read(path.step + t) * (theta - read(path.theta + t + 1));
    const Doubles half = hn::Iota(dd, t + parity) * each(0.5);
    const auto moves = hn::And(is_time(path, t), hn::Floor(half) == half);
    const Tries tries(path, t);
    Doubles moved = theta;
    Doubles value = read(path.value + t);
    for (int i = slice_tries - 1; i >= 0; --i) {
      const auto inside = hn::And(moves, read(tries.margin(i)) > slope * read(tries.move(i)));
      moved = hn::IfThenElse(inside, theta + read(tries.move(i)), moved);
      value = hn::IfThenElse(inside, read(tries.value(i)), value);
    }
    // Read before the write that it overlaps, which it would have to wait for.
    if (t + step_size < path.times) before = read(path.theta + t + step_size - 1);
    write(moved, path.theta + t);
    write(value, path.value + t);
  }
}

/// The direction that single moves cannot travel when rho is near 1.
HWY_INLINE void shift_path(const CopulaPath& path) {
  Doubles slopes = each(0);
  Doubles levels = each(0);
  Doubles curvatures = each(0);
  for (int t = 0; t < path.times; t += step_size) {
    slopes = hn::MulAdd(read(path.level + t), read(path.theta + t), slopes);
    levels += read(path.level + t);
    curvatures += likelihood_curvature(path, t);
  }
  const auto uniform = [&path](int row) { return path.uniforms[row * path.uniform_stride + path.times]; };
  const double slope = sum_of(slopes);
  const double prior = sum_of(levels);
  const double window = window_sds * path.widening / std::sqrt(prior + sum_of(curvatures));
  const double level = std::log(uniform(0));
  double right = window * uniform(1);
  double left = right - window;
  for (int i = 0; i < slice_tries; ++i) {
    const double move = left + (right - left) * uniform(i + 2);
    const auto shifted = [&](int t) HWY_ATTR {
      return hn::IfThenElseZero(is_time(path, t), read(path.theta + t) + each(move));
    };
    Doubles gain = each(0);
    for (int t = 0; t < path.times; t += step_size) {
      const Doubles value = to_laplace(shifted(t));
      write(value, path.scratch + t);
      gain += likelihood_gain(path, t, value);
    }
    if (sum_of(gain) - move * (slope + move * prior / 2) > level) {
      for (int t = 0; t < path.times; t += step_size) {
        write(shifted(t), path.theta + t);
        write(read(path.scratch + t), path.value + t);
      }
      return;
    }
    (move < 0 ? left : right) = move;
  }
}

void update_copula_path(const CopulaPath& given) {
  // A copy, which the compiler knows that no store can change.
  const CopulaPath path = given;
  for (int t = 0; t < path.times; t += step_size) prepare_tries(path, t);
  move_times(path, 0);
  if (path.times == 1) return;
  move_times(path, 1);
  shift_path(path);
}

CopulaKernel copula_table() { return update_copula_path; }

}  // namespace
}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(copula_table);

CopulaKernel copula_kernel() {
  apply_instruction_set_override();
  return HWY_DYNAMIC_DISPATCH(copula_table)();
}

}  // namespace tvnet
#endif
