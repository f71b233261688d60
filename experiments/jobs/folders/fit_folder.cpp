#include "experiments/jobs/folders/fit_folder.hpp"

#include <fmt/format.h>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <vector>

#include "analysis/network/inference.hpp"
#include "analysis/report/fit/fit_report.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/records/records.hpp"
#include "experiments/engine/records/shard.hpp"
#include "experiments/engine/runner/runner.hpp"
#include "experiments/engine/runner/terminal.hpp"
#include "experiments/jobs/fit/outputs.hpp"
#include "experiments/jobs/fit/problem.hpp"
#include "experiments/jobs/fit/records/compute.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"
#include "experiments/jobs/folders/dry_run.hpp"
#include "experiments/jobs/folders/manifest.hpp"
#include "experiments/jobs/folders/network_folder.hpp"
#include "experiments/jobs/folders/outdated.hpp"
#include "experiments/jobs/folders/saved_draws.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"
#include "model/priors/options.hpp"

namespace tvnet {
namespace {

std::string data_set_name(const std::string& data) {
  const std::filesystem::path path = std::filesystem::absolute(data).lexically_normal();
  return (path.has_filename() ? path : path.parent_path()).filename().string();
}

std::string work_sentence(const FitProblem& problem) {
  std::string sentence = fmt::format("Targets: {}. Predictors for each: {}.", problem.input.targets.size(),
                                     problem.pipeline->input().data.screening().keep);
  if (!problem.spec().kind->samples) return sentence;
  const SamplerOptions sampler = sampler_options(problem.spec().settings);
  return sentence +
         fmt::format(" Sweeps: {} + {}. Chains: {}.", sampler.burn_in, sampler.draws, sampler.chains);
}

void print_fit_outputs(const std::filesystem::path& folder, const FitOutputs& outputs) {
  const FitReport& report = outputs.report;
  for (const std::string& sentence : report.findings) fmt::print("{}\n", sentence);
  if (!report.findings.empty()) fmt::print("\n");
  fmt::print("Fitted {} of {} targets.\n", report.targets_done, report.targets_planned);
  for (const std::string& note : spelled(outputs.remarks.notes, Spelling::flags)) fmt::print("{}\n", note);
  if (!report.stability.empty()) fmt::print("Stability on a random half of the cells:\n");
  for (const auto& [name, value] : report.stability) fmt::print("  {:<34} {}\n", name, value);
  fmt::print("Results are in {}; open {}{}\n", folder.string(), (folder / "report.html").string(),
             report.network_page.empty() ? "" : " and " + (folder / report.network_page).string());
  std::fflush(stdout);
  for (const std::string& warning : outputs.remarks.warnings) tell_user("Warning: " + warning);
}

}  // namespace

bool run_fit(const FitFolderOptions& options) {
  const FitOptions& fit = options.fit;
  if (options.out.empty() && !options.dry_run) throw InputError("<<out>> is required");
  check_fdr(fit.fdr);
  const Shard shard = parse_shard(options.shard);
  FitProblem problem(fit.regressions, fit.defaults(), data_from_files, terminal_options(1));
  const FitPlan plan = plan_fit(fit, problem);
  if (fit.save_draws && plan.requested.size() > max_detailed_targets) {
    throw InputError(
        fmt::format("<<save_draws>> is for {} targets at most, but there are {}. Use <<targets>>",
                    max_detailed_targets, plan.requested.size()));
  }
  if (options.dry_run) {
    fmt::print("{}\n{}", work_sentence(problem), fit_dry_run_text(problem, plan, shard));
    return true;
  }

  const Job job{"fit",
                data_set_name(fit.regressions.input.data),
                plan.fingerprint(),
                shard,
                {{fit_plan_document, pack_fit_plan(plan)}}};
  Store store = Store::begin(options.out, job, options.overwrite);
  set_aside_other_draws(options.out, plan);
  tell_user(work_sentence(problem));
  const int threads = problem.context.threads();
  compute_fit(
      plan, *problem.pipeline, problem.input, store,
      [&](const Tasks& tasks) { run_tasks(store, tasks, {.threads = threads, .last = false}); },
      problem.context);
  store.set_finished(true);
  if (fit.save_draws) save_draws(options.out, problem, stored_fit(store));
  return write_fit_outputs(store, true, threads);
}

FitResults stored_fit(const Store& store) {
  if (store.job().kind != "fit")
    throw InputError(fmt::format("{} holds {}, not a fit", store.folder().string(), describe(store.job())));
  return {unpack_fit_plan(store.document(fit_plan_document)), store};
}

bool write_fit_outputs(const Store& store, bool refitted, int threads) {
  const std::filesystem::path& folder = store.folder();
  const FitResults results = stored_fit(store);
  if (const auto moved = set_aside_outdated_network(folder, results, refitted)) tell_user(*moved);
  TableFolder tables(folder);
  FitOutputs outputs = fit_outputs(results, std::bind_front(&TableFolder::add, &tables), threads);
  tables.commit();
  // That of an earlier command, which the store can give again.
  if (!results.plan().stability) std::filesystem::remove(folder / "stability.csv");
  if (outputs.network && results.has_network()) {
    outputs.report.figures =
        write_network(results, *outputs.network, {.fit = folder, .out = folder}, threads);
    outputs.report.network_page = "network.html";
    const std::vector<std::string>& notes = outputs.network->remarks.notes;
    outputs.remarks.notes.insert(outputs.remarks.notes.begin(), notes.begin(), notes.end());
  }
  write_fit_manifest(store, results, outputs);
  outputs.report.has_file = [&](const std::string& path) { return std::filesystem::exists(folder / path); };
  write_file(folder / "report.html", report_page(results, outputs, store.job().subject, Spelling::flags));
  print_fit_outputs(folder, outputs);
  return outputs.failures.empty();
}

}  // namespace tvnet
