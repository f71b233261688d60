#pragma once

#include <string>
#include <vector>

#include "model/base/option.hpp"

namespace tvnet {

struct ReportOptions {
  std::string folder{};
  bool strict = false;
};

inline OptionList options_of(ReportOptions& to) {
  return {{"DIR", &to.folder, "The folder of a study or a fit, finished or not", {.required = true}},
          {"strict", &to.strict, "Write the report, but exit 1 if any task failed or the run is unfinished"}};
}

/// Writes the outputs of whatever the folder's stores hold again. False if `strict` finds fault.
bool report_folders(const ReportOptions& options);

struct MergeFolderOptions {
  std::vector<std::string> shards{};
  std::string out{};
  bool allow_partial = false;
  bool no_report = false;
  bool strict = false;
  bool overwrite = false;
};

inline OptionList options_of(MergeFolderOptions& to) {
  return {{"DIR", &to.shards, "The shards' folders, in any order", {.required = true}},
          {"out", &to.out, "Folder for the joined results", {.required = true}},
          {"allow_partial", &to.allow_partial, "Merge even if shards are missing or unfinished"},
          {"no_report", &to.no_report, "Join the stores only, and leave the rest to `tvnet report`"},
          {"strict", &to.strict, "Merge, but exit 1 if any task failed"},
          {"overwrite", &to.overwrite, "Write to a folder that holds other results or files"}};
}

/// Joins shards, and writes the outputs. False if `strict` finds a failed task.
bool merge_folders(const MergeFolderOptions& options);

}  // namespace tvnet
