#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tvnet {

struct ValidateOptions {
  /// All of them if empty.
  std::vector<std::string> priors{};
  /// Leaves out the cases with an option.
  bool plain_only = false;
  /// Per case and test.
  int simulations = 2000;
  std::optional<std::int64_t> seed{};
  std::optional<int> threads{};
  std::string out = "results/validate";
};

/// Runs both tests on every case, prints a verdict for each, and writes the tables and figures. Returns
/// whether all passed.
bool validate_samplers(const ValidateOptions& options);

}  // namespace tvnet
