#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiments/fit/regression_options.hpp"
#include "experiments/input/dataset.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {

/// The data and the pipeline that the options ask for, checked and resolved.
class FitProblem {
 public:
  /// Describes the data on standard error. `defaults` are those of `make_method_spec`. Throws InputError.
  FitProblem(const RegressionOptions& options, const Values& defaults);

  [[nodiscard]] const MethodSpec& spec() const { return pipeline->spec(); }
  /// Ascending.
  [[nodiscard]] const std::vector<int>& targets() const { return pipeline->input().targets; }
  /// A hash of all that decides a target's result, and of nothing that only chooses what is kept of it.
  [[nodiscard]] Key key() const;
  /// Keeps a note and shows it on standard error.
  void tell(const std::string& note);

  /// What the user must be told about the input, a sentence each.
  std::vector<std::string> notes;
  Context context;
  Dataset data;
  /// What the pipeline was given, for the controls.
  PipelineInput input;
  /// Always set. A target's random streams follow its name, so its result depends on no file format.
  std::optional<Pipeline> pipeline;

 private:
  Context::Options context_options(std::optional<int> threads);
  PairLambdas lambdas_in_data(const std::string& file, const MethodSpec& spec);
};

}  // namespace tvnet
