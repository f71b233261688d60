#include "model/kernels/switching_kernel.hpp"

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/switching_kernel.cpp"
#include <hwy/foreach_target.h>

#include "model/kernels/switching-inl.hpp"

namespace tvnet::HWY_NAMESPACE {

const SwitchingKernels* switching_table() {
  static constexpr SwitchingKernels table{.filter = filter_path, .smooth = smooth_path};
  return &table;
}

}  // namespace tvnet::HWY_NAMESPACE

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(switching_table);

const SwitchingKernels& switching_kernels() {
  apply_instruction_set_override();
  return *HWY_DYNAMIC_DISPATCH(switching_table)();
}

}  // namespace tvnet
#endif
