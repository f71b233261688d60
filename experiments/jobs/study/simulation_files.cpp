#include "experiments/jobs/study/simulation_files.hpp"

#include <fmt/format.h>
#include <filesystem>
#include <vector>

#include "experiments/engine/drawing/write_figures.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/generate/generate.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/data_preview.hpp"
#include "experiments/jobs/study/repetition.hpp"
#include "model/base/error.hpp"
#include "model/data/grouped_data.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

/// Returns the files' names.
std::vector<std::string> write_draft(const std::filesystem::path& folder, const Simulation& simulation) {
  std::vector<std::string> names;
  for (const auto& [name, table] : simulation_tables(simulation)) {
    const bool adds_nothing = name == "cells"
                                  ? simulation.covariates.empty() && simulation.data.groups.parents.empty()
                                  : name != "truth" && table.front().values.empty();
    if (!adds_nothing) write_table(folder / names.emplace_back(name + ".csv"), table);
  }
  return names;
}

}  // namespace

Remarks write_simulation_files(const SimulationFileOptions& options) {
  const Experiment experiment = read_experiment(options.file, {.seed = options.seed, .needs_work = false});
  const int scenario = checked_scenario(experiment.design, options.scenario, options.repetition);
  const Repetition repetition(experiment, scenario, options.repetition,
                              std::filesystem::path(options.out) / "logs");
  const GroupedData& data = repetition.known().simulation.data;

  const TemporaryFolder draft;
  const std::vector<std::string> names = write_draft(draft.path(), repetition.known().simulation);
  const std::filesystem::path folder = options.out;
  make_output_folder(folder);
  for (const std::string& name : names) {
    if (options.overwrite || !std::filesystem::exists(folder / name)) continue;
    if (read_file(folder / name) != read_file(draft.path() / name)) {
      throw InputError(fmt::format("{} holds other data; name another <<out>>, or pass <<overwrite>>",
                                   (folder / name).string()));
    }
  }
  for (const std::string& name : names) write_file(folder / name, read_file(draft.path() / name));
  Figure figure = preview_figure(make_preview(repetition.known().simulation, experiment.scenarios[scenario]),
                                 options.scenario, options.repetition);
  figure.name = "data";
  write_figures(folder / "figures", {figure});
  return {
      .findings = {fmt::format(
          "Scenario {}, repetition {}: {} samples of {} nodes at {} times.\nData:  {}\nTruth: {}\nSee:   {}",
          options.scenario, options.repetition, data.groups.samples(), data.names.size(), data.groups.count(),
          (folder / "data.csv").string(), (folder / "truth.csv").string(),
          (folder / "figures" / "data.svg").string())},
      .warnings = spelled(repetition.known().warnings, Spelling::keys)};
}

}  // namespace tvnet
