#pragma once

#include <filesystem>
#include <string_view>

namespace tvnet {

/// A commented experiment file that runs as it is.
std::string_view starter_experiment();

/// Throws InputError if the file exists, unless `overwrite` is set.
void write_starter_experiment(const std::filesystem::path& file, bool overwrite);

}  // namespace tvnet
