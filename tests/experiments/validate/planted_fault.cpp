#include <fmt/format.h>

#include "experiments/engine/files/files.hpp"
#include "experiments/validate/validate.hpp"

// Validates one prior on whatever sampler this program was linked with.
int main(int argc, char** argv) try {
  if (argc != 2) return 2;
  const tvnet::TemporaryFolder folder;
  const bool passed = tvnet::validate_samplers(
      {.priors = {argv[1]}, .plain_only = true, .simulations = 200, .out = folder.path()});
  fmt::print("validation {}\n", passed ? "passed" : "failed");
  return 0;
} catch (const std::exception&) {
  return 2;
}
