#include "model/kernels/series_kernel.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/series_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, 8> dd;
constexpr std::size_t double_lanes = hn::MaxLanes(dd);
using Doubles = hn::Vec<decltype(dd)>;

/// Sixteen sums run side by side on any instruction set, since each addition waits for the last.
template <bool Squared>
double sum_about(std::span<const double> values, double centre) {
  constexpr std::size_t width = 16;
  Doubles sums[width / double_lanes];
  for (Doubles& sum : sums) sum = hn::Zero(dd);
  std::size_t i = 0;
  while (i + width <= values.size()) {
    for (Doubles& sum : sums) {
      const Doubles term = hn::Sub(hn::LoadU(dd, &values[i]), hn::Set(dd, centre));
      sum = Squared ? hn::MulAdd(term, term, sum) : hn::Add(term, sum);
      i += double_lanes;
    }
  }
  double rest = 0;
  for (const double value : values.subspan(i)) rest += (value - centre) * (Squared ? value - centre : 1);
  std::array<double, width> parts{};
  for (std::size_t k = 0; k < width; k += double_lanes) hn::StoreU(sums[k / double_lanes], dd, &parts[k]);
  return std::accumulate(parts.begin(), parts.end(), rest);
}

/// Wider vectors are slower, since nearly all their loads straddle two cache lines.
void lagged_products(std::span<const double> series, std::size_t first_lag, double* sums) {
  const hn::CappedTag<double, 4> d;
  hn::Vec<decltype(d)> products[lags_per_pass];
  for (auto& product : products) product = hn::Zero(d);
  for (std::size_t i = 0; i + first_lag < series.size(); i += hn::Lanes(d)) {
    const auto early = hn::LoadU(d, series.data() + i);
    for (int k = 0; k < lags_per_pass; ++k)
      products[k] = hn::MulAdd(early, hn::LoadU(d, series.data() + i + first_lag + k), products[k]);
  }
  for (int k = 0; k < lags_per_pass; ++k) sums[k] = hn::GetLane(hn::SumOfLanes(d, products[k]));
}

SeriesRange range_of(std::span<const double> values) {
  Doubles lows = hn::Set(dd, values.front());
  Doubles highs = lows;
  std::size_t i = 0;
  for (; i + double_lanes <= values.size(); i += double_lanes) {
    lows = hn::Min(lows, hn::LoadU(dd, &values[i]));
    highs = hn::Max(highs, hn::LoadU(dd, &values[i]));
  }
  SeriesRange range{hn::GetLane(hn::MinOfLanes(dd, lows)), hn::GetLane(hn::MaxOfLanes(dd, highs))};
  for (const double value : values.subspan(i))
    range = {std::min(range.low, value), std::max(range.high, value)};
  return range;
}

void bin_values(std::span<const double> values, double low, double scale, double top, std::int32_t* bins) {
  const hn::Rebind<std::int32_t, decltype(dd)> whole;
  const Doubles tops = hn::Set(dd, top);
  std::size_t i = 0;
  for (; i + double_lanes <= values.size(); i += double_lanes) {
    const Doubles place = hn::Mul(hn::Sub(hn::LoadU(dd, &values[i]), hn::Set(dd, low)), hn::Set(dd, scale));
    const Doubles kept = hn::Max(hn::IfThenElse(hn::Lt(place, tops), place, tops), hn::Zero(dd));
    hn::StoreU(hn::DemoteTo(whole, kept), whole, bins + i);
  }
  for (; i < values.size(); ++i)
    bins[i] = static_cast<std::int32_t>(std::max(0.0, std::min(top, (values[i] - low) * scale)));
}

std::size_t next_descent(std::span<const double> values, std::size_t from) {
  std::size_t i = from + 1;
  while (i + double_lanes <= values.size() &&
         hn::AllTrue(dd, hn::Ge(hn::LoadU(dd, &values[i]), hn::LoadU(dd, &values[i - 1]))))
    i += double_lanes;
  while (i < values.size() && values[i] >= values[i - 1]) ++i;
  return std::min(i, values.size());
}

const SeriesKernels* series_table() {
  static constexpr SeriesKernels table{sum_about<false>, sum_about<true>, lagged_products,
                                       range_of,         bin_values,      next_descent};
  return &table;
}

}  // namespace
}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(series_table);

const SeriesKernels& series_kernels() {
  apply_instruction_set_override();
  return *HWY_DYNAMIC_DISPATCH(series_table)();
}

}  // namespace tvnet
#endif
