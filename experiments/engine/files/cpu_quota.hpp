#pragma once

#include <filesystem>
#include <optional>

namespace tvnet {

/// How many CPUs' worth of time Linux grants this process: the tightest quota of its control group and of the
/// groups above it, in cgroup v1 or v2. Nothing if there is none. `root` holds proc/ and sys/.
std::optional<double> cgroup_cpu_quota(const std::filesystem::path& root = "/");

}  // namespace tvnet
