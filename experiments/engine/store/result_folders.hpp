#pragma once

#include <filesystem>
#include <vector>

namespace tvnet {

/// Where the stores are under a folder that the user named, relative to it: the subfolders that `run` makes
/// for several files, sorted, or else one empty path, for the folder itself.
std::vector<std::filesystem::path> result_subfolders(const std::filesystem::path& folder);

}  // namespace tvnet
