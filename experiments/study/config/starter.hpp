#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// A commented experiment file for the default generator, which runs as it is.
std::string_view starter_experiment();

/// Writes a starter for the generator, with any script or example data that it needs, and returns the paths.
/// Throws InputError if one of them exists, unless `overwrite` is set.
std::vector<std::filesystem::path> write_starter_experiment(const std::filesystem::path& file,
                                                            const std::string& generator, bool overwrite);

}  // namespace tvnet
