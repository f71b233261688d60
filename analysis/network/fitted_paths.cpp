#include "analysis/network/fitted_paths.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace tvnet {

FittedPaths::FittedPaths(std::vector<std::string> genes, std::vector<std::string> times, double floor)
    : genes_(std::move(genes)), times_(std::move(times)), targets_(genes_.size()), floor_(floor) {}

void FittedPaths::add(int target, std::span<const int> predictors, std::span<const float> medians) {
  const std::size_t length = times_.size();
  if (medians.size() != predictors.size() * length) {
    throw std::invalid_argument("a fit needs one median for each predictor and time");
  }
  const auto path_of = [&](std::size_t j) { return medians.subspan(j * length, length); };
  std::vector<std::size_t> kept;
  for (std::size_t j = 0; j < predictors.size(); ++j) {
    if (peak_of(path_of(j)) > floor_) kept.push_back(j);
  }
  std::ranges::sort(kept, {}, [&](std::size_t j) { return predictors[j]; });

  Target fit{true, {}, {}};
  fit.predictors.reserve(kept.size());
  fit.medians.reserve(kept.size() * length);
  for (const std::size_t j : kept) {
    fit.predictors.push_back(predictors[j]);
    fit.medians.insert(fit.medians.end(), path_of(j).begin(), path_of(j).end());
  }
  targets_.at(target) = std::move(fit);
}

std::span<const float> FittedPaths::path_at(int gene, std::size_t j) const {
  return {targets_[gene].medians.data() + j * times_.size(), times_.size()};
}

std::span<const float> FittedPaths::path(int gene, int predictor) const {
  const std::vector<int>& predictors = targets_[gene].predictors;
  const auto found = std::lower_bound(predictors.begin(), predictors.end(), predictor);
  if (found == predictors.end() || *found != predictor) return {};
  return path_at(gene, found - predictors.begin());
}

float peak_of(std::span<const float> path) {
  float peak = 0;
  for (const float value : path) peak = std::max(peak, std::abs(value));
  return peak;
}

}  // namespace tvnet
