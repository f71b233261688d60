#include "experiments/engine/files/cpu_quota.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

namespace tvnet {
namespace {

bool lists_cpu_controller(const std::string& names) {
  return ("," + names + ",").find(",cpu,") != std::string::npos;
}

/// From a line such as "0::/a/b" in v2, or "3:cpu,cpuacct:/a/b" in v1. Empty if there is none.
std::filesystem::path own_cgroup(const std::filesystem::path& root, bool v2) {
  std::ifstream file(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(file, number, ':') && std::getline(file, controllers, ':') &&
         std::getline(file, group)) {
    if (v2 ? controllers.empty() : lists_cpu_controller(controllers)) return group;
  }
  return {};
}

/// The time allowed over the period. No limit is written "max" in v2, and -1 in v1.
std::optional<double> quota_of_group(const std::filesystem::path& folder, bool v2) {
  double quota = 0;
  double period = 0;
  if (v2) {
    std::ifstream(folder / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? std::optional(quota / period) : std::nullopt;
}

}  // namespace

std::optional<double> cgroup_cpu_quota(const std::filesystem::path& root) {
  std::optional<double> tightest;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // ID PARENT DEVICE GROUP FOLDER ... - TYPE SOURCE OPTIONS, where FOLDER shows GROUP and the groups below
    // it.
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    if (words.size() < 10) continue;
    const std::string& type = words[words.size() - 3];
    const bool v2 = type == "cgroup2";
    if (!v2 && (type != "cgroup" || !lists_cpu_controller(words.back()))) continue;

    std::filesystem::path folder = root / std::filesystem::path(words[4]).relative_path();
    const auto tighten = [&] {
      if (const auto quota = quota_of_group(folder, v2))
        tightest = std::min(*quota, tightest.value_or(*quota));
    };
    tighten();
    for (const std::filesystem::path& step : own_cgroup(root, v2).lexically_relative(words[3])) {
      if (step == "..") break;
      folder /= step;
      tighten();
    }
  }
  return tightest;
}

}  // namespace tvnet
