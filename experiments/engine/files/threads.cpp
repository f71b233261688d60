#include "experiments/engine/files/threads.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <thread>

#include "experiments/engine/files/cpu_quota.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// Slurm (two), Grid Engine, PBS Pro, Torque and LSF. The first that is set decides.
constexpr std::array scheduler_variables{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "NSLOTS", "NCPUS",
                                         "PBS_NUM_PPN",         "LSB_DJOB_NUMPROC"};

int cpus_in_affinity_mask() {
#ifdef __linux__
  if (cpu_set_t mask; sched_getaffinity(0, sizeof mask, &mask) == 0) return CPU_COUNT(&mask);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

int cpus_from_scheduler() {
  for (const char* const name : scheduler_variables) {
    const char* const value = std::getenv(name);
    const long cpus = value != nullptr ? std::strtol(value, nullptr, 10) : 0;
    if (cpus >= 1) return static_cast<int>(std::min<long>(cpus, max_threads));
  }
  return max_threads;
}

int cpus_from_container_quota() {
  return static_cast<int>(std::min<double>(std::ceil(cgroup_cpu_quota().value_or(max_threads)), max_threads));
}

}  // namespace

int resolve_threads(std::optional<int> requested) {
  if (!requested) {
    return std::min({cpus_in_affinity_mask(), cpus_from_container_quota(), cpus_from_scheduler()});
  }
  if (*requested < 1 || *requested > max_threads) {
    throw InputError(fmt::format("<<threads>> is {}; it must be from 1 to {}", *requested, max_threads));
  }
  return *requested;
}

}  // namespace tvnet
