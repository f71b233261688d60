#pragma once

#include <optional>
#include <string>

#include "experiments/fit/regression_options.hpp"

namespace tvnet {

/// What makes a fit an inference: other defaults, controls, and a network among its outputs. See
/// docs/infer.md.
struct InferOptions {
  double fdr = 0;
  /// Unless set, they run for up to `max_genes_with_controls` genes.
  std::optional<bool> controls{};
};

/// Each field is the flag of the same name; see docs/fit.md.
struct FitOptions {
  RegressionOptions regressions{};
  /// "auto", "all" or "strongest".
  std::string rows = "auto";
  bool add_neighbours = false;
  bool stability = false;
  bool shuffle = false;
  double threshold = 0.05;
  bool save_draws = false;
  std::string out{};
  std::string shard{};
  bool overwrite = false;
  bool dry_run = false;
  std::optional<InferOptions> infer{};
};

struct FitSummary {
  /// Results that could not be computed. The outputs say why.
  int failed = 0;
};

/// Computes what the folder's store lacks, and writes the outputs. Throws InputError.
FitSummary run_fit(const FitOptions& options);

}  // namespace tvnet
