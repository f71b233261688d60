#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "experiments/jobs/fit/records/results.hpp"

/// A network's files inside a fit's folder are marked with the results that they were made from, so that they
/// do not pass for current once those change.
namespace tvnet {

/// Does nothing unless `out` is the fit's folder or its network/.
void mark_network(const std::filesystem::path& fit, const FitResults& results,
                  const std::filesystem::path& out);

/// Moves the files of a network that was made from other results to a new folder, network-outdated or
/// network-outdated-N, and says so. An unmarked network/, from an older version, moves only if `refitted`.
std::optional<std::string> set_aside_outdated_network(const std::filesystem::path& fit,
                                                      const FitResults& results, bool refitted);

}  // namespace tvnet
