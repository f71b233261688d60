#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "experiments/input/input_options.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {

/// What `fit` and `tune` share: the data, the regressions to make from it, and their model. Each field is the
/// flag of the same name; see docs/fit.md.
struct RegressionOptions {
  InputOptions input{};
  /// With neither of these, every gene is a target.
  std::vector<std::string> targets{};
  std::string targets_file{};
  /// A file that lists the genes that may be predictors.
  std::string regulators{};
  /// A file of prior evidence per pair.
  std::string lambda_table{};
  /// The flags that are parameters of the method, as far as they were given.
  Values method{};
  std::optional<std::int64_t> seed{};
  std::optional<int> threads{};

  [[nodiscard]] std::int64_t seed_or_default() const { return seed.value_or(1); }
};

}  // namespace tvnet
