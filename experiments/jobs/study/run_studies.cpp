#include "experiments/jobs/study/run_studies.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "experiments/engine/records/shard.hpp"
#include "experiments/engine/runner/runner.hpp"
#include "experiments/engine/runner/terminal.hpp"
#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/documents.hpp"
#include "experiments/jobs/study/dry_run.hpp"
#include "experiments/jobs/study/external/worker_pool.hpp"
#include "experiments/jobs/study/found_measures.hpp"
#include "experiments/jobs/study/outputs.hpp"
#include "experiments/jobs/study/pilots.hpp"
#include "experiments/jobs/study/plan.hpp"
#include "experiments/jobs/study/replay.hpp"
#include "experiments/jobs/study/study_source.hpp"
#include "experiments/jobs/study/target_error.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

struct PlacedStudy {
  Experiment experiment;
  std::filesystem::path folder;
};

std::vector<PlacedStudy> read_studies(const StudyRunOptions& options) {
  std::vector<PlacedStudy> studies;
  for (const std::string& file : options.files) {
    Experiment experiment = read_experiment(file, {.seed = options.seed, .repetitions = options.repetitions});
    for (const std::string& warning : experiment.warnings) tell_user(spelled(warning, Spelling::keys));
    std::filesystem::path folder = options.out.empty() ? "results" : options.out;
    if (options.out.empty() || options.files.size() > 1) folder /= folder_name(experiment.design.name);
    const auto twin = std::ranges::find(studies, folder, &PlacedStudy::folder);
    if (twin != studies.end()) {
      throw InputError(fmt::format("{} and {} would both write to {}; give each its own name",
                                   twin->experiment.file.string(), file, folder.string()));
    }
    studies.push_back({std::move(experiment), std::move(folder)});
  }
  return studies;
}

/// Each round runs the repetitions up to every scenario's next look at its errors.
void run_to_target(const PlacedStudy& study, Store& store, int threads) {
  const Design& design = study.experiment.design;
  StudyPlan plan(study.experiment);
  std::vector<int> tried(study.experiment.scenarios.size());
  for (;;) {
    const Design needed = with_needed_repetitions(
        store, design.own_metrics.empty() ? design : with_found_measures(store, design));
    bool has_more = false;
    for (int scenario = 0; scenario < std::ssize(tried); ++scenario) {
      const int count = scenario_repetitions(needed, scenario);
      plan.limit(scenario, tried[scenario] + 1, count);
      has_more = has_more || count > tried[scenario];
      tried[scenario] = std::max(tried[scenario], count);
    }
    if (!has_more) break;
    run_tasks(store, plan.tasks(store, study.folder / "logs"), {.threads = threads, .last = false});
  }
  store.set_finished(true);
}

bool wants_check(const StudyRunOptions& options) { return options.check || options.gate != GateOptions(); }

/// All that would otherwise be refused only after the fits.
void refuse_early(const StudyRunOptions& options, const Shard& shard,
                  const std::vector<PlacedStudy>& studies) {
  const GateOptions& gate = options.gate;
  if ((wants_check(options) || !options.recompute.empty()) &&
      (options.dry_run || !options.replay.empty() || !shard.whole()))
    throw InputError(
        "<<check>> and <<recompute>> are for a whole run: not with <<dry_run>>, <<replay>> or <<shard>>");
  if (studies.size() > 1 && !(gate.baseline + gate.junit + gate.markdown).empty())
    throw InputError("<<baseline>>, <<junit>> and <<markdown>> take one experiment file");
  for (const PlacedStudy& study : studies) {
    if (!options.recompute.empty()) check_recomputed_method(study.experiment.design, options.recompute);
    check_gate_options(gate, study.experiment.design);
    for (const std::filesystem::path& own : {study.folder, study.folder / "summary.csv"}) {
      if (std::error_code absent; std::filesystem::equivalent(gate.baseline, own, absent))
        throw InputError(
            "the run would overwrite its own <<baseline>>; copy that, or choose another <<out>>");
    }
  }
}

std::string dry_run_with_pilots(PlacedStudy study, const Shard& shard, int threads) {
  Design& design = study.experiment.design;
  if (!has_tuned_method(design)) return dry_run_text(study.experiment, study.folder, shard, threads);
  if (std::filesystem::exists(study.folder / store_file_name))
    design = with_winners(Store::open(study.folder), design);
  return dry_run_text(pilot_experiment(study.experiment), study.folder, {}, threads) + "\n" +
         dry_run_text(study.experiment, study.folder, shard, threads);
}

bool run_study(PlacedStudy study, const StudyRunOptions& options, const Shard& shard, int threads) {
  Job job = study_job(study.experiment, shard);
  job.documents["source"] = source_document(
      study.experiment.file, {.seed = options.seed, .repetitions = options.repetitions}, study.folder);
  Store store = Store::begin(study.folder, job, options.overwrite);
  const auto recompute = [&](const Experiment& part) {
    return options.recompute.empty() ? "" : recompute_results(part, options.recompute, store, threads);
  };
  std::string recomputed = recompute(pilot_experiment(study.experiment));
  if (!recomputed.empty()) recomputed = "Of the pilots. " + recomputed;
  run_pilots(study.experiment, store, threads);
  study.experiment.design = with_winners(store, study.experiment.design);
  recomputed += recompute(study.experiment);
  // A shard sees too little to know when to stop. It runs its whole share, and the merged tables use what is
  // needed.
  if (study.experiment.design.target_mcse.empty() || !shard.whole()) {
    const StudyPlan plan(study.experiment);
    run_tasks(store, plan.tasks(store, study.folder / "logs"), {.threads = threads});
  } else {
    run_to_target(study, store, threads);
  }
  study.experiment.workers->dismiss();
  const StudyOutcome outcome = write_study_outputs(study.folder);
  fmt::print("{}", outcome.text);
  if (!recomputed.empty()) fmt::print("\n{}", recomputed);
  if (!wants_check(options)) return outcome.failed == 0;
  fmt::print("\n");
  return check_study({study.folder.string(), options.gate});
}

}  // namespace

std::string folder_name(const std::string& study) {
  return clean_file_name(study, {.max_bytes = 200, .punctuation = "-.", .keeps_non_ascii = true});
}

bool run_studies(const StudyRunOptions& options) {
  const Shard shard = parse_shard(options.shard);
  const int threads = resolve_threads(options.threads);
  if (!options.replay.empty() && (options.files.size() != 1 || options.dry_run)) {
    throw InputError("<<replay>> takes one experiment file, and no <<dry_run>>");
  }
  const std::vector<PlacedStudy> studies = read_studies(options);
  refuse_early(options, shard, studies);
  bool all_scored = true;
  for (const PlacedStudy& study : studies) {
    if (&study != &studies.front()) fmt::print("\n");
    if (options.dry_run) {
      fmt::print("{}", dry_run_with_pilots(study, shard, threads));
    } else if (!options.replay.empty()) {
      all_scored = replay_repetition(study.experiment, options.replay, study.folder.string() + "-replay");
    } else if (!run_study(study, options, shard, threads)) {
      all_scored = false;
    }
    std::fflush(stdout);
  }
  return all_scored;
}

}  // namespace tvnet
