#include "analysis/report/network/time_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/report/html/script_json.hpp"
#include "model/base/text.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {
namespace {

/// Enough to show two digits of the shortest step.
int time_decimals(const TimeGroups& groups) {
  double step = 10;
  for (int t = 0; t < groups.count(); ++t) {
    const double length = groups.times[t] - (groups.parent(t) < 0 ? 0 : groups.times[groups.parent(t)]);
    if (length > 0 && (groups.parent(t) >= 0 || groups.count() == 1)) step = std::min(step, length);
  }
  return std::min(12, 1 - static_cast<int>(std::floor(std::log10(step))));
}

}  // namespace

TimeNames name_times(const std::vector<std::string>& labels, const TimeGroups& groups,
                     const std::string& column, bool are_bins) {
  const bool branched =
      std::ranges::any_of(first_numbers(groups.count()), [&](int t) { return groups.parent(t) != t - 1; });
  TimeNames names{.column = column.empty() || fold_case(column) == "time" ? "Time" : column};
  names.axis = names.column + (are_bins ? " (mean of each bin)" : "");
  const int decimals = time_decimals(groups);
  for (int t = 0; t < groups.count(); ++t) {
    const std::string& label = labels[t];
    TimeName& time =
        names.times.emplace_back(TimeName{label, label, branched ? label : names.column + " " + label, label,
                                          groups.parent(t), groups.sizes[t]});
    if (are_bins) {
      time.tick = fmt::format("{:.{}f}", groups.times[t], decimals);
      const std::string place = fmt::format("{} ({} ≈ {})", label, column, time.tick);
      time.name = "bin " + place;
      time.title = "Bin " + place;
    }
    if (branched && time.parent >= 0)
      time.title += are_bins ? ", from " + labels[time.parent] : " (from " + labels[time.parent] + ")";
  }
  return names;
}

std::vector<std::string> TimeNames::in_sentences() const {
  std::vector<std::string> names;
  names.reserve(times.size());
  for (const TimeName& time : times) names.push_back(time.name);
  return names;
}

nlohmann::json times_json(const TimeNames& names) {
  const auto time_json = [](const TimeName& time) {
    return nlohmann::json{{"label", time.label}, {"name", time.name},     {"title", time.title},
                          {"tick", time.tick},   {"parent", time.parent}, {"cells", time.cells}};
  };
  return {
      {"timeColumn", names.column}, {"timeAxis", names.axis}, {"times", json_array(names.times, time_json)}};
}

}  // namespace tvnet
