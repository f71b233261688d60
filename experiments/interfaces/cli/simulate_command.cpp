#include <fmt/format.h>

#include <memory>

#include "experiments/interfaces/cli/command.hpp"
#include "experiments/study/simulation_files.hpp"

namespace tvnet {
namespace {

Invocation make_simulate() {
  const auto options = std::make_shared<SimulationFileOptions>();
  return {{{"FILE", &options->file, "Experiment file", true},
           {"--out", &options->out, "Folder for data.csv and truth.csv", true},
           {"--scenario", &options->scenario, "As tvnet run --dry-run numbers them"},
           {"--repetition", &options->repetition, "Which of the scenario's data sets"},
           {"--seed", &options->seed, "In place of the file's seed"},
           {"--overwrite", &options->overwrite, "Replace other data in the folder"}},
          [options] {
            fmt::print("{}", write_simulation_files(*options));
            return 0;
          }};
}

[[maybe_unused]] const bool simulate_registered =
    register_command({"simulate", "Write one repetition's data and true network", 12, make_simulate});

}  // namespace
}  // namespace tvnet
