#include "sim/time_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

constexpr double max_group_size = 1e6;

/// Empty if the key is not set.
std::vector<double> one_per_group(const Settings& settings, const char* key) {
  std::vector<double> list = settings.reals(key);
  if (!list.empty() && std::ssize(list) != settings.integer("time_points")) {
    throw InputError(fmt::format("{} has {} values, but time_points is {}: give one value per time point",
                                 key, list.size(), settings.integer("time_points")));
  }
  return list;
}

std::vector<int> group_sizes(const Settings& settings) {
  std::vector<int> sizes(settings.integer("time_points"), settings.integer("samples_per_time"));
  const std::vector<double> given = one_per_group(settings, "group_sizes");
  if (!given.empty() && !settings.is_default("samples_per_time")) {
    throw InputError("group_sizes and samples_per_time are both set: keep one of them");
  }
  for (std::size_t t = 0; t < given.size(); ++t) {
    if (given[t] != std::trunc(given[t])) {
      throw InputError(fmt::format("group_sizes holds {}, but must hold whole numbers", given[t]));
    }
    sizes[t] = static_cast<int>(given[t]);
  }
  return sizes;
}

/// From 0, with -1 for the root. Empty if the key is not set, or each group follows the one before it.
std::vector<int> group_parents(const Settings& settings) {
  std::vector<int> parents;
  bool is_line = true;
  for (const double given : one_per_group(settings, "parents")) {
    const auto earlier = static_cast<double>(parents.size());
    if (given != std::trunc(given) || given > earlier || (given == 0) != parents.empty()) {
      throw InputError(
          fmt::format("parents has {} for group {}, but must have 0 for the first group and an earlier group "
                      "for each other",
                      given, earlier + 1));
    }
    is_line = is_line && given == earlier;
    parents.push_back(static_cast<int>(given) - 1);
  }
  return is_line ? std::vector<int>() : parents;
}

}  // namespace

std::vector<Parameter> time_design_parameters() {
  using enum ParameterType;
  return {
      {"time_points", integer, 8.0, 1, max_time_groups, {}, "the number of time groups, T"},
      {"samples_per_time", integer, 25.0, 1, max_group_size, {}, "the size of every time group"},
      {"group_sizes",
       reals,
       {},
       1,
       max_group_size,
       {},
       "the size of each group, in place of samples_per_time"},
      {"times", reals, {}, -1e12, 1e12, {}, "when each group is observed, in place of 1, 2, ..., T"},
      {"parents",
       reals,
       {},
       0,
       max_time_groups,
       {},
       "for a tree: the group that each descends from, or 0",
       true},
  };
}

TimeGroups time_design(const Settings& settings) {
  TimeGroups groups = evenly_spaced(group_sizes(settings));
  groups.parents = group_parents(settings);
  const std::vector<double> times = one_per_group(settings, "times");
  if (!times.empty()) groups.times = times;
  for (int t = 1; t < groups.count(); ++t) {
    const double before = groups.times[groups.parent(t)];
    if (times.empty()) groups.times[t] = before + 1;
    if (groups.times[t] <= before)
      throw InputError(fmt::format("times has {} after {}, but must increase", groups.times[t], before));
  }
  return groups;
}

std::vector<double> time_positions(const TimeGroups& groups) {
  if (groups.count() == 1) return {1};
  const double first = groups.times.front();
  const double last = std::ranges::max(groups.times);
  std::vector<double> positions = groups.times;
  for (double& position : positions)
    position =
        position == last ? groups.count() : 1 + (position - first) * (groups.count() - 1) / (last - first);
  return positions;
}

}  // namespace tvnet
