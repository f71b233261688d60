#include "experiments/jobs/study/simulation_files.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <tuple>
#include <vector>

#include "experiments/engine/drawing/write_figures.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/generate/generate.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/data_preview.hpp"
#include "experiments/jobs/study/documents.hpp"
#include "experiments/jobs/study/pilots.hpp"
#include "experiments/jobs/study/repetition.hpp"
#include "experiments/jobs/study/study_source.hpp"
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

Experiment experiment_of_folder(const SimulationFileOptions& options) {
  if (options.seed) throw InputError("<<seed>> is for an experiment file; a result folder has its own");
  std::ignore = manifest_design(options.file);
  std::optional<Experiment> experiment = source_experiment(options.file);
  if (!experiment)
    throw InputError(
        fmt::format("the experiment file of {} is gone, and only it can draw the data", options.file));
  experiment->design = with_winners(Store::open(options.file), experiment->design);
  return std::move(*experiment);
}

/// All that the folder keeps of this data set. A column that a method lacks is NA in its rows.
void write_kept_estimates(const SimulationFileOptions& options, const Experiment& experiment,
                          const Repetition& data, const std::filesystem::path& file) {
  const Store store = Store::open(options.file);
  const Design& design = experiment.design;
  std::vector<std::pair<const Design::Method*, Table>> estimates;
  std::vector<std::string> columns{"method", "setting"};
  for (const int position : rows_of_scenario(design, options.scenario - 1)) {
    const Design::Method& method = design.methods[design.rows[position].method];
    const std::optional<Fit> fit =
        kept_fit(store, fit_key(experiment, design.rows[position]), options.repetition);
    if (!fit) continue;
    data.check_same_data(*fit);
    estimates.emplace_back(&method, estimate_table(fit->reply, data.known().simulation.data));
    for (const Column& column : estimates.back().second) {
      if (std::ranges::count(columns, column.name) == 0) columns.push_back(column.name);
    }
  }
  if (estimates.empty()) {
    throw InputError(
        fmt::format("{} keeps no estimate of scenario {}, repetition {} by today's methods; run the study "
                    "with keep_estimates "
                    "= true in [evaluate]",
                    options.file, options.scenario, options.repetition));
  }
  CsvWriter writer(file, columns);
  for (const auto& [method, own] : estimates) {
    const std::size_t rows = row_count(own);
    Table table{{"method", Column::Type::label, std::vector(rows, 0.0), shared_labels({method->name})},
                {"setting", Column::Type::label, std::vector(rows, method->setting.empty() ? -1.0 : 0.0),
                 shared_labels({method->setting})}};
    for (const std::string& name : std::span(columns).subspan(table.size())) {
      const Column* column = find_column(own, name);
      table.push_back(column != nullptr ? *column
                                        : Column{name, Column::Type::number, std::vector<double>(rows, NAN)});
    }
    writer.add_rows(table);
  }
  writer.commit();
}

}  // namespace

Remarks write_simulation_files(const SimulationFileOptions& options) {
  const bool of_results = std::filesystem::exists(std::filesystem::path(options.file) / "manifest.json");
  const Experiment experiment =
      of_results ? experiment_of_folder(options)
                 : read_experiment(options.file, {.seed = options.seed, .needs_work = false});
  const int scenario = checked_scenario(experiment.design, options.scenario, options.repetition);
  const Repetition repetition(experiment, scenario, options.repetition,
                              std::filesystem::path(options.out) / "logs");
  const GroupedData& data = repetition.known().simulation.data;

  const TemporaryFolder draft;
  std::vector<std::string> names = write_draft(draft.path(), repetition.known().simulation);
  if (of_results)
    write_kept_estimates(options, experiment, repetition, draft.path() / names.emplace_back("estimates.csv"));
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
  return {.findings = {fmt::format(
              "Scenario {}, repetition {}: {} samples of {} nodes at {} times.\nData:  {}\nTruth: {}\n{}See: "
              "  {}",
              options.scenario, options.repetition, data.groups.samples(), data.names.size(),
              data.groups.count(), (folder / "data.csv").string(), (folder / "truth.csv").string(),
              of_results ? fmt::format("Fits:  {}\n", (folder / "estimates.csv").string()) : "",
              (folder / "figures" / "data.svg").string())},
          .warnings = spelled(repetition.known().warnings, Spelling::keys)};
}

}  // namespace tvnet
