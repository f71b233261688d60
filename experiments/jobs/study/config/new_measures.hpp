#pragma once

#include "experiments/jobs/study/config/experiment.hpp"

namespace tvnet {

/// Results that an earlier release stored have no partial AUC, no Matthews' coefficient, no calls of a
/// method that selects and no coefficients of the graphical lasso. So a study that reports one of these gives
/// the methods concerned other ids. Their random streams stay.
void key_newer_measures(Experiment& experiment);

}  // namespace tvnet
