#include "experiments/engine/files/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <new>
#include <stdexcept>

namespace tvnet {
namespace {

constexpr std::size_t unlimited_memory = std::numeric_limits<std::size_t>::max();

/// The least limit of the process's control group and its parents, in version 1 or 2.
std::size_t control_group_memory() {
  std::size_t least = unlimited_memory;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);
    for (group = group.relative_path();; group = group.parent_path()) {
      std::ifstream file(root / group / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (std::size_t bytes = 0; file >> bytes) least = std::min(least, bytes);
      if (group.empty()) break;
    }
  }
  return least;
}

std::size_t find_memory_limit() {
  std::size_t least = control_group_memory();
  if (const long pages = sysconf(_SC_PHYS_PAGES); pages > 0)
    least =
        std::min(least, static_cast<std::size_t>(pages) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE)));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      least = std::min<std::size_t>(least, limit.rlim_cur);
  }
  return least;
}

}  // namespace

std::size_t memory_limit() {
  static const std::size_t limit = find_memory_limit();
  return limit;
}

std::string size_in_words(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6) : fmt::format("{:.1f} GB", bytes / 1e9);
}

std::string message_of(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) == nullptr &&
      dynamic_cast<const std::length_error*>(&error) == nullptr) {
    return error.what();
  }
  return fmt::format(
      "out of memory: this process may use {}; give it more, or use fewer threads, genes or cells",
      size_in_words(static_cast<double>(memory_limit())));
}

}  // namespace tvnet
