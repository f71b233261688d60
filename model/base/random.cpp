#include "model/base/random.hpp"

#include <cmath>

namespace tvnet {
namespace {

pcg_extras::pcg128_t as_128_bits(const Key& key) {
  return (pcg_extras::pcg128_t{key.words()[0]} << 64) | key.words()[1];
}

}  // namespace

// Neighbouring PCG streams correlate, so the state and the stream are hashed separately.
Rng::Rng(const Key& key) : engine_(as_128_bits(key.with("state")), as_128_bits(key.with("stream"))) {}

// Marsaglia's polar method.
double Rng::normal() {
  if (spare_normal_) {
    const double spare = *spare_normal_;
    spare_normal_.reset();
    return spare;
  }
  for (;;) {
    const double x = 2 * uniform() - 1;
    const double y = 2 * uniform() - 1;
    const double radius2 = x * x + y * y;
    if (radius2 >= 1) continue;
    const double factor = std::sqrt(-2 * std::log(radius2) / radius2);
    spare_normal_ = y * factor;
    return x * factor;
  }
}

double Rng::exponential() { return -std::log(uniform()); }

// Marsaglia and Tsang (2000). Below shape 1, Gamma(a) = Gamma(a + 1) U^(1/a).
double Rng::gamma(double shape) {
  const double boost = shape < 1 ? std::pow(uniform(), 1 / shape) : 1;
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  for (;;) {
    const double z = normal();
    const double root = 1 + c * z;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = uniform();
    if (u < 1 - 0.0331 * z * z * z * z || std::log(u) < z * z / 2 + d * (1 - v + std::log(v))) {
      return boost * d * v;
    }
  }
}

// Counts arrivals of a unit-rate process before `mean`. A large mean jumps to the m-th arrival, a Gamma(m)
// time; if that overshoots, the m - 1 earlier arrivals are uniform before it, and are counted by halving.
std::int64_t Rng::poisson(double mean) {
  std::int64_t count = 0;
  while (mean > 16) {
    const auto jump = static_cast<std::int64_t>(mean * 7 / 8);
    double end = gamma(static_cast<double>(jump));
    if (end < mean) {
      count += jump;
      mean -= end;
      continue;
    }
    double start = 0;
    for (std::int64_t inside = jump - 1; inside > 0;) {
      const std::int64_t rank = (inside + 1) / 2;
      const double before = gamma(static_cast<double>(rank));
      const double after = gamma(static_cast<double>(inside + 1 - rank));
      const double arrival = start + (end - start) * before / (before + after);
      if (arrival < mean) {
        count += rank;
        inside -= rank;
        start = arrival;
      } else {
        inside = rank - 1;
        end = arrival;
      }
    }
    return count;
  }
  const double limit = std::exp(-mean);
  double product = uniform();
  while (product > limit) {
    product *= uniform();
    ++count;
  }
  return count;
}

}  // namespace tvnet
