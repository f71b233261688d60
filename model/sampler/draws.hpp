#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "model/kernels/kernels.hpp"
#include "model/kernels/large_buffer.hpp"

namespace tvnet {

/// The draws of a number of quantities, all chains one after another. They are stored in strips of 16
/// quantities, so that a strip's summaries are computed in vector lanes and inside the cache.
class Draws {
 public:
  /// Makes room, and keeps the memory of earlier, larger uses.
  void reset(int quantities, int draws);
  /// Stores draw number `draw` of all quantities. The size is a multiple of 16.
  void record(int draw, std::span<const float> values);

  [[nodiscard]] int quantities() const { return quantities_; }
  [[nodiscard]] int draws() const { return draws_; }
  [[nodiscard]] std::vector<double> series(int quantity) const;

  /// One value per quantity. Exact, interpolated as R's default type 7.
  [[nodiscard]] std::vector<float> quantiles(double probability) const;

  struct Moments {
    std::vector<float> mean;
    std::vector<float> sd;
  };
  [[nodiscard]] Moments moments() const;

 private:
  [[nodiscard]] std::size_t strip_start(int quantity) const;
  [[nodiscard]] const float* strip(int quantity) const { return values_.data() + strip_start(quantity); }

  int quantities_ = 0;
  int draws_ = 0;
  const Kernels* kernels_ = nullptr;
  LargeBuffer values_;
};

}  // namespace tvnet
