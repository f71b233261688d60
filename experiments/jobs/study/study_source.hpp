#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "experiments/jobs/study/config/experiment.hpp"

namespace tvnet {

/// JSON that says where the experiment file is and which flags changed it, so that it can be read again. The
/// path is kept as seen from the result folder too, which stays true when a whole project moves.
std::string source_document(const std::filesystem::path& file, const ExperimentOptions& options,
                            const std::filesystem::path& folder);

/// The experiment that a result folder was run from, as its file is today. Empty if that is not found. Throws
/// InputError if it no longer runs.
std::optional<Experiment> source_experiment(const std::filesystem::path& folder);

struct Freshness {
  /// False if the experiment file is not there, or the manifest is too old to say where it is.
  bool is_known = false;
  /// What a run would now do differently. Empty if nothing.
  std::string change{};
};

/// Reads the folder's experiment file again, with the scripts and data that it names. It runs none of them.
Freshness freshness_of(const std::filesystem::path& folder, const Design& design);

}  // namespace tvnet
