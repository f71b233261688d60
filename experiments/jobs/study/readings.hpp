#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/report/tables/sheet.hpp"
#include "experiments/jobs/study/verdict.hpp"

namespace tvnet {

// The claims that have `readings`: whether each holds under all of them, some, or none.

/// A row per claim, and none if no claim has readings.
Sheet readings_sheet(const std::vector<ClaimVerdict>& verdicts);

/// The same for the console.
std::string readings_text(const std::vector<ClaimVerdict>& verdicts);

/// To follow what was observed. Empty for a claim without readings.
std::string readings_remark(const ClaimVerdict& verdict);

/// A line per claim and reading. Without any, the file is removed.
void write_readings(const std::filesystem::path& file, const std::vector<ClaimVerdict>& verdicts);

}  // namespace tvnet
