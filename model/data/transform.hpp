#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/context.hpp"
#include "model/base/parameter.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

struct HiddenFactors;
struct Measurement;

/// The key `transform`.
const Parameter& transform_parameter();
/// The key `remove_factors`.
const Parameter& factors_parameter();

struct TransformOptions {
  /// For a method that corrects correlations by a Measurement. Any other needs values that behave as normal
  /// ones by themselves, and those take random noise.
  bool true_levels = false;
  /// A value of `factors_parameter`.
  Value remove_factors = std::string("none");
};

struct Transformed {
  /// It has no covariates, since they are out of its values. It reads the same memory as the original.
  DataView data;
  /// What was done: "counts", "ranks" or "none".
  std::string transform;
  /// Per time group: the degrees of freedom that covariates, depth and factors took beside the intercept.
  std::vector<int> spent_degrees;
  /// A hash of what was asked for. It is `Key()` if that was nothing.
  Key key;
  /// Null unless true levels were asked for.
  std::shared_ptr<const Measurement> measurement{};
  /// Null unless they were looked for.
  std::shared_ptr<const HiddenFactors> factors{};
};

/// Transforms the values, and projects out the covariates and the hidden factors; the manual has the
/// rules. `transform` is a value of `transform_parameter`. The context is told what was chosen. Throws
/// InputError.
Transformed transform_data(DataView data, std::string_view transform, Context& context,
                           const TransformOptions& options = {});

}  // namespace tvnet
