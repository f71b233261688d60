#pragma once

#include <string>
#include <vector>

#include "experiments/fit/regression_options.hpp"
#include "model/sampler/tuning.hpp"

namespace tvnet {

/// Each field is the flag of the same name; see docs/fit.md.
struct TuneOptions {
  /// EM starts from the model's lambda and k.
  RegressionOptions regressions{};
  /// Where no targets are named, so many genes are picked at random.
  int sample = 25;
  /// "lambda" or "k" keeps the other at its starting value.
  std::string only{};
  int iterations = TuningOptions().iterations;
  int sweeps = TuningOptions().sweeps;
  /// Empty writes no files.
  std::string out{};
  bool overwrite = false;
};

struct TuneSummary {
  double lambda = 0;
  double k = 0;
  /// Why the estimates should not be trusted as they are, a sentence each.
  std::vector<std::string> warnings;
};

/// Throws InputError.
TuneSummary run_tune(const TuneOptions& options);

}  // namespace tvnet
