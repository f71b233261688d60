#include "experiments/interfaces/cpp/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <type_traits>
#include <variant>

namespace tvnet {

Values parameter_values(const Options& options) {
  Values values;
  for (const auto& [key, option] : options) {
    values[key] = std::visit(
        []<typename T>(const T& value) {
          return Value(std::conditional_t<std::is_same_v<T, int>, double, T>(value));
        },
        option);
  }
  return values;
}

void check_genes(const std::vector<int>& chosen, int genes, std::string_view role) {
  std::set<int> seen;
  for (const int gene : chosen) {
    if (gene < 0 || gene >= genes || !seen.insert(gene).second)
      throw InputError(fmt::format("{} {} must be a gene from 0 to {}, given once", role, gene, genes - 1));
  }
}

void check_finite(const std::vector<double>& values, std::string_view name) {
  const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
  if (bad != values.end()) {
    throw InputError(fmt::format("{}[{}] is {}; it must be finite", name, bad - values.begin(), *bad));
  }
}

SampleOrder order_by_time(const std::vector<double>& times) {
  check_finite(times, "times");
  std::map<double, std::vector<int>> members;
  for (int sample = 0; sample < std::ssize(times); ++sample) members[times[sample]].push_back(sample);
  if (members.size() > max_time_groups)
    throw InputError(
        fmt::format("there are {} distinct times; at most {} are allowed", members.size(), max_time_groups));
  SampleOrder order;
  for (const auto& [time, samples] : members) {
    order.groups.times.push_back(time);
    order.groups.sizes.push_back(static_cast<int>(samples.size()));
    order.samples.insert(order.samples.end(), samples.begin(), samples.end());
  }
  return order;
}

}  // namespace tvnet
