#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "experiments/engine/files/threads.hpp"
#include "experiments/jobs/study/check.hpp"
#include "experiments/jobs/study/recompute.hpp"
#include "model/base/option.hpp"

namespace tvnet {

/// The arguments of `tvnet run`.
struct StudyRunOptions {
  std::vector<std::string> files{};
  /// With several files, or when it is not given, each study gets a subfolder of this or of results/.
  std::string out{};
  std::optional<int> repetitions{};
  std::optional<std::int64_t> seed{};
  std::optional<int> threads{};
  std::string shard{};
  bool dry_run = false;
  bool overwrite = false;
  /// SCENARIO:REPETITION:METHOD
  std::string replay{};
  /// The name of a method, or `all_methods`.
  std::string recompute{};
  bool check = false;
  GateOptions gate{};
};

inline OptionList options_of(StudyRunOptions& to) {
  return OptionList{
             {"FILE", &to.files, "Experiment files", {.required = true}},
             {"out", &to.out, "Result folder (default results/NAME); with several files, their parent"},
             {"repetitions", &to.repetitions, "Data sets per scenario, in place of the file's"},
             {"seed", &to.seed, "In place of the file's seed"},
             threads_option(to.threads),
             {"shard", &to.shard, "I/N: do part I of N, for tvnet merge to join"},
             {"dry_run", &to.dry_run, "List the grid and estimate the time; write nothing"},
             {"overwrite", &to.overwrite, "Use a folder even if it holds other results"},
             {"replay", &to.replay, "SCENARIO:REPETITION:METHOD: print just that result; store nothing"},
             {"recompute",
              &to.recompute,
              "Fit this method again, or all, and say whether the stored numbers are reproduced",
              {.bare = all_methods}},
             {"check", &to.check, "Then check the results, as do the flags below"}} +
         options_of(to.gate);
}

/// Checks every file before it starts on any, and prints each study's table. False if some fit failed, or the
/// check.
bool run_studies(const StudyRunOptions& options);

/// A study's name as one harmless part of a path.
std::string folder_name(const std::string& study);

}  // namespace tvnet
