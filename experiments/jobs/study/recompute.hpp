#pragma once

#include <string>

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/config/experiment.hpp"

namespace tvnet {

/// In place of a method's name.
inline constexpr const char* all_methods = "*";

/// Throws InputError unless the study has such a method.
void check_recomputed_method(const Design& design, const std::string& method);

/// Fits the method again, and says whether the stored numbers were reproduced.
///
/// The fits go into a store of their own, so that a run that is stopped changes nothing. Then, in each row
/// that was not reproduced, they supersede the stored results. So that old and new never mix, the row's
/// results beyond today's repetitions are set aside too. recomputed.csv lists each number that changed.
std::string recompute_results(const Experiment& experiment, const std::string& method, Store& store,
                              int threads);

}  // namespace tvnet
