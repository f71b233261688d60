#include "model/kernels/kernels.hpp"

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/kernels.cpp"
#include <hwy/foreach_target.h>

#include "model/kernels/ar1-inl.hpp"
#include "model/kernels/paths-inl.hpp"
#include "model/kernels/random-inl.hpp"
#include "model/kernels/scales-inl.hpp"
#include "model/kernels/summaries-inl.hpp"

namespace tvnet::HWY_NAMESPACE {

const Kernels* kernel_table() {
  static constexpr Kernels table{.lanes = lanes,
                                 .fill_uniform = fill_uniform,
                                 .fill_normal = fill_normal,
                                 .ar1_norms = ar1_norms,
                                 .ar1_precision = ar1_precision,
                                 .update_rho = update_rho,
                                 .draw_inverse_gaussian = draw_inverse_gaussian,
                                 .update_exponential_scale = update_scale<false>,
                                 .update_cauchy_scale = update_scale<true>,
                                 .update_gamma_rate = update_gamma_rate,
                                 .update_paths = update_paths,
                                 .quadratic_sums = quadratic_sums,
                                 .copy_to_strips = copy_to_strips,
                                 .finish_streams = finish_streams,
                                 .moments = moments};
  return &table;
}

}  // namespace tvnet::HWY_NAMESPACE

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(kernel_table);

const Kernels& kernels() {
  apply_instruction_set_override();
  return *HWY_DYNAMIC_DISPATCH(kernel_table)();
}

}  // namespace tvnet
#endif
