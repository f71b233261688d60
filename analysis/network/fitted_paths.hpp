#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace tvnet {

/// The posterior medians of a fit, which are all that a network is made from.
class FittedPaths {
 public:
  /// The fit of one target. Predictors are increasing, and each has a path of T medians.
  struct Target {
    bool fitted = false;
    std::vector<int> predictors;
    std::vector<float> medians;
  };

  FittedPaths() = default;
  /// A path whose medians all lie within `floor` of 0 is not kept. That saves memory, and changes no network
  /// whose threshold is at least `floor`.
  FittedPaths(std::vector<std::string> genes, std::vector<std::string> times, double floor = 0);

  /// Genes are positions in `genes()`, in any order. `medians[j * T + t]` is predictor j at time t.
  void add(int target, std::span<const int> predictors, std::span<const float> medians);

  [[nodiscard]] const std::vector<std::string>& genes() const { return genes_; }
  [[nodiscard]] const std::vector<std::string>& times() const { return times_; }
  [[nodiscard]] const Target& target(int gene) const { return targets_[gene]; }
  /// The path of the target's j-th predictor.
  [[nodiscard]] std::span<const float> path_at(int gene, std::size_t j) const;
  /// Empty if the target has no fit, or its fit has no such predictor.
  [[nodiscard]] std::span<const float> path(int gene, int predictor) const;

 private:
  std::vector<std::string> genes_;
  std::vector<std::string> times_;
  std::vector<Target> targets_;
  double floor_ = 0;
};

/// The largest absolute value of a path; 0 if it is empty.
float peak_of(std::span<const float> path);

}  // namespace tvnet
