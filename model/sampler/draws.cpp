#include "model/sampler/draws.hpp"

#include <algorithm>

#include "model/kernels/quantile_kernel.hpp"

namespace tvnet {

void Draws::reset(int columns, int draws, int rows) {
  columns_ = columns;
  quantities_ = (rows - 1) * padded(columns) + columns;
  draws_ = draws;
  kernels_ = &kernels();
  values_.reserve(strip_start(padded(quantities_)));
}

std::size_t Draws::strip_start(int quantity) const {
  // An odd number of cache lines per strip spreads one sweep's writes over the cache's sets.
  return static_cast<std::size_t>(quantity / max_lanes) * (draws_ | 1) * max_lanes;
}

void Draws::record(int draw, std::span<const float> values) {
  if (values.empty()) return;  // there may be no buffer
  // Draws that cannot stay in the cache anyway should not push the Gram matrices out of it.
  constexpr std::size_t cached_values = 1 << 20;
  const bool stream = strip_start(padded(quantities_)) > cached_values;
  kernels_->copy_to_strips(values.data(), static_cast<int>(values.size()), strip_start(max_lanes), stream,
                           values_.data() + draw * max_lanes);
  if (draw + 1 == draws_) kernels_->finish_streams();
}

std::vector<double> Draws::series(int quantity) const {
  std::vector<double> result;
  copy_series(quantity, 1, result);
  return result;
}

void Draws::copy_series(int first, int count, std::vector<double>& out) const {
  // So many cache lines stay in L1 until each quantity has had its value.
  constexpr std::size_t block = 128;
  const std::size_t draws = draws_;
  out.resize(count * draws);
  const float* values = strip(first) + first % max_lanes;
  for (std::size_t start = 0; start < draws; start += block) {
    for (int k = 0; k < count; ++k) {
      for (std::size_t i = start; i < std::min(start + block, draws); ++i)
        out[k * draws + i] = values[i * max_lanes + k];
    }
  }
}

std::vector<float> Draws::quantiles(double probability, DrawPart part) const {
  const int begin = part == DrawPart::second_half ? draws_ / 2 : 0;
  const int count = part == DrawPart::first_half ? draws_ / 2 : draws_ - begin;
  const double position = probability * (count - 1);
  const int rank = static_cast<int>(position);
  const double weight = position - rank;
  std::vector<float> result(quantities_);
  RankSearch search{.draws = count, .rank = rank};
  for (int first = 0; first < quantities_; first += max_lanes) {
    const int columns = std::min(max_lanes, columns_ - first % padded(columns_));
    find_order_statistics(strip(first) + begin * max_lanes, columns, search);
    for (int i = 0; i < columns; ++i)
      result[first + i] = static_cast<float>((1 - weight) * search.at[i] + weight * search.next[i]);
  }
  return result;
}

Draws::Moments Draws::moments() const {
  AlignedVector<float> mean(padded(quantities_));
  AlignedVector<float> sd(mean.size());
  for (int first = 0; first < quantities_; first += max_lanes) {
    kernels().moments(strip(first), draws_, &mean[first], &sd[first]);
  }
  return {{mean.begin(), mean.begin() + quantities_}, {sd.begin(), sd.begin() + quantities_}};
}

}  // namespace tvnet
