#include <memory>
#include <set>

#include "experiments/engine/store/merge.hpp"
#include "experiments/engine/store/result_folders.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "experiments/interfaces/cli/failed_tasks.hpp"
#include "experiments/interfaces/cli/stored_outputs.hpp"

namespace tvnet {
namespace {

struct MergeArguments {
  std::vector<std::string> shards;
  std::string out;
  bool allow_partial = false;
  bool no_report = false;
  bool overwrite = false;
  bool strict = false;
};

/// `name` is the subfolder of one of several studies, or empty. False if --strict finds a failed task.
bool merge_subfolder(const MergeArguments& arguments, const std::filesystem::path& name) {
  const auto inside = [&](const std::filesystem::path& folder) {
    return name.empty() ? folder : folder / name;
  };
  MergeOptions options{{}, inside(arguments.out), arguments.allow_partial, arguments.overwrite};
  for (const std::string& shard : arguments.shards) options.shards.push_back(inside(shard));

  const MergeSummary summary = merge_shards(options);
  for (const std::string& warning : summary.warnings) fmt::print(stderr, "warning: {}\n", warning);
  fmt::print("Merged {} shard{} into {}\n", summary.merged, summary.merged == 1 ? "" : "s",
             options.out.string());
  if (!arguments.no_report) write_stored_outputs(summary.store);
  return !arguments.strict || !complain_of_failed_tasks(summary.store);
}

int merge_folders(const MergeArguments& arguments) {
  std::set<std::filesystem::path> names;
  for (const std::string& shard : arguments.shards) {
    for (const std::filesystem::path& name : result_subfolders(shard)) names.insert(name);
  }
  // A shard that has not begun looks like the folder of a single study.
  if (names.size() > 1) names.erase("");
  int status = 0;
  for (const std::filesystem::path& name : names) {
    if (!merge_subfolder(arguments, name)) status = 1;
  }
  return status;
}

Invocation make_merge_command() {
  auto arguments = std::make_shared<MergeArguments>();
  return {
      {{"DIR", &arguments->shards, "The shards' folders, in any order", true},
       {"--out", &arguments->out, "Folder for the joined results", true},
       {"--allow-partial", &arguments->allow_partial, "Merge even if shards are missing or unfinished"},
       {"--no-report", &arguments->no_report, "Join the stores only, and leave the rest to `tvnet report`"},
       {"--strict", &arguments->strict, "Merge, but exit 1 if any task failed"},
       {"--overwrite", &arguments->overwrite, "Write to a folder that holds other results or files"}},
      [arguments] { return merge_folders(*arguments); }};
}

[[maybe_unused]] const bool merge_registered =
    register_command({"merge", "Join the shards of a study or a fit", 100, make_merge_command});

}  // namespace
}  // namespace tvnet
