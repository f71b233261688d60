#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace tvnet {

struct StudyOutcome {
  /// The table of means, the failures and the expectations, for standard output.
  std::string text;
  std::int64_t failed = 0;
  bool partial = false;
};

/// Writes a study's tables, figures, manifest.json and report.html from the folder's store alone. The run may
/// be partial, and the report then says so.
StudyOutcome write_study_outputs(const std::filesystem::path& folder);

}  // namespace tvnet
