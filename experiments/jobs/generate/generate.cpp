#include "experiments/jobs/generate/generate.hpp"

#include <fmt/format.h>
#include <functional>
#include <vector>

#include "model/data/data_view.hpp"
#include "model/data/time_groups.hpp"
#include "model/data/true_network.hpp"

namespace tvnet {
namespace {

std::vector<int> group_of_each_cell(const TimeGroups& groups) {
  std::vector<int> own;
  for (int t = 0; t < groups.count(); ++t) own.insert(own.end(), groups.sizes[t], t);
  return own;
}

/// Begins a table whose rows are the numbers of the cells.
void add_cell_and_time(TableOf<std::vector<int>>& table, const TimeGroups& groups) {
  table.text("cell", [](int cell) { return fmt::format("cell_{}", cell + 1); })
      .count("time", [&, own = group_of_each_cell(groups)](int cell) { return groups.times[own[cell]]; });
}

/// A group and its parent are numbered from 1.
Table cell_table(const Simulation& simulation) {
  const TimeGroups& groups = simulation.data.groups;
  const std::vector<int> own = group_of_each_cell(groups);
  const std::vector<int> cells = first_numbers(groups.samples());
  TableOf table(cells);
  add_cell_and_time(table, groups);
  table.count("group", [&](int cell) { return own[cell] + 1; }).count("parent", [&](int cell) {
    return groups.parent(own[cell]) + 1;
  });
  for (const Covariate& covariate : simulation.covariates)
    table.count(covariate.name, [&](int cell) { return covariate.values[cell]; });
  return table.done();
}

}  // namespace

Key scenario_key(const Generator& generator, const Settings& settings) {
  return settings.hashed_into(Key().with("generator", generator.name));
}

Key repetition_key(std::int64_t seed, const Key& scenario, int repetition) {
  return Key().with("seed", seed).with("scenario", scenario).with("repetition", repetition);
}

Simulation generate(const Generator& generator, const Settings& settings, std::int64_t seed,
                    const Key& scenario, int repetition) {
  return simulate(generator, settings, repetition_key(seed, scenario, repetition).with("data"),
                  repetition_key(seed, scenario, 0).with("data"));
}

Table data_table(const GroupedData& data) {
  const std::vector<int> cells = first_numbers(data.groups.samples());
  TableOf table(cells);
  add_cell_and_time(table, data.groups);
  for (int node = 0; node < std::ssize(data.names); ++node)
    table.number(data.names[node], [&](int cell) { return data.values(cell, node); });
  return table.done();
}

Table truth_table(const Simulation& simulation) {
  const TrueNetwork& truth = simulation.truth;
  const TimeGroups& groups = simulation.data.groups;
  const Labels genes = shared_labels(simulation.data.names);
  struct Row {
    int gene1, gene2, group;
    double weight;
  };
  std::vector<Row> rows;
  for (int t = 0; t < truth.time_points; ++t) {
    for (int gene = 0; gene < truth.nodes; ++gene) {
      for (const TrueNetwork::Neighbour other : truth.neighbours(gene)) {
        if (const double weight = truth.path(other)[t]; other.node > gene && weight != 0)
          rows.push_back({gene, other.node, t, weight});
      }
    }
  }
  const bool by_time = truth.time_points == groups.count();
  return TableOf(rows)
      .label("gene1", &Row::gene1, genes)
      .label("gene2", &Row::gene2, genes)
      .count("time", [&](const Row& row) { return groups.times[row.group]; })
      .only_if(by_time)
      .number("weight", &Row::weight)
      .count("group", [](const Row& row) { return row.group + 1; })
      .only_if(by_time && !groups.parents.empty())
      .done();
}

Tables simulation_tables(const Simulation& simulation) {
  const Labels genes = shared_labels(simulation.data.names);
  const std::vector<int> nodes = first_numbers(static_cast<int>(simulation.modules.size()));
  Tables tables;
  tables.emplace_back("data", data_table(simulation.data));
  tables.emplace_back("truth", truth_table(simulation));
  tables.emplace_back("cells", cell_table(simulation));
  tables.emplace_back("modules", TableOf(nodes)
                                     .label("gene", std::identity(), genes)
                                     .count("module", [&](int node) { return simulation.modules[node]; })
                                     .done());
  const std::vector<int> shuffled = first_numbers(static_cast<int>(simulation.origins.size()));
  tables.emplace_back("nodes",
                      TableOf(shuffled)
                          .label("gene", std::identity(), genes)
                          .text("original", [&](int node) { return simulation.original_names[node]; })
                          .done());
  const std::vector<double> omegas(simulation.dropout_omega ? 1 : 0, simulation.dropout_omega.value_or(0));
  tables.emplace_back("dropout", TableOf(omegas)
                                     .number("dropout_omega", std::identity())
                                     .number("dropout_rate", [&](double) { return simulation.dropout_rate; })
                                     .done());
  return tables;
}

}  // namespace tvnet
