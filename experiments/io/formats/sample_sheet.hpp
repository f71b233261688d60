#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/io/input_options.hpp"
#include "experiments/io/table.hpp"

namespace tvnet {

/// A table with a row per sample, and where the data of each row are.
struct SampleSheet {
  TextTable table;
  /// By row, and no two alike.
  std::vector<std::string> names;
  std::vector<std::filesystem::path> files;
  std::vector<std::string> warnings;
};

/// Reads `options.samples`. A row names its sample by a path, from the folder `options.data` or from the
/// sheet's own, or by words that only one name in `options.data` has: GSM1, or d0, for GSM1_d0_matrix.mtx.
/// Throws InputError, naming the line, for a sample that is absent, unclear or listed twice.
SampleSheet read_sample_sheet(const InputOptions& options);

}  // namespace tvnet
