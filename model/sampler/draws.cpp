#include "model/sampler/draws.hpp"

#include <algorithm>

namespace tvnet {

void Draws::reset(int quantities, int draws) {
  quantities_ = quantities;
  draws_ = draws;
  kernels_ = &kernels();
  values_.reserve(strip_start(padded(quantities)));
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
  std::vector<double> result(draws_);
  const float* column = strip(quantity) + quantity % max_lanes;
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = column[i * max_lanes];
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
    const bool found = kernels().order_statistics(strip(first), draws_, rank, at.data(), next.data());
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
    kernels().moments(strip(first), draws_, &mean[first], &sd[first]);
  }
  return {{mean.begin(), mean.begin() + quantities_}, {sd.begin(), sd.begin() + quantities_}};
}

}  // namespace tvnet
