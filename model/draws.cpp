#include "model/draws.hpp"

#include <algorithm>
#include <cstring>

#include "model/kernels/kernels.hpp"

namespace tvnet {

void Draws::reset(int quantities, int draws) {
  quantities_ = quantities;
  draws_ = draws;
  const std::size_t needed = strip_start(padded(quantities));
  if (needed <= values_.size()) return;
  values_ = AlignedVector<float>();  // frees the old memory before the new is taken
  values_.resize(needed);
}

std::size_t Draws::strip_start(int quantity) const {
  // An odd number of cache lines per strip spreads one sweep's writes over the cache's sets.
  return static_cast<std::size_t>(quantity / max_lanes) * (draws_ | 1) * max_lanes;
}

void Draws::record(int draw, int first, std::span<const float> values) {
  const std::size_t stride = strip_start(max_lanes);
  std::size_t at = strip_start(first) + static_cast<std::size_t>(draw) * max_lanes;
  for (std::size_t i = 0; i < values.size(); i += max_lanes, at += stride) {
    std::memcpy(&values_[at], &values[i], max_lanes * sizeof(float));
  }
}

std::vector<double> Draws::series(int quantity) const {
  std::vector<double> result(draws_);
  const std::size_t first = strip_start(quantity) + quantity % max_lanes;
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = values_[first + i * max_lanes];
  return result;
}

std::vector<float> Draws::quantiles(double probability) const {
  const double position = probability * (draws_ - 1);
  const int rank = static_cast<int>(position);
  const double weight = position - rank;
  std::vector<float> result(quantities_);
  AlignedVector<float> at(max_lanes);
  AlignedVector<float> next(max_lanes);
  for (int first = 0; first < quantities_; first += max_lanes) {
    const bool found =
        kernels().order_statistics(&values_[strip_start(first)], draws_, rank, at.data(), next.data());
    for (int lane = 0; lane < std::min(max_lanes, quantities_ - first); ++lane) {
      if (!found) {
        std::vector<double> values = series(first + lane);
        const auto nth = values.begin() + rank;
        std::nth_element(values.begin(), nth, values.end());
        at[lane] = static_cast<float>(*nth);
        if (weight > 0) next[lane] = static_cast<float>(*std::min_element(nth + 1, values.end()));
      }
      result[first + lane] =
          weight > 0 ? static_cast<float>((1 - weight) * at[lane] + weight * next[lane]) : at[lane];
    }
  }
  return result;
}

Draws::Moments Draws::moments() const {
  AlignedVector<float> mean(padded(quantities_));
  AlignedVector<float> sd(mean.size());
  for (int first = 0; first < quantities_; first += max_lanes) {
    kernels().moments(&values_[strip_start(first)], draws_, &mean[first], &sd[first]);
  }
  return {{mean.begin(), mean.begin() + quantities_}, {sd.begin(), sd.begin() + quantities_}};
}

}  // namespace tvnet
