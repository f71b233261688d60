#include "experiments/fit/steps/group_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tvnet {

std::vector<std::string> group_warnings(const Dataset& data, const Settings& settings) {
  const auto is_set = [&](const char* key) { return settings.has(key) && settings.flag(key); };
  std::vector<std::string> warnings;
  if (is_set("uneven_time") && data.times_are_ranks && data.groups.count() > 2) {
    warnings.emplace_back(
        "--uneven-time has no effect, as the labels of the groups hold no times that rise; for real gaps, "
        "give "
        "--time a column of numbers.");
  }
  // An intercept is shrunk towards zero, and what is left of its group's mean goes to the coefficients.
  constexpr int enough_cells = 10;
  const auto small = std::ranges::count_if(data.groups.sizes, [](int size) { return size < enough_cells; });
  if (is_set("group_intercepts") && data.groups.count() > 1 && 4 * small >= data.groups.count()) {
    warnings.push_back(fmt::format(
        "{} of the {} time groups have fewer than {} cells. Groups so small leave a trend in, in spite of "
        "--group-intercepts, and genes that share it get edges; make larger groups with --bins.",
        small, data.groups.count(), enough_cells));
  }
  return warnings;
}

}  // namespace tvnet
