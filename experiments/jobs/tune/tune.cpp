#include "experiments/jobs/tune/tune.hpp"

#include <fmt/format.h>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <string_view>

#include "experiments/engine/drawing/write_figures.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/files/manifest.hpp"
#include "experiments/engine/runner/terminal.hpp"
#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/fit/problem.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/folders/fit_folder.hpp"
#include "experiments/jobs/folders/manifest.hpp"
#include "experiments/jobs/tune/tuning_figures.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/message.hpp"
#include "model/methods/two_way.hpp"

namespace tvnet {
namespace {

constexpr std::string_view tuning_file = "tuning.csv";

void prepare_tuning_folder(const std::filesystem::path& folder, bool overwrite) {
  make_output_folder(folder);
  const bool ours =
      std::filesystem::exists(folder / tuning_file) && !std::filesystem::exists(folder / store_file_name);
  if (overwrite || ours || std::filesystem::is_empty(folder)) return;
  throw InputError(fmt::format(
      "{} holds other files. Choose another <<out>>, or pass <<overwrite>> to write there all the same",
      folder.string()));
}

/// The genes whose names hash lowest, so that the sample does not depend on their order.
std::vector<int> sample_targets(FitProblem& problem, int count, const Key& key) {
  std::vector<int> targets = problem.input.targets;
  if (std::ssize(targets) <= count) return targets;
  std::ranges::partial_sort(targets, targets.begin() + count, {},
                            [&](int gene) { return key.with("sample", problem.data.genes[gene]); });
  targets.resize(count);
  std::ranges::sort(targets);
  problem.context.note(fmt::format("No targets are named, so {} genes were picked at random.", count));
  return targets;
}

TuningOptions what_to_tune(const TuneOptions& options, FitProblem& problem) {
  const bool has_k = can_tune_k(model_options(problem.spec().settings), problem.data.groups.count());
  if (!has_k) {
    const std::string reason = "k needs a prior with rho, no <<rho>>, and at least two time groups";
    if (options.only == "k") throw InputError("<<only k>> leaves nothing to tune: " + reason);
    if (options.only.empty()) problem.context.note(fmt::format("k stays as given: tuning {}.", reason));
  }
  return {.tune_lambda = options.only != "k",
          .tune_k = has_k && options.only != "lambda",
          .iterations = options.iterations,
          .sweeps = options.sweeps};
}

/// Compares the third quarter of the trace with the last, on the log scale.
bool is_drifting(const std::vector<TuningStep>& trace, double TuningStep::*parameter, double offset) {
  const std::size_t quarter = trace.size() / 4;
  if (quarter == 0) return true;
  double change = 0;
  for (std::size_t i = trace.size() - quarter; i < trace.size(); ++i) {
    change += std::log((trace[i].*parameter + offset) / (trace[i - quarter].*parameter + offset));
  }
  return std::abs(change) / static_cast<double>(quarter) > std::log(1.25);
}

std::vector<std::string> tuning_warnings(const Tuning& tuning, const TuningOptions& tuned) {
  std::vector<std::string> warnings;
  if (tuned.tune_lambda && is_drifting(tuning.trace, &TuningStep::lambda, 0)) {
    warnings.emplace_back("lambda had not settled by the last iteration. Raise <<iterations>>.");
  }
  if (!tuned.tune_k) return warnings;
  // The prior mean of 1 - rho is near 1 / (k + 2), so small values of k all mean much the same.
  if (is_drifting(tuning.trace, &TuningStep::k, 2)) {
    warnings.emplace_back(
        "k had not settled by the last iteration. Raise <<iterations>>; if it keeps rising, the data show "
        "little "
        "change over time.");
  }
  if (tuning.k > max_k / 2)
    warnings.emplace_back("k is near its upper limit: the data show no change over time.");
  return warnings;
}

void write_tuning_tables(const std::filesystem::path& folder, const Tuning& tuning) {
  constexpr int digits = 6;
  CsvWriter estimates(folder / tuning_file, {"lambda", "k"});
  estimates.number(tuning.lambda, digits).number(tuning.k, digits).end_row();
  estimates.commit();
  CsvWriter trace(folder / "trace.csv", {"iteration", "lambda", "k"});
  int iteration = 0;
  for (const TuningStep& step : tuning.trace) {
    trace.integer(++iteration).number(step.lambda, digits).number(step.k, digits).end_row();
  }
  trace.commit();
}

void write_tune_manifest(TuneOptions options, const FitProblem& problem, const std::vector<int>& targets,
                         const TuneSummary& summary) {
  nlohmann::ordered_json manifest = common_manifest("tune");
  manifest["lambda"] = summary.lambda;
  manifest["k"] = summary.k;
  manifest["settings"] = problem.settings(options_of(options));
  manifest["warnings"] = spelled(summary.warnings, Spelling::flags);
  manifest["notes"] = spelled(problem.sentences(), Spelling::flags);
  FitPlan plan = plan_fit(FitOptions(), problem);
  plan.requested = targets;
  add_data_facts(manifest, plan);
  write_manifest(options.out, manifest);
}

}  // namespace

TuneSummary run_tune(const TuneOptions& options) {
  const RegressionOptions& regressions = options.regressions;
  FitProblem problem(regressions, {{"screen", fit_defaults().at("screen")}, {"draws", 1.0}}, data_from_files,
                     terminal_options(1));
  const TuningOptions tuned = what_to_tune(options, problem);
  if (!options.out.empty()) prepare_tuning_folder(options.out, options.overwrite);
  const bool named = !regressions.targets.empty() || !regressions.targets_file.empty();
  const std::vector<int> targets =
      named ? problem.input.targets
            : sample_targets(problem, options.sample, Key().with("seed", regressions.seed_or_default()));
  const Tuning tuning = tune_on_targets(problem.pipeline->input(), targets, tuned, problem.context);
  TuneSummary summary{tuning.lambda, tuning.k, tuning_warnings(tuning, tuned)};
  if (options.out.empty()) return summary;
  write_tuning_tables(options.out, tuning);
  write_tune_manifest(options, problem, targets, summary);
  write_figures(std::filesystem::path(options.out) / "figures", tuning_figures(tuning));
  return summary;
}

}  // namespace tvnet
