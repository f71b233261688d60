#include <memory>

#include "experiments/interfaces/cli/command.hpp"
#include "experiments/validate/validate.hpp"

namespace tvnet {
namespace {

Invocation make_validate() {
  const auto options = std::make_shared<ValidateOptions>();
  return {{{"--prior", &options->priors, "The priors to test, separated by commas (default: all)"},
           {"--plain-only", &options->plain_only, "Test each prior without its options"},
           {"--simulations", &options->simulations, "Simulated data sets per test"},
           {"--seed", &options->seed, "Seed of the random streams (default: 1)"},
           {"--threads", &options->threads, "Threads (default: all that are allowed)"},
           {"--out", &options->out, "Folder for the tables and figures"}},
          [options] { return validate_samplers(*options) ? 0 : 1; }};
}

const bool validate_registered = register_command(
    {"validate", "Test that each prior's sampler draws from its posterior", 50, make_validate});

}  // namespace
}  // namespace tvnet
