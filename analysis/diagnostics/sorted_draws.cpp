#include "analysis/diagnostics/sorted_draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "model/kernels/series_kernel.hpp"

namespace tvnet {
namespace {

constexpr int digit_bits = 11;
constexpr std::uint32_t digit_values = 1U << digit_bits;

/// Numbers of two digits that never fall as the draws rise, and seldom tie. NaN gets the highest.
std::vector<std::int32_t> sorting_keys(std::span<const double> draws) {
  constexpr double top = digit_values * digit_values - 1;
  const auto [low, high] = series_kernels().range(draws);
  const double scale = top / (high - low);
  std::vector<std::int32_t> keys(draws.size());
  if (scale > 0 && std::isfinite(scale)) series_kernels().bin(draws, low, scale, top, keys.data());
  return keys;
}

/// A radix sort, lower digit first.
std::vector<std::uint32_t> order_of_keys(const std::vector<std::int32_t>& keys) {
  std::array<std::uint32_t, digit_values> low{};
  std::array<std::uint32_t, digit_values> high{};
  for (const std::uint32_t key : keys) {
    ++low[key % digit_values];
    ++high[key / digit_values];
  }
  std::exclusive_scan(low.begin(), low.end(), low.begin(), 0U);
  std::exclusive_scan(high.begin(), high.end(), high.begin(), 0U);
  std::vector<std::uint32_t> by_low(keys.size());
  for (std::uint32_t i = 0; i < keys.size(); ++i) by_low[low[keys[i] % digit_values]++] = i;
  std::vector<std::uint32_t> order(keys.size());
  for (const std::uint32_t i : by_low) order[high[keys[i] / digit_values]++] = i;
  return order;
}

}  // namespace

SortedDraws::SortedDraws(std::span<const double> draws) : draws_(draws), values_(draws.size()) {
  if (draws.empty()) return;
  const std::vector<std::int32_t> keys = sorting_keys(draws);
  positions_ = order_of_keys(keys);
  const auto value_at = [draws](std::uint32_t position) { return draws[position]; };
  std::ranges::transform(positions_, values_.begin(), value_at);

  // What is still out of order lies within a run of one key.
  const auto precedes = [](double a, double b) { return !(a >= b) && !std::isnan(a); };
  const auto key_at = [&keys](std::uint32_t position) { return keys[position]; };
  const SeriesKernels& kernels = series_kernels();
  for (std::size_t at = 0; (at = kernels.next_descent(values_, at)) < values_.size();) {
    if (std::isnan(values_[at])) continue;
    const auto here = positions_.begin() + static_cast<std::ptrdiff_t>(at);
    const auto differs = [&](std::uint32_t position) { return key_at(position) != key_at(*here); };
    const auto first = std::find_if(std::make_reverse_iterator(here), positions_.rend(), differs).base();
    const auto last = std::find_if(here, positions_.end(), differs);
    std::ranges::sort(first, last, precedes, value_at);
    std::transform(first, last, values_.begin() + (first - positions_.begin()), value_at);
    at = last - positions_.begin();
  }
}

double SortedDraws::quantile(double probability) const {
  const double place = probability * static_cast<double>(values_.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  const double weight = place - static_cast<double>(below);
  return weight == 0 ? values_[below] : (1 - weight) * values_[below] + weight * values_[below + 1];
}

}  // namespace tvnet
