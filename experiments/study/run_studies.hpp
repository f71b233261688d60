#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tvnet {

/// The arguments of `tvnet run`.
struct StudyRunOptions {
  std::vector<std::string> files{};
  /// With several files, or when it is not given, each study gets a subfolder of this or of results/.
  std::string out{};
  std::optional<int> repetitions{};
  std::optional<std::int64_t> seed{};
  std::optional<int> threads{};
  std::string shard{};
  bool dry_run = false;
  bool overwrite = false;
  /// SCENARIO:REPETITION:METHOD
  std::string replay{};
};

/// Checks every file before it starts on any, and prints each study's table. False if some fit failed.
bool run_studies(const StudyRunOptions& options);

/// A study's name as one harmless part of a path.
std::string folder_name(const std::string& study);

}  // namespace tvnet
