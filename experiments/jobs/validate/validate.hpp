#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "experiments/engine/files/threads.hpp"
#include "model/base/option.hpp"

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

inline OptionList options_of(ValidateOptions& to) {
  return {{"prior", &to.priors, "The priors to test, separated by commas (default: all)"},
          {"plain_only", &to.plain_only, "Test each prior without its options"},
          // Fewer would leave under ten expected ranks in a bin, too few for the chi-square's far tail.
          {"simulations", &to.simulations, "Simulated data sets per test", {.min = 200, .max = 1e6}},
          {"seed", &to.seed, "Seed of the random streams (default: 1)"},
          threads_option(to.threads),
          {"out", &to.out, "Folder for the tables and figures"}};
}

/// Runs both tests on every case, prints a verdict for each, and writes the tables and figures. Returns
/// whether all passed.
bool validate_samplers(const ValidateOptions& options);

}  // namespace tvnet
