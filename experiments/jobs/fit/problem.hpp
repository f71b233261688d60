#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <nlohmann/json.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/tables/table.hpp"
#include "experiments/io/dataset.hpp"
#include "experiments/io/input_options.hpp"
#include "experiments/jobs/fit/options.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "model/base/context.hpp"
#include "model/base/message.hpp"
#include "model/base/option.hpp"
#include "model/base/parameter.hpp"
#include "model/methods/method_spec.hpp"
#include "model/methods/pair_lambdas.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {

/// A front end's way to its data: from files, or from the caller's memory.
using DataSource = std::function<Dataset(const InputOptions&, Context&)>;

/// The data and the pipeline that the options ask for, checked and resolved.
class FitProblem {
 public:
  /// `defaults` are those of `make_method_spec`. The threads of `run` are replaced by those of the options.
  /// Its `note` is told of the data, and of each note and warning as it arises. Throws InputError.
  FitProblem(const RegressionOptions& options, const Values& defaults, const DataSource& source,
             Context::Options run);
  FitProblem(const FitProblem&) = delete;
  FitProblem& operator=(const FitProblem&) = delete;
  ~FitProblem() = default;

  [[nodiscard]] const MethodSpec& spec() const { return pipeline->spec(); }

  /// What the user must be told about the input: the warnings, and then the notes.
  [[nodiscard]] std::vector<std::string> sentences() const;

  /// The value of each of the options as a JSON object, with what "auto" came to.
  [[nodiscard]] nlohmann::ordered_json settings(const OptionList& options) const;

  Remarks remarks;
  Context context;
  Dataset data;
  /// What the pipeline was given, for the controls. Its targets ascend.
  PipelineInput input;
  /// Always set. A target's random streams follow its name, so its result depends on no file format.
  std::optional<Pipeline> pipeline;

 private:
  Context::Options completed(Context::Options run, std::optional<int> threads);
  void warn(const std::string& sentence);
  void warn_of_groups(const Settings& settings);
  void warn_of_large_means(const MethodSpec& spec);
  void use_lambdas(const LambdaTable& table, double common);

  std::function<void(const std::string&)> show_;
  std::int64_t seed_;
  bool detrended_ = false;
};

/// Throws InputError for options that the method cannot serve.
FitPlan plan_fit(FitOptions options, const FitProblem& problem);

/// Gives `keep` the draws of these targets, on many threads, as the columns that R's posterior package
/// expects. Draws are in no record: sampling again gives the same ones, and costs less than writing them.
void draw_again(FitProblem& problem, const FitResults& results, std::span<const int> targets,
                const std::function<void(std::size_t position, Table draws)>& keep);

}  // namespace tvnet
