#include "model/kernels/copula_kernel.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <numbers>

#include "model/base/random.hpp"
#include "tests/model/monte_carlo.hpp"

namespace tvnet {
namespace {

double normal_to_laplace(double theta) {
  const long double tail = boost::math::erfc(std::abs(theta) / std::numbers::sqrt2_v<long double>);
  return std::copysign(static_cast<double>(-std::log(tail)), theta);
}

/// Without data, and with independent times whose standard deviation is `spread`.
void check_copula_values(int times, double spread) {
  INFO("T = ", times, ", spread = ", spread);
  const int stride = copula_stride(times);
  const std::vector<double> zeros(stride + 2);
  std::vector<double> level(stride);
  std::fill_n(level.begin(), times, 1 / (spread * spread));
  std::vector<double> theta(stride + 2);
  std::vector<double> value(stride);
  std::vector<double> scratch(3 * slice_tries * stride);
  std::vector<float> uniforms(slice_uniforms * (stride + 1));
  Rng rng(Key().with("copula", times));
  double worst = 0;
  double farthest = 0;
  for (int sweep = 0; sweep < 300; ++sweep) {
    for (float& uniform : uniforms) uniform = static_cast<float>(0.001 + 0.998 * rng.uniform());
    copula_kernel()({.times = times,
                     .linear = zeros.data(),
                     .quadratic = zeros.data(),
                     .level = level.data(),
                     .step = &zeros[1],
                     .theta = &theta[1],
                     .value = value.data(),
                     .uniforms = uniforms.data(),
                     .uniform_stride = stride + 1,
                     .widening = std::max(spread, 1.0),
                     .scratch = scratch.data()});
    for (int t = 0; t < times; ++t) {
      if (theta[t + 1] == 0) continue;
      worst = std::max(worst, std::abs(value[t] / normal_to_laplace(theta[t + 1]) - 1));
      farthest = std::max(farthest, std::abs(theta[t + 1]));
    }
  }
  CHECK(worst < 1e-7);
  CHECK(farthest > 2 * spread);
  CHECK(std::all_of(theta.begin() + times + 1, theta.end(), [](double padding) { return padding == 0; }));
}

TEST_CASE("the copula kernel keeps each value at the Laplace quantile of its theta, far into the tails") {
  on_every_instruction_set([] {
    for (const int times : {1, 5, 8, 11}) {
      for (const double spread : {0.01, 1.0, 20.0}) check_copula_values(times, spread);
    }
  });
}

}  // namespace
}  // namespace tvnet
