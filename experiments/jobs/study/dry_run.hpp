#pragma once

#include <filesystem>
#include <string>

#include "experiments/engine/records/shard.hpp"
#include "experiments/jobs/study/config/experiment.hpp"

namespace tvnet {

/// The grid, how many of its fits the folder's store lacks, and how long those would take. The time comes
/// from a few seconds of small trial fits. It writes no file and starts no outside command.
std::string dry_run_text(const Experiment& experiment, const std::filesystem::path& folder,
                         const Shard& shard, int threads);

}  // namespace tvnet
