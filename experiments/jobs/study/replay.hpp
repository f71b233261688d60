#pragma once

#include <filesystem>
#include <string>

#include "experiments/jobs/study/config/experiment.hpp"

namespace tvnet {

/// The command, quoted for a shell, that runs this row's method on this repetition again.
std::string replay_command(const Design& design, const std::string& file, const Design::Row& row,
                           int repetition);

/// Scores each setting of one method on one data set, and prints the scores. `which` is
/// SCENARIO:REPETITION:METHOD. It uses no store, and writes only the logs of a command that fails. False if
/// a setting failed.
bool replay_repetition(const Experiment& study, const std::string& which, const std::filesystem::path& logs);

}  // namespace tvnet
