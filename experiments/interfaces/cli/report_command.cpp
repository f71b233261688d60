#include <memory>

#include "experiments/engine/store/result_folders.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "experiments/interfaces/cli/failed_tasks.hpp"
#include "experiments/interfaces/cli/stored_outputs.hpp"

namespace tvnet {
namespace {

struct ReportArguments {
  std::string folder;
  bool strict = false;
};

int report_folder(const ReportArguments& arguments) {
  const std::filesystem::path folder = arguments.folder;
  int status = 0;
  for (const std::filesystem::path& name : result_subfolders(folder)) {
    const Store store = Store::open(name.empty() ? folder : folder / name, Store::Access::exclusive);
    write_stored_outputs(store);
    if (!arguments.strict) continue;
    if (!store.finished())
      fmt::print(stderr, "--strict: the run in {} is unfinished\n", store.folder().string());
    if (complain_of_failed_tasks(store) || !store.finished()) status = 1;
  }
  return status;
}

Invocation make_report_command() {
  auto arguments = std::make_shared<ReportArguments>();
  return {{{"DIR", &arguments->folder, "The folder of a study or a fit, finished or not", true},
           {"--strict", &arguments->strict,
            "Write the report, but exit 1 if any task failed or the run is unfinished"}},
          [arguments] { return report_folder(*arguments); }};
}

[[maybe_unused]] const bool report_registered = register_command(
    {"report", "Write tables, figures and report again from stored results", 30, make_report_command});

}  // namespace
}  // namespace tvnet
