#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <cstdint>
#include "model/kernels/kernels.hpp"
#include "model/kernels/large_buffer.hpp"

namespace tvnet {

/// Of the draws of all chains, one after another.
enum class DrawPart : std::uint8_t { all, first_half, second_half };

/// The draws of a number of quantities, all chains one after another. They are stored in strips of 16
/// quantities, so that a strip's summaries are computed in vector lanes and inside the cache.
class Draws {
 public:
  /// Makes room for padded rows of so many quantities, and keeps the memory of earlier, larger uses.
  void reset(int columns, int draws, int rows = 1);
  /// Stores draw number `draw` of all quantities. The size is a multiple of 16.
  void record(int draw, std::span<const float> values);

  [[nodiscard]] int quantities() const { return quantities_; }
  [[nodiscard]] int draws() const { return draws_; }
  [[nodiscard]] std::vector<double> series(int quantity) const;
  /// Those of `count` quantities of one strip, one after another. They cost little more than one.
  void copy_series(int first, int count, std::vector<double>& out) const;

  /// One value per quantity, and 0 for padding. Exact, interpolated as R's default type 7.
  [[nodiscard]] std::vector<float> quantiles(double probability, DrawPart part = DrawPart::all) const;

  struct Moments {
    std::vector<float> mean;
    std::vector<float> sd;
  };
  [[nodiscard]] Moments moments() const;

 private:
  [[nodiscard]] std::size_t strip_start(int quantity) const;
  [[nodiscard]] const float* strip(int quantity) const { return values_.data() + strip_start(quantity); }

  int columns_ = 0;
  int quantities_ = 0;
  int draws_ = 0;
  const Kernels* kernels_ = nullptr;
  LargeBuffer values_;
};

}  // namespace tvnet
