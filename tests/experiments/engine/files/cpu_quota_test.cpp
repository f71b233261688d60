#include "experiments/engine/files/cpu_quota.hpp"

#include <doctest/doctest.h>

#include <map>
#include <string>

#include "experiments/engine/files/files.hpp"

namespace tvnet {
namespace {

/// 0 for no quota. The names of `files` start below /sys/fs/cgroup.
double quota_with(const std::string& groups, const std::string& mounts,
                  const std::map<std::string, std::string>& files) {
  const TemporaryFolder root;
  const auto put = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root.path() / name).parent_path());
    write_file(root.path() / name, text + "\n");
  };
  put("proc/self/cgroup", groups);
  put("proc/self/mountinfo", "22 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n" + mounts);
  for (const auto& [name, text] : files) put("sys/fs/cgroup/" + name, text);
  return cgroup_cpu_quota(root.path()).value_or(0);
}

TEST_CASE("the tightest quota of a group and its parents counts in cgroup v2") {
  const std::string mount = "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw";
  CHECK(quota_with("0::/", mount, {{"cpu.max", "150000 100000"}}) == 1.5);
  CHECK(quota_with("0::/", mount, {{"cpu.max", "max 100000"}}) == 0);
  CHECK(quota_with("0::/user/job/step", mount,
                   {{"user/cpu.max", "800000 100000"},
                    {"user/job/cpu.max", "150000 50000"},
                    {"user/job/step/cpu.max", "max 100000"},
                    {"user/other/cpu.max", "100000 100000"}}) == 3);
  CHECK(quota_with("", "", {}) == 0);
}

TEST_CASE("quotas count in cgroup v1, on a host and in a container") {
  const auto mounts = [](const std::string& group) {
    return "31 22 0:27 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n32 22 0:28 " + group +
           " /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct";
  };
  const std::string groups = "4:cpuset:/elsewhere\n3:cpu,cpuacct:/docker/a1\n0::/";
  CHECK(quota_with(groups, mounts("/"),
                   {{"cpu,cpuacct/docker/cpu.cfs_quota_us", "400000"},
                    {"cpu,cpuacct/docker/cpu.cfs_period_us", "100000"},
                    {"cpu,cpuacct/docker/a1/cpu.cfs_quota_us", "-1"},
                    {"cpu,cpuacct/docker/a1/cpu.cfs_period_us", "100000"}}) == 4);
  CHECK(quota_with(
            groups, mounts("/docker/a1"),
            {{"cpu,cpuacct/cpu.cfs_quota_us", "50000"}, {"cpu,cpuacct/cpu.cfs_period_us", "100000"}}) == 0.5);
}

}  // namespace
}  // namespace tvnet
