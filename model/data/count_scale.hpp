#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// What kind of values a matrix holds, and the counts behind them if there are any.
///
/// Normalised counts are f(count x a factor of the cell), with f the identity, log(1 + x) or log2(1 + x).
/// Nearly every cell has genes with very few counts, so its smallest values give that factor. The counts
/// are taken to be found if nearly all other values are then whole multiples of it.
class CountScale {
 public:
  CountScale(const MatrixView& values, Context& context);

  [[nodiscard]] bool has_negative() const { return has_negative_; }
  [[nodiscard]] double zero_share() const { return zero_share_; }
  [[nodiscard]] float largest() const { return largest_; }
  [[nodiscard]] bool has_counts() const { return form_ != Form::other; }
  /// Such as "logarithms of normalised counts".
  [[nodiscard]] std::string_view description() const;
  /// The counts behind any genes of the same cells. The values themselves if none were found.
  [[nodiscard]] MatrixView counts(const MatrixView& values) const;

 private:
  enum class Form : std::uint8_t { counts, normalized, log, log2, other };
  struct Cell;

  static float unlogged(Form form, float value);
  static bool gives_counts(Form form, const MatrixView& values, std::span<const Cell> cells);

  bool has_negative_ = false;
  double zero_share_ = 0;
  float largest_ = 0;
  Form form_ = Form::other;
  /// What one count is worth in each cell, where counts were normalised.
  std::vector<float> units_;
};

}  // namespace tvnet
