#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include "model/kernels/instruction_set.hpp"

namespace tvnet {

/// A Monte Carlo estimate and its standard error.
struct Estimated {
  double value = 0;
  double error = 0;
};

/// The mean of a chain, with the error from 50 batch means.
inline Estimated batch_mean(const std::vector<double>& draws) {
  constexpr int batches = 50;
  const auto length = std::ssize(draws) / batches;
  double sum = 0;
  double squares = 0;
  for (auto first = draws.begin(); first != draws.begin() + batches * length; first += length) {
    const double mean =
        std::accumulate(first, first + length, 0.0) / static_cast<double>(length) - draws.front();
    sum += mean / batches;
    squares += mean * mean / batches;
  }
  return {draws.front() + sum, std::sqrt((squares - sum * sum) / (batches - 1))};
}

inline Estimated batch_sd(std::vector<double> draws) {
  const double mean = batch_mean(draws).value;
  for (double& draw : draws) draw = (draw - mean) * (draw - mean);
  const Estimated variance = batch_mean(draws);
  return {std::sqrt(variance.value), variance.error / (2 * std::sqrt(variance.value))};
}

/// The suite makes some thousands of comparisons. At five standard errors, each estimated with 49 degrees of
/// freedom, the chance that a correct sampler fails any of them under a new seed is about 2%.
inline void check_agreement(const Estimated& ours, const Estimated& theirs) {
  INFO(ours.value, " against ", theirs.value);
  CHECK(std::abs(ours.value - theirs.value) <= 5 * std::hypot(ours.error, theirs.error));
}

/// Kolmogorov's test of independent draws against a distribution function, at a level of about 1e-5.
template <typename Cdf>
void check_distribution(std::vector<double> draws, const Cdf& cdf) {
  std::sort(draws.begin(), draws.end());
  const auto count = static_cast<double>(draws.size());
  double distance = 0;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    distance = std::max(distance, std::abs(cdf(draws[i]) - (static_cast<double>(i) + 0.5) / count));
  }
  CHECK(distance * std::sqrt(count) < 2.5);
}

template <typename Body>
void on_every_instruction_set(const Body& body) {
  const std::string before = active_instruction_set();
  for (const std::string& instruction_set : available_instruction_sets()) {
    CAPTURE(instruction_set);
    use_instruction_set(instruction_set);
    body();
  }
  use_instruction_set(before);
}

}  // namespace tvnet
