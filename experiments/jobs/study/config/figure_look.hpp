#pragma once

#include <string>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {

/// "kind", the figure's `own` keys, and those for labels, limits and size.
std::vector<std::string> figure_keys(const std::string& kind, std::vector<std::string> own);

/// The labels, limits and size that the block sets.
FieldList read_look(const Section& block, const std::string& kind);

void apply_look(const FieldList& look, Figure& figure);

}  // namespace tvnet
