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
  /// Ascending, with NaN last.
  [[nodiscard]] std::span<const double> values() const { return values_; }
  /// Where each of those stands in `draws()`.
  [[nodiscard]] std::span<const std::uint32_t> positions() const { return positions_; }
  /// Interpolated as R's default type 7. Needs at least one draw.
  [[nodiscard]] double quantile(double probability) const;

 private:
  std::span<const double> draws_;
  std::vector<double> values_;
  std::vector<std::uint32_t> positions_;
};

}  // namespace tvnet
