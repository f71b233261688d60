#pragma once

#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "model/sampler/tuning.hpp"

namespace tvnet {

/// "grid", EM's objective over lambda and k around the estimates, and "trace", its steps.
std::vector<Figure> tuning_figures(const Tuning& tuning);

}  // namespace tvnet
