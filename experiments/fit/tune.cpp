#include "experiments/fit/tune.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>

#include "experiments/engine/drawing/write_figures.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/runner/parallel.hpp"
#include "experiments/engine/runner/progress.hpp"
#include "experiments/fit/manifest.hpp"
#include "experiments/fit/problem.hpp"
#include "experiments/fit/regression_builder.hpp"
#include "experiments/fit/tuning_figures.hpp"
#include "model/base/error.hpp"
#include "model/data/regression.hpp"

namespace tvnet {
namespace {

constexpr std::string_view tuning_file = "tuning.csv";

void check_tune_options(const TuneOptions& options) {
  if (!options.only.empty() && options.only != "lambda" && options.only != "k") {
    throw InputError(fmt::format("--only is \"{}\", but must be lambda or k", options.only));
  }
  constexpr int most = 100000;
  for (const auto& [flag, value] : {std::pair{"--sample", options.sample},
                                    {"--iterations", options.iterations},
                                    {"--sweeps", options.sweeps}}) {
    if (value < 1 || value > most) {
      throw InputError(fmt::format("{} is {}, but must be from 1 to {}", flag, value, most));
    }
  }
}

void prepare_tuning_folder(const std::filesystem::path& folder, bool overwrite) {
  make_output_folder(folder);
  const bool ours =
      std::filesystem::exists(folder / tuning_file) && !std::filesystem::exists(folder / store_file_name);
  if (overwrite || ours || std::filesystem::is_empty(folder)) return;
  throw InputError(fmt::format(
      "{} holds other files. Choose another --out, or pass --overwrite to write there all the same",
      folder.string()));
}

/// The genes whose names hash lowest, so that the sample does not depend on their order.
void sample_targets(FitProblem& problem, int count, const Key& key) {
  std::vector<int>& targets = problem.targets;
  if (std::ssize(targets) <= count) return;
  std::ranges::partial_sort(targets, targets.begin() + count, {},
                            [&](int gene) { return key.with("sample", problem.data.genes[gene]); });
  targets.resize(count);
  std::ranges::sort(targets);
  problem.tell(fmt::format("No targets are named, so {} genes were picked at random.", count));
}

void explain_fixed_k(const TuneOptions& options, FitProblem& problem) {
  const ModelOptions& model = options.regressions.model;
  if (can_tune_k(model, problem.data.groups.count())) return;
  const std::string reason = "k needs a prior with rho, no --rho, and at least two time groups";
  if (options.only == "k") throw InputError("--only k leaves nothing to tune: " + reason);
  problem.tell(fmt::format("k stays as given: tuning {}.", reason));
}

std::vector<Regression> build_regressions(const FitProblem& problem) {
  const double each = std::pow(problem.screening.keep, 2) * problem.data.groups.count();
  if (each * static_cast<double>(problem.targets.size()) > max_gram_entries) {
    throw InputError(
        fmt::format("tune holds all its targets in memory: with {} predictors it takes {:.0f} at "
                    "most, but there are {}. A few dozen are enough",
                    problem.screening.keep, std::floor(max_gram_entries / each), problem.targets.size()));
  }
  const std::vector<Screened> screened = screen_targets(problem, problem.targets);
  const RegressionBuilder builder(problem.data.matrix, problem.data.groups, problem.standardize);
  std::vector<Regression> regressions(screened.size());
  parallel_for(std::ssize(screened), {problem.threads}, [&](std::int64_t i) {
    regressions[i] = builder.build(problem.targets[i], screened[i].predictors);
  });
  return regressions;
}

Tuning tune_with_progress(const TuneOptions& options, const FitProblem& problem, const Key& key) {
  const std::vector<Regression> regressions = build_regressions(problem);
  Progress progress(options.iterations, "iterations");
  int rounds = 0;
  TuningOptions tuning_options;
  tuning_options.tune_lambda = options.only != "k";
  tuning_options.tune_k = options.only != "lambda";
  tuning_options.iterations = options.iterations;
  tuning_options.sweeps = options.sweeps;
  tuning_options.for_each = [&](int count, const std::function<void(int)>& body) {
    parallel_for(count, {problem.threads}, [&](std::int64_t i) { body(static_cast<int>(i)); });
    progress.update(std::min(rounds++, options.iterations));
  };
  Tuning tuning = tune_prior(regressions, options.regressions.model, tuning_options, key);
  progress.finish(options.iterations);
  return tuning;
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

std::vector<std::string> tuning_warnings(const Tuning& tuning) {
  std::vector<std::string> warnings;
  if (is_drifting(tuning.trace, &TuningStep::lambda, 0)) {
    warnings.emplace_back("lambda had not settled by the last iteration. Raise --iterations.");
  }
  // The prior mean of 1 - rho is near 1 / (k + 2), so small values of k all mean much the same.
  if (is_drifting(tuning.trace, &TuningStep::k, 2)) {
    warnings.emplace_back(
        "k had not settled by the last iteration. Raise --iterations; if it keeps rising, the data show "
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

}  // namespace

TuneSummary run_tune(const TuneOptions& options) {
  check_tune_options(options);
  const RegressionOptions& regressions = options.regressions;
  FitProblem problem = load_problem(regressions);
  explain_fixed_k(options, problem);
  if (!options.out.empty()) prepare_tuning_folder(options.out, options.overwrite);
  const Key key = Key().with("seed", regressions.seed_or_default());
  if (regressions.targets.empty() && regressions.targets_file.empty()) {
    sample_targets(problem, options.sample, key);
  }

  const Tuning tuning = tune_with_progress(options, problem, hashed_into(key, regressions.model));
  TuneSummary summary{tuning.lambda, tuning.k, tuning_warnings(tuning)};
  if (options.out.empty()) return summary;
  write_tuning_tables(options.out, tuning);
  write_tune_manifest(options, problem, summary);
  write_figures(std::filesystem::path(options.out) / "figures", tuning_figures(tuning));
  return summary;
}

}  // namespace tvnet
