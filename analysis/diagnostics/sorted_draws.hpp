#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tvnet {

/// One quantity's draws in ascending order. One sort serves its quantiles and all its ranks.
class SortedDraws {
 public:
  /// The draws must outlive this object.
  explicit SortedDraws(std::span<const double> draws);

  [[nodiscard]] std::span<const double> draws() const { return draws_; }
  /// Where the draw of this rank, from 0, stands in `draws()`.
  [[nodiscard]] std::uint32_t position(std::size_t rank) const {
    return static_cast<std::uint32_t>(entries_[rank]);
  }
  [[nodiscard]] double value(std::size_t rank) const { return draws_[position(rank)]; }
  /// Interpolated as R's default type 7. Needs at least one draw.
  [[nodiscard]] double quantile(double probability) const;

 private:
  std::span<const double> draws_;
  /// High half: the draw as a float, in bits that sort as integers. Low half: its position.
  std::vector<std::uint64_t> entries_;
};

}  // namespace tvnet
