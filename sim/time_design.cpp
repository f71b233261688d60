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
  };
}

TimeGroups time_design(const Settings& settings) {
  TimeGroups groups = evenly_spaced(group_sizes(settings));
  const std::vector<double> times = one_per_group(settings, "times");
  if (const auto fault = std::ranges::adjacent_find(times, std::greater_equal()); fault != times.end()) {
    throw InputError(fmt::format("times has {} after {}, but must increase", fault[1], fault[0]));
  }
  if (!times.empty()) groups.times = times;
  return groups;
}

std::vector<double> time_positions(const TimeGroups& groups) {
  if (groups.count() == 1) return {1};
  const double first = groups.times.front();
  const double span = groups.times.back() - first;
  std::vector<double> positions = groups.times;
  for (double& position : positions) position = 1 + (position - first) * (groups.count() - 1) / span;
  positions.back() = groups.count();
  return positions;
}

}  // namespace tvnet
