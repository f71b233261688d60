#include "model/kernels/short_paths_kernel.hpp"

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/short_paths_kernel.cpp"
#include <hwy/foreach_target.h>

#include "model/kernels/short_paths-inl.hpp"

namespace tvnet::HWY_NAMESPACE {

template <int Slots>
std::optional<ShortPathKernels> smallest_kernels([[maybe_unused]] int time_points) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (Slots <= std::min(lanes, 2 * quad)) {
    if (time_points > Slots) return smallest_kernels<2 * Slots>(time_points);
    return ShortPathKernels{lanes, Slots, update_short_paths<Slots>, short_quadratic_sums<Slots>};
  }
#endif
  return std::nullopt;
}

std::optional<ShortPathKernels> short_path_table(int time_points) {
  return smallest_kernels<quad>(time_points);
}

}  // namespace tvnet::HWY_NAMESPACE

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(short_path_table);

std::optional<ShortPathKernels> short_path_kernels(int time_points) {
  apply_instruction_set_override();
  return HWY_DYNAMIC_DISPATCH(short_path_table)(time_points);
}

}  // namespace tvnet
#endif
