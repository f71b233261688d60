#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/base/context.hpp"
#include "model/base/parameter.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// The key `transform`.
const Parameter& transform_parameter();

struct Transformed {
  /// It has no covariates, since they are out of its values. It reads the same memory as the original.
  DataView data;
  /// What was done: "counts", "ranks" or "none".
  std::string transform;
  /// Per time group: the degrees of freedom that covariates and depth took beside the intercept.
  std::vector<int> spent_degrees;
  /// A hash of what was asked for. It is `Key()` if that was nothing.
  Key key;
};

/// Transforms the values, and projects out the covariates; docs/transforms.md has the rules. `transform` is a
/// value of `transform_parameter`. The context is told what was chosen. Throws InputError.
Transformed transform_data(DataView data, std::string_view transform, Context& context);

}  // namespace tvnet
