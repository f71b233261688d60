#pragma once

#include <cstdint>
#include <optional>
#include <pcg_random.hpp>
#include <span>
#include <utility>

#include "model/base/key.hpp"

namespace tvnet {

/// One PCG stream with the distributions that tvnet needs. The standard library's distributions are not used
/// because their output differs between implementations.
class Rng {
 public:
  explicit Rng(const Key& key);

  std::uint64_t bits() { return engine_(); }
  /// Uniform on 0 .. bound - 1.
  std::uint64_t below(std::uint64_t bound) { return engine_(bound); }
  /// Uniform on the open interval (0, 1).
  double uniform() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }
  double normal();
  /// Rate 1.
  double exponential();
  /// Rate 1; any shape above 0.
  double gamma(double shape);
  std::int64_t poisson(double mean);

  template <typename T>
  void shuffle(std::span<T> items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  pcg64 engine_;
  std::optional<double> spare_normal_;
};

}  // namespace tvnet
