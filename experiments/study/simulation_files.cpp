#include "experiments/study/simulation_files.hpp"

#include <fmt/format.h>

#include "experiments/engine/files/csv.hpp"
#include "experiments/study/repetition.hpp"
#include "model/base/error.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

/// A line per pair of nodes and time with an edge. On a tree, groups share times, and so are named too.
void write_truth_csv(const std::filesystem::path& file, const Simulation& simulation) {
  const TrueNetwork& truth = simulation.truth;
  const GroupedData& data = simulation.data;
  const bool on_tree = !data.groups.parents.empty();
  std::vector<std::string> columns{"gene1", "gene2", "time", "weight"};
  if (on_tree) columns.emplace_back("group");
  CsvWriter table(file, columns);
  for (int t = 0; t < truth.time_points; ++t) {
    for (int first = 0; first < truth.nodes; ++first) {
      for (const TrueNetwork::Neighbour second : truth.neighbours(first)) {
        const double weight = truth.path(second)[t];
        if (second.node < first || weight == 0) continue;
        table.text(data.names[first]).text(data.names[second.node]).number(data.groups.times[t]);
        table.number(weight);
        if (on_tree) table.integer(t + 1);
        table.end_row();
      }
    }
  }
  table.commit();
}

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
  write_truth_csv(folder / names[1], simulation);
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
  const Repetition repetition(experiment, scenario, options.repetition);
  const GroupedData& data = repetition.simulation().data;

  const TemporaryFolder draft;
  const std::vector<std::string> names = write_draft(draft.path(), repetition.simulation());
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
