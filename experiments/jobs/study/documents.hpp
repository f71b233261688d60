#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

// What a result folder says about its study, in the store and in manifest.json.

Job study_job(const Experiment& experiment, const Shard& shard);

/// Throws InputError if the store holds no study.
Design stored_design(const Store& store);
/// The experiment file, as the last run named it.
const std::string& stored_file_name(const Store& store);

/// Also removes the figures and [[table]]s that only the manifest before it listed.
void write_study_manifest(const Store& store, const Design& design, const StudySummary& summary,
                          const std::vector<std::string>& figures);

/// Throws InputError if the folder has no study's manifest.
Design manifest_design(const std::filesystem::path& folder);

}  // namespace tvnet
