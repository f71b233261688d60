#include "experiments/interfaces/memory/columns.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "experiments/input/text/number.hpp"
#include "model/data/data_view.hpp"

namespace tvnet::memory {
namespace {

bool fits_an_integer(double number) {
  return number == std::trunc(number) && std::abs(number) <= std::numeric_limits<int>::max();
}

}  // namespace

Column plain_numbers(std::vector<double> numbers) {
  if (!std::ranges::all_of(numbers, fits_an_integer)) return numbers;
  return column_of<int>(numbers, std::identity());
}

Column time_column(std::vector<int> groups, const std::vector<std::string>& labels) {
  if (!std::ranges::all_of(labels, is_number)) return Labels{std::move(groups), labels, true};
  const auto times = column_of<double>(labels, [](const std::string& label) { return *parse_number(label); });
  auto column = column_of<double>(
      groups, [&](int t) { return t < 0 ? std::numeric_limits<double>::quiet_NaN() : times[t]; });
  return std::ranges::all_of(times, fits_an_integer) ? plain_numbers(std::move(column)) : Column(column);
}

Labels text_column(std::vector<std::string> texts) {
  return {first_numbers(static_cast<int>(texts.size())), std::move(texts)};
}

}  // namespace tvnet::memory
