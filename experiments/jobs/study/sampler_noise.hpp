#pragma once

#include <filesystem>

#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// Writes sampler_noise.csv: what the second half of the draws added to each score. Where noise falls as fast
/// as it can, all further draws together add as much again. So a gain that is surely above the row's error is
/// warned of.
void report_sampler_noise(const std::filesystem::path& folder, const Design& design, StudySummary& summary);

}  // namespace tvnet
