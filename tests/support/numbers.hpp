#pragma once

#include <algorithm>
#include <cmath>
#include <istream>
#include <stdexcept>
#include <vector>

namespace tvnet::testing {

/// The next numbers of a fixture, separated by white space.
inline std::vector<double> read_numbers(std::istream& fixture, int count) {
  std::vector<double> numbers(count);
  for (double& number : numbers) fixture >> number;
  if (!fixture) throw std::runtime_error("the fixture is missing or too short");
  return numbers;
}

/// Infinite if the sizes differ or a value is NaN.
inline double largest_difference(const std::vector<float>& values, const std::vector<double>& expected) {
  if (values.size() != expected.size()) return INFINITY;
  double largest = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double difference = std::abs(values[k] - expected[k]);
    if (std::isnan(difference)) return INFINITY;
    largest = std::max(largest, difference);
  }
  return largest;
}

}  // namespace tvnet::testing
