#include <fmt/format.h>
#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/files/process.hpp"
#include "experiments/engine/runner/terminal.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "experiments/jobs/folders/fit_folder.hpp"
#include "experiments/jobs/folders/network_folder.hpp"
#include "experiments/jobs/folders/report.hpp"
#include "experiments/jobs/network/network.hpp"
#include "experiments/jobs/score/score.hpp"
#include "experiments/jobs/study/check.hpp"
#include "experiments/jobs/study/config/starter.hpp"
#include "experiments/jobs/study/config/starter_workflow.hpp"
#include "experiments/jobs/study/run_studies.hpp"
#include "experiments/jobs/study/simulation_files.hpp"
#include "experiments/jobs/tune/tune.hpp"
#include "experiments/jobs/validate/validate.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"

namespace tvnet {
namespace {

template <typename Options, typename Run>
Command command(std::string name, std::string summary, Options defaults, const Run& run) {
  const auto options = std::make_shared<Options>(std::move(defaults));
  return {std::move(name), std::move(summary), options_of(*options),
          [options, run] { return run(*options); }};
}

bool print_remarks(const Remarks& remarks) {
  for (const std::string& note : remarks.notes) tell_user("note: " + note);
  for (const std::string& warning : remarks.warnings) tell_user("warning: " + warning);
  for (const std::string& finding : remarks.findings) fmt::print("{}\n", spelled(finding, Spelling::flags));
  return true;
}

bool init_command(const StarterOptions& options) {
  if (options.workflow) {
    if (!options.overwrite && std::filesystem::exists(workflow_path))
      throw InputError(fmt::format("{} exists; remove it, or pass <<overwrite>>", workflow_path));
    write_file(workflow_path, starter_workflow(options.file));
    fmt::print("Wrote {}. Its first lines say what to set.\n", workflow_path);
    if (std::filesystem::is_regular_file(options.file)) return true;
  }
  for (const auto& path : write_starter_experiment(options.file, options.generator, options.overwrite)) {
    if (path != options.file) fmt::print("Wrote {}.\n", path.string());
  }
  fmt::print("Wrote {}. Run it with: tvnet run {}\n", options.file, shell_quote(options.file));
  return true;
}

bool simulate_command(const SimulationFileOptions& options) {
  return print_remarks(write_simulation_files(options));
}

bool tune_command(const TuneOptions& options) {
  const TuneSummary summary = run_tune(options);
  for (const std::string& warning : summary.warnings) tell_user("Warning: " + warning);
  if (!options.out.empty()) tell_user("The trace and the figures are in " + options.out);
  fmt::print("--lambda {:.4g} --k {:.4g}\n", summary.lambda, summary.k);
  return true;
}

bool network_command(const NetworkOptions& options) { return print_remarks(run_network(options)); }

bool score_command(const ScoreOptions& options) {
  const ScoreResult result = score_edges(options, read_edge_table);
  if (!options.out.empty()) {
    make_output_folder(options.out);
    for (const auto& [name, table] : result.tables)
      write_table(std::filesystem::path(options.out) / (name + ".csv"), table);
  }
  return print_remarks(result.remarks);
}

}  // namespace

std::vector<Command> commands() {
  return {command("init", "Write a commented experiment file to start from", StarterOptions(), init_command),
          command("run", "Run simulation studies from experiment files", StudyRunOptions(), &run_studies),
          command("simulate", "Write one repetition's data and true network", SimulationFileOptions(),
                  simulate_command),
          command("check", "Fail if a study's expectations or its accuracy do not hold", CheckOptions(),
                  &check_study),
          command("report", "Write tables, figures and report again from stored results", ReportOptions(),
                  &report_folders),
          command("infer", "From expression data to a network with a false discovery rate and controls",
                  FitFolderOptions{{.infer = true}}, &run_fit),
          command("fit", "Fit the model to expression data, for some genes or for all", FitFolderOptions(),
                  &run_fit),
          command("validate", "Test that each prior's sampler draws from its posterior", ValidateOptions(),
                  &validate_samplers),
          command("tune", "Choose lambda and k for expression data, by stochastic EM", TuneOptions(),
                  tune_command),
          command("network", "Make a fit's network, as files and as a page to explore", NetworkOptions(),
                  network_command),
          command("score", "Score an edge list against a reference, or set it beside another tool's",
                  ScoreOptions(), score_command),
          command("merge", "Join the shards of a study or a fit", MergeFolderOptions(), &merge_folders)};
}

}  // namespace tvnet
