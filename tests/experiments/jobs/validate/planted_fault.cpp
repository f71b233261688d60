#include <fmt/format.h>

#include <string>
#include <vector>

#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/validate/validate.hpp"

// Validates the named priors, or all, on whatever sampler this program was linked with.
int main(int argc, char** argv) try {
  const tvnet::TemporaryFolder folder;
  const bool passed = tvnet::validate_samplers({.priors = std::vector<std::string>(argv + 1, argv + argc),
                                                .plain_only = true,
                                                .simulations = 200,
                                                .out = folder.path()});
  fmt::print("validation {}\n", passed ? "passed" : "failed");
  return 0;
} catch (const std::exception&) {
  return 2;
}
