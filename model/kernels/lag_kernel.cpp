#include "model/kernels/lag_kernel.hpp"

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/lag_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void lagged_products(const double* series, std::size_t size, std::size_t first_lag, double* sums) {
  const hn::CappedTag<double, lag_padding - lags_per_pass> d;
  hn::Vec<decltype(d)> products[lags_per_pass];
  for (auto& product : products) product = hn::Zero(d);
  for (std::size_t i = 0; i + first_lag < size; i += hn::Lanes(d)) {
    const auto early = hn::LoadU(d, series + i);
    for (int k = 0; k < lags_per_pass; ++k)
      products[k] = hn::MulAdd(early, hn::LoadU(d, series + i + first_lag + k), products[k]);
  }
  for (int k = 0; k < lags_per_pass; ++k) sums[k] = hn::GetLane(hn::SumOfLanes(d, products[k]));
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(lagged_products);

void sum_lagged_products(const double* series, std::size_t size, std::size_t first_lag, double* sums) {
  apply_instruction_set_override();
  HWY_DYNAMIC_DISPATCH(lagged_products)(series, size, first_lag, sums);
}

}  // namespace tvnet
#endif
