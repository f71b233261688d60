#pragma once

#include <filesystem>

#include "model/base/parameter.hpp"

namespace tvnet {

/// The settings with the curves of the file that `profiles` names, if any, in place of that name. The file
/// has a column per type and a row per time, and its path starts at `folder`. Throws InputError.
Settings with_profiles_read(Settings settings, const std::filesystem::path& folder);

}  // namespace tvnet
