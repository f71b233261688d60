#pragma once

#include <cstdint>
#include <optional>
#include <string>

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

/// Writes data.csv and truth.csv of exactly the data set that a run of the file gives its methods, and says
/// what it wrote. Throws InputError rather than replace other data unasked.
std::string write_simulation_files(const SimulationFileOptions& options);

}  // namespace tvnet
