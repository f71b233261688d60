#pragma once

#include <string>

#include "experiments/engine/store/store.hpp"
#include "experiments/io/dataset.hpp"
#include "experiments/io/input_options.hpp"
#include "experiments/jobs/fit/options.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "model/base/context.hpp"
#include "model/base/option.hpp"

namespace tvnet {

/// `fit` and `infer` on files, with their records in a folder's store.
struct FitFolderOptions {
  FitOptions fit{};
  std::string out{};
  std::string shard{};
  bool overwrite = false;
  bool dry_run = false;
};

inline OptionList options_of(FitFolderOptions& to) {
  return options_of(to.fit) +
         OptionList{
             {"out", &to.out, "Folder for the results (required). The same command resumes there"},
             {"shard", &to.shard, "I/N: fit only part I of N of the targets, for tvnet merge"},
             {"dry_run", &to.dry_run, "Only print the groups, the genes, and estimates of memory and time"},
             {"overwrite", &to.overwrite, "Use the folder even if it holds other results"}};
}

/// As DataSource.
inline Dataset data_from_files(const InputOptions& options, Context& /*context*/) {
  return load_dataset(options);
}

/// Computes what the folder's store lacks, and writes the outputs. False if a target failed. Throws
/// InputError.
bool run_fit(const FitFolderOptions& options);

/// The store must outlive them. Throws InputError if it holds no fit.
FitResults stored_fit(const Store& store);

/// Writes a fit's tables, manifest and report from its store alone, and an inference's network. `refitted`
/// says that the store's job has just been run. False if a target failed.
bool write_fit_outputs(const Store& store, bool refitted = false, int threads = 1);

}  // namespace tvnet
