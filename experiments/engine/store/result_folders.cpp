#include "experiments/engine/store/result_folders.hpp"

#include <algorithm>

#include "experiments/engine/store/store.hpp"

namespace tvnet {

std::vector<std::filesystem::path> result_subfolders(const std::filesystem::path& folder) {
  std::error_code ignored;
  std::vector<std::filesystem::path> names;
  if (!std::filesystem::exists(folder / store_file_name, ignored)) {
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
      if (std::filesystem::exists(entry.path() / store_file_name, ignored))
        names.push_back(entry.path().filename());
    }
  }
  if (names.empty()) names.emplace_back();
  std::ranges::sort(names);
  return names;
}

}  // namespace tvnet
