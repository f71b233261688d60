#pragma once

#include <algorithm>
#include <iterator>
#include <string>
#include <vector>

#include "experiments/jobs/fit/options.hpp"
#include "model/base/option.hpp"
#include "model/base/parameter.hpp"
#include "model/data/prepared_data.hpp"
#include "model/methods/method_spec.hpp"
#include "model/priors/options.hpp"
#include "model/sampler/tuning.hpp"

namespace tvnet {

/// See docs/reference/fit.md.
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

inline OptionList options_of(TuneOptions& to) {
  const OptionRule count{.min = 1, .max = 100000};
  std::vector<Parameter> parameters = model_parameters();
  std::erase_if(parameters, [](const Parameter& parameter) { return parameter.key == "estimate"; });
  std::ranges::copy(data_parameters(), std::back_inserter(parameters));
  return options_of(to.regressions, parameters, fit_defaults()) +
         OptionList{
             {"sample", &to.sample, "Genes to pick at random as targets, where none are named", count},
             {"only",
              &to.only,
              "Tune just this one, and keep the other as given",
              {.words = {"lambda", "k"}}},
             {"iterations", &to.iterations, "Steps of EM, which starts from <<lambda>> and <<k>>", count},
             {"sweeps", &to.sweeps, "Sweeps of each target in one step", count},
             {"out", &to.out, "Folder for the estimates, the trace and the figures"},
             {"overwrite", &to.overwrite, "Use the folder even if it holds other files"}};
}

struct TuneSummary {
  double lambda = 0;
  double k = 0;
  /// Why the estimates should not be trusted as they are, a sentence each.
  std::vector<std::string> warnings;
};

/// Throws InputError.
TuneSummary run_tune(const TuneOptions& options);

}  // namespace tvnet
