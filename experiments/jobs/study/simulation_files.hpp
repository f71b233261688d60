#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/base/message.hpp"
#include "model/base/option.hpp"

namespace tvnet {

/// The arguments of `tvnet simulate`.
struct SimulationFileOptions {
  std::string file{};
  std::string out{};
  int scenario = 1;
  int repetition = 1;
  std::optional<std::int64_t> seed{};
  bool overwrite = false;
};

inline OptionList options_of(SimulationFileOptions& to) {
  return {{"FILE",
           &to.file,
           "Experiment file; or a study's result folder, for its kept estimates too",
           {.required = true}},
          {"out", &to.out, "Folder for data.csv and truth.csv", {.required = true}},
          {"scenario", &to.scenario, "As tvnet run <<dry_run>> numbers them"},
          {"repetition", &to.repetition, "Which of the scenario's data sets"},
          {"seed", &to.seed, "In place of the file's seed"},
          {"overwrite", &to.overwrite, "Replace other data in the folder"}};
}

/// Writes data.csv and truth.csv of exactly the data set that a run of the file gives its methods, draws it,
/// and says what it wrote. From a result folder it also writes the estimates.csv that were kept of it. Throws
/// InputError rather than replace other data unasked.
Remarks write_simulation_files(const SimulationFileOptions& options);

}  // namespace tvnet
