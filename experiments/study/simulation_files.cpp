#include "experiments/study/simulation_files.hpp"

#include <fmt/format.h>

#include "experiments/engine/files/csv.hpp"
#include "experiments/study/repetition.hpp"
#include "model/base/error.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

/// A line per pair of nodes and time with an edge.
void write_truth_csv(const std::filesystem::path& file, const Simulation& simulation) {
  const TrueNetwork& truth = simulation.truth;
  const GroupedData& data = simulation.data;
  CsvWriter table(file, {"gene1", "gene2", "time", "weight"});
  for (int t = 0; t < truth.time_points; ++t) {
    for (int first = 0; first < truth.nodes; ++first) {
      for (const TrueNetwork::Neighbour second : truth.neighbours(first)) {
        const double weight = truth.path(second)[t];
        if (second.node < first || weight == 0) continue;
        table.text(data.names[first]).text(data.names[second.node]).number(data.groups.times[t]);
        table.number(weight).end_row();
      }
    }
  }
  table.commit();
}

}  // namespace

std::string write_simulation_files(const SimulationFileOptions& options) {
  const Experiment experiment = read_experiment(options.file, {.seed = options.seed, .needs_work = false});
  const int scenario = checked_scenario(experiment.design, options.scenario, options.repetition);
  const Repetition repetition(experiment, scenario, options.repetition);
  const GroupedData& data = repetition.simulation().data;

  const TemporaryFolder draft;
  write_data_csv(draft.path() / "data.csv", data);
  write_truth_csv(draft.path() / "truth.csv", repetition.simulation());
  const std::filesystem::path folder = options.out;
  make_output_folder(folder);
  for (const char* name : {"data.csv", "truth.csv"}) {
    if (options.overwrite || !std::filesystem::exists(folder / name)) continue;
    if (read_file(folder / name) != read_file(draft.path() / name)) {
      throw InputError(fmt::format("{} holds other data; name another --out, or pass --overwrite",
                                   (folder / name).string()));
    }
  }
  for (const char* name : {"data.csv", "truth.csv"})
    write_file(folder / name, read_file(draft.path() / name));
  return fmt::format(
      "Scenario {}, repetition {}: {} samples of {} nodes at {} times.\nData:  {}\nTruth: {}\n",
      options.scenario, options.repetition, data.groups.samples(), data.names.size(), data.groups.count(),
      (folder / "data.csv").string(), (folder / "truth.csv").string());
}

}  // namespace tvnet
