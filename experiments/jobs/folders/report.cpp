#include "experiments/jobs/folders/report.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <set>

#include "experiments/engine/records/records.hpp"
#include "experiments/engine/runner/terminal.hpp"
#include "experiments/engine/store/merge.hpp"
#include "experiments/engine/store/result_folders.hpp"
#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "experiments/jobs/folders/fit_folder.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/documents.hpp"
#include "experiments/jobs/study/outputs.hpp"
#include "experiments/jobs/study/result.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// `name` is the subfolder of one of several studies, or empty.
std::filesystem::path inside(const std::filesystem::path& folder, const std::filesystem::path& name) {
  return name.empty() ? folder : folder / name;
}

void write_stored_outputs(const Store& store) {
  const Job& job = store.job();
  if (job.kind == "study") {
    fmt::print("{}", write_study_outputs(store.folder()).text);
  } else if (job.kind == "fit") {
    write_fit_outputs(store);
  } else {
    throw InputError(
        fmt::format("{} holds {}, which this version cannot report", store.folder().string(), describe(job)));
  }
  const bool partial = !store.finished() || !job.shard.whole();
  fmt::print("Wrote the {}results of {}: {}\n", partial ? "partial " : "", describe(job),
             (store.folder() / "report.html").string());
}

/// Of the store's present job. Failures under earlier settings stay in the store, and do not count.
std::int64_t failed_tasks(const Store& store) {
  if (store.job().kind != "study") {
    const FitResults results = stored_fit(store);
    return std::ranges::count_if(results.planned(),
                                 [&](int gene) { return results.failure(gene).has_value(); });
  }
  const Design design = stored_design(store);
  std::int64_t failed = 0;
  for (const Design::Row& row : design.rows) {
    const Key key = row_key(design, row);
    for (int repetition = 1; repetition <= design.repetitions; ++repetition)
      failed += stored_result(store, design, key, repetition).value_or(StoredResult()).failure ? 1 : 0;
  }
  return failed;
}

bool passes_strict(const Store& store) {
  const std::int64_t failed = failed_tasks(store);
  if (failed > 0)
    tell_user(fmt::format("<<strict>>: failed tasks in {}: {}", store.folder().string(), failed));
  return failed == 0;
}

}  // namespace

bool report_folders(const ReportOptions& options) {
  bool passed = true;
  for (const std::filesystem::path& name : result_subfolders(options.folder)) {
    const Store store = Store::open(inside(options.folder, name), Store::Access::exclusive);
    write_stored_outputs(store);
    if (!options.strict) continue;
    if (!store.finished())
      tell_user(fmt::format("<<strict>>: the run in {} is unfinished", store.folder().string()));
    passed = passes_strict(store) && store.finished() && passed;
  }
  return passed;
}

bool merge_folders(const MergeFolderOptions& options) {
  std::set<std::filesystem::path> names;
  for (const std::string& shard : options.shards) {
    for (const std::filesystem::path& name : result_subfolders(shard)) names.insert(name);
  }
  // A shard that has not begun looks like the folder of a single study.
  if (names.size() > 1) names.erase("");
  bool passed = true;
  for (const std::filesystem::path& name : names) {
    MergeOptions own{{}, inside(options.out, name), options.allow_partial, options.overwrite};
    for (const std::string& shard : options.shards) own.shards.push_back(inside(shard, name));
    const MergeSummary summary = merge_shards(own);
    for (const std::string& warning : summary.warnings) tell_user("warning: " + warning);
    fmt::print("Merged {} into {}\n", count_of(summary.merged, "shard"), own.out.string());
    if (!options.no_report) write_stored_outputs(summary.store);
    passed = (!options.strict || passes_strict(summary.store)) && passed;
  }
  return passed;
}

}  // namespace tvnet
