#include "experiments/study/simulation_files.hpp"

#include <fmt/format.h>

#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/study/external/data_files.hpp"
#include "experiments/study/external/known_data.hpp"
#include "experiments/study/repetition.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// What is known of each cell beside its time. A group and its parent are numbered from 1.
void write_cells_csv(const std::filesystem::path& file, const Simulation& simulation) {
  const TimeGroups& groups = simulation.data.groups;
  std::vector<std::string> columns{"cell", "time", "group", "parent"};
  for (const Covariate& covariate : simulation.covariates) columns.push_back(covariate.name);
  CsvWriter table(file, columns);
  for (int t = 0, cell = 0; t < groups.count(); ++t) {
    for (int k = 0; k < groups.sizes[t]; ++k, ++cell) {
      table.text(fmt::format("cell_{}", cell + 1))
          .number(groups.times[t])
          .integer(t + 1)
          .integer(groups.parent(t) + 1);
      for (const Covariate& covariate : simulation.covariates) table.number(covariate.values[cell]);
      table.end_row();
    }
  }
  table.commit();
}

void write_planted_modules(const std::filesystem::path& file, const Simulation& simulation) {
  CsvWriter table(file, {"gene", "module"});
  for (std::size_t node = 0; node < simulation.modules.size(); ++node)
    table.text(simulation.data.names[node]).integer(simulation.modules[node]).end_row();
  table.commit();
}

/// Returns the files' names.
std::vector<std::string> write_draft(const std::filesystem::path& folder, const Simulation& simulation) {
  std::vector<std::string> names{"data.csv", "truth.csv"};
  write_data_csv(folder / names[0], simulation.data);
  write_truth_csv(folder / names[1], simulation.data, simulation.truth);
  if (!simulation.covariates.empty() || !simulation.data.groups.parents.empty())
    write_cells_csv(folder / names.emplace_back("cells.csv"), simulation);
  if (!simulation.modules.empty())
    write_planted_modules(folder / names.emplace_back("modules.csv"), simulation);
  return names;
}

}  // namespace

std::string write_simulation_files(const SimulationFileOptions& options) {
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
      throw InputError(fmt::format("{} holds other data; name another --out, or pass --overwrite",
                                   (folder / name).string()));
    }
  }
  for (const std::string& name : names) write_file(folder / name, read_file(draft.path() / name));
  return fmt::format(
      "Scenario {}, repetition {}: {} samples of {} nodes at {} times.\nData:  {}\nTruth: {}\n",
      options.scenario, options.repetition, data.groups.samples(), data.names.size(), data.groups.count(),
      (folder / "data.csv").string(), (folder / "truth.csv").string());
}

}  // namespace tvnet
