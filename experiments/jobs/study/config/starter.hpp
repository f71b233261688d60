#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/option.hpp"

namespace tvnet {

struct StarterOptions {
  std::string file = "study.toml";
  std::string generator = "four-type";
  bool overwrite = false;
  bool workflow = false;
};

inline OptionList options_of(StarterOptions& to) {
  return {
      {"FILE", &to.file, "The file to write"},
      {"generator", &to.generator, "A built-in one such as rewiring, or command or files for your own data"},
      {"overwrite", &to.overwrite, "Replace it if it exists"},
      {"workflow", &to.workflow, "Write a GitHub workflow that runs and checks the study, which may exist"}};
}

/// A commented experiment file for the default generator, which runs as it is.
std::string_view starter_experiment();

/// Writes a starter for the generator, with any script or example data that it needs, and returns the paths.
/// Throws InputError if one of them exists, unless `overwrite` is set.
std::vector<std::filesystem::path> write_starter_experiment(const std::filesystem::path& file,
                                                            const std::string& generator, bool overwrite);

}  // namespace tvnet
