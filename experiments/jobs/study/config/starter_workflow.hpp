#pragma once

#include <filesystem>
#include <string>

namespace tvnet {

/// From the root of a repository.
inline constexpr const char* workflow_path = ".github/workflows/tvnet.yml";

/// A GitHub Actions workflow that runs and checks the study. Throws InputError unless the file lies below the
/// current folder, which is taken for the repository's root.
std::string starter_workflow(const std::filesystem::path& study);

}  // namespace tvnet
