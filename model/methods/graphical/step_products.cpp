#include "model/methods/graphical/step_products.hpp"

#include <algorithm>
#include <cmath>

namespace tvnet {

void StepProducts::reset(std::span<const Eigen::MatrixXd> inverses) {
  // Products of smaller correlations would be subnormal, which is slow.
  constexpr float least_correlation = 1e-9F;
  const Eigen::Index genes = inverses.front().rows();
  times_ = inverses.size();
  size_ = padded(static_cast<int>(genes));
  roots_.resize(genes * times_);
  correlations_.resize(start(times_, 0));
  steps_.resize(correlations_.size());
  std::fill(steps_.data(), steps_.data() + steps_.size(), 0.F);
  strip_.resize(times_ * size_ * strip_columns);
  half_.resize(strip_.size());
  row_values_.resize(times_ * strip_columns);
  moves_.resize(times_);
  for (std::size_t t = 0; t < times_; ++t) {
    const Eigen::ArrayXd scales = inverses[t].diagonal().array().rsqrt();
    for (Eigen::Index i = 0; i < genes; ++i) {
      roots_[i * times_ + t] = 1 / scales[i];
      Eigen::Map<Eigen::ArrayXf> row(&correlations_[start(t, i)], genes);
      row = (inverses[t].col(i).array() * scales * scales[i]).cast<float>();
      row = (row.abs() < least_correlation).select(0, row);
    }
  }
}

void StepProducts::open_strip(std::size_t first) {
  const std::size_t columns = std::min<std::size_t>(strip_columns, size_ - first);
  for (std::size_t t = 0; t < times_; ++t) {
    const std::size_t at = t * size_ * strip_columns;
    for (std::size_t i = 0; i < size_; ++i)
      std::copy_n(&correlations_[start(t, i) + first], columns, &strip_[at + i * strip_columns]);
    kernels_->floats_by_strip({&steps_[start(t, 0)], size_, size_, size_, 1}, &strip_[at], &half_[at]);
  }
}

void StepProducts::open_row(std::size_t i) {
  row_ = i;
  for (std::size_t t = 0; t < times_; ++t) {
    kernels_->row_by_strip(&correlations_[start(t, i)], size_, &half_[t * size_ * strip_columns],
                           &row_values_[t * strip_columns]);
  }
}

void StepProducts::move(std::size_t j, std::span<const double> moves) {
  const double share = j == row_ ? 0.5 : 1;  // an entry of the diagonal is its own mirror image
  for (std::size_t t = 0; t < times_; ++t) {
    moves_[t] = static_cast<float>(share * moves[t] * scale(t, j));
    steps_[start(t, row_) + j] += moves_[t];
    steps_[start(t, j) + row_] += moves_[t];
  }
  kernels_->follow_move({times_, size_ * strip_columns, strip_.data(), half_.data(), row_values_.data()},
                        row_, j, moves_.data());
}

}  // namespace tvnet
