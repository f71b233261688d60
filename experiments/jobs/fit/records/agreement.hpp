#pragma once

#include <cstdint>
#include <span>

namespace tvnet {

/// How the medians of a refit on half of the cells agree with those of the fit on all.
class Agreement {
 public:
  /// Coefficients whose absolute median is above `threshold` are edges.
  void add(std::span<const float> full, std::span<const float> half, double threshold);

  /// Pearson's, over all coefficients. NaN if either side is constant.
  [[nodiscard]] double correlation() const;
  /// The edges of the fit on all cells.
  [[nodiscard]] std::int64_t edges() const { return edges_; }
  /// The shares of them that keep their sign in the refit, and that also stay above the threshold. NaN
  /// without edges.
  [[nodiscard]] double same_sign() const { return share_of_edges(same_sign_); }
  [[nodiscard]] double recovered() const { return share_of_edges(recovered_); }

 private:
  [[nodiscard]] double share_of_edges(std::int64_t count) const {
    return static_cast<double>(count) / static_cast<double>(edges_);
  }

  /// Sums of x, the medians on all cells, and y, those on half.
  double n_ = 0, x_ = 0, y_ = 0, xx_ = 0, yy_ = 0, xy_ = 0;
  std::int64_t edges_ = 0, same_sign_ = 0, recovered_ = 0;
};

}  // namespace tvnet
