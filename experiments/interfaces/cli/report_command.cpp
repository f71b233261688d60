#include <memory>

#include "experiments/engine/store/result_folders.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "experiments/interfaces/cli/stored_outputs.hpp"

namespace tvnet {
namespace {

int report_folder(const std::filesystem::path& folder) {
  for (const std::filesystem::path& name : result_subfolders(folder)) {
    write_stored_outputs(Store::open(name.empty() ? folder : folder / name, Store::Access::exclusive));
  }
  return 0;
}

Invocation make_report_command() {
  auto folder = std::make_shared<std::string>();
  return {{{"DIR", folder.get(), "The folder of a study or a fit, finished or not", true}},
          [folder] { return report_folder(*folder); }};
}

[[maybe_unused]] const bool report_registered = register_command(
    {"report", "Write tables, figures and report again from stored results", 30, make_report_command});

}  // namespace
}  // namespace tvnet
