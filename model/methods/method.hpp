#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

struct GroupedData;

/// What a method says about each (target, predictor, time). A target's entries for itself are 0 and unused.
struct EdgeEstimates {
  /// Node numbers, from 0.
  std::vector<int> targets;
  int nodes = 0;
  int time_points = 0;
  /// Larger means more likely an edge.
  std::vector<float> score;
  /// The coefficient on the standardised scale. Empty for a method that estimates none.
  std::vector<float> estimate;
  /// The ends of its 90% interval. Empty unless the method has one and it was asked for.
  std::vector<float> lower;
  std::vector<float> upper;
  /// The values that the method picked for itself, such as {"lambda", 43.1}.
  std::vector<std::pair<std::string, double>> chosen;
  /// A few coefficients' draws, chain after chain, if they were asked for and the method samples.
  std::vector<std::vector<double>> traces;

  /// `row` is a position in `targets`.
  [[nodiscard]] std::size_t index(int row, int predictor, int t) const {
    return (static_cast<std::size_t>(row) * nodes + predictor) * time_points + t;
  }
  [[nodiscard]] std::size_t size() const { return targets.size() * nodes * time_points; }
};

struct MethodInput {
  /// As generated: the method standardises it. Never null.
  const GroupedData* data = nullptr;
  std::vector<int> targets;
  SamplerOptions sampler{};
  /// Covers the seed, scenario, repetition and the method's settings. The method adds target and chain.
  Key key{};
  bool want_intervals = false;
  /// How many traces to return per target, spread over predictors and times.
  int traces_per_target = 0;
  /// Nodes x nodes, row by row: the factor on lambda for each (target, predictor). Empty means all 1.
  std::vector<double> lambda_factors{};
};

/// A `kind` of [[method]].
struct MethodKind {
  std::string name;
  std::vector<Parameter> parameters;
  EdgeEstimates (*fit)(const MethodInput& input, const Settings& settings) = nullptr;
  /// Throws InputError for values that are valid alone but not together. May be null.
  void (*check)(const Settings& settings) = nullptr;
  /// Throws InputError if data of this size are too large for these settings. May be null.
  void (*check_size)(const Settings& settings, int nodes, int time_points) = nullptr;
};

const std::vector<MethodKind>& method_kinds();

}  // namespace tvnet
