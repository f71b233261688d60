#pragma once

#include <span>
#include <vector>

#include "model/data/group_correlations.hpp"
#include "model/data/measurement.hpp"

namespace tvnet {

/// Turns a regression on noisy values into one on true levels. Each gene must
/// have variance 1 or 0 in every time group.
///
/// A gene's value is w = a z + noise, for its true level z. If the target's level is b' z + noise, then
///
///     E[w_target | w] = a_target b' E[z | w],
///
/// which is sparse in the expected levels, though not in the values w. With A = diag(a), D = I - A^2 and C
/// the correlations that the values have in the population, those are one linear map of the values:
///
///     E[z | w] = A^-1 (I - D C^-1) w.
///
/// The sample's own C would pass its noise on to every predictor, so this takes one from which the
/// correlations that chance explains have been cleared.
///
/// Returns each time's map, whose column j gives predictor j from the values. It is empty at a time without
/// data.
std::vector<Eigen::MatrixXf> regress_on_true_levels(GroupCorrelations& data, const Measurement& measurement,
                                                    int target, std::span<const int> predictors);

}  // namespace tvnet
