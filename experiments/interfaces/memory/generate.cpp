#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "experiments/interfaces/memory/columns.hpp"
#include "experiments/interfaces/memory/commands.hpp"
#include "model/base/error.hpp"
#include "sim/generator.hpp"

namespace tvnet::memory {
namespace {

Column times_of_groups(const std::vector<int>& groups, const Simulation& simulation) {
  return plain_numbers(column_of<double>(groups, [&](int t) { return simulation.data.groups.times[t]; }));
}

std::vector<int> counted_from_one(const std::vector<int>& numbers) {
  return column_of<int>(numbers, [](int number) { return number + 1; });
}

Table simulated_cells(const Simulation& simulation) {
  const TimeGroups& groups = simulation.data.groups;
  std::vector<int> own;
  for (int t = 0; t < groups.count(); ++t) own.insert(own.end(), groups.sizes[t], t);
  const auto name = [](int cell) { return fmt::format("cell_{}", cell + 1); };
  Table table{{"cell", text_column(column_of<std::string>(first_numbers(groups.samples()), name))},
              {"time", times_of_groups(own, simulation)},
              {"group", counted_from_one(own)},
              {"parent", column_of<int>(own, [&](int t) { return groups.parent(t) + 1; })}};
  for (const Covariate& covariate : simulation.covariates)
    table.emplace_back(covariate.name, plain_numbers(covariate.values));
  return table;
}

Table simulated_truth(const Simulation& simulation) {
  struct Row {
    int gene1, gene2, group;
    double weight;
  };
  const TrueNetwork& truth = simulation.truth;
  std::vector<Row> rows;
  for (int t = 0; t < truth.time_points; ++t) {
    for (int gene = 0; gene < truth.nodes; ++gene) {
      for (const TrueNetwork::Neighbour other : truth.neighbours(gene)) {
        if (const double weight = truth.path(other)[t]; other.node > gene && weight != 0)
          rows.push_back({gene, other.node, t, weight});
      }
    }
  }
  const std::vector<int> groups = column_of<int>(rows, &Row::group);
  Table table{{"gene1", Labels{column_of<int>(rows, &Row::gene1), simulation.data.names}},
              {"gene2", Labels{column_of<int>(rows, &Row::gene2), simulation.data.names}},
              {"time", times_of_groups(groups, simulation)},
              {"weight", column_of<double>(rows, &Row::weight)}};
  if (!simulation.data.groups.parents.empty()) table.emplace_back("group", counted_from_one(groups));
  return table;
}

}  // namespace

Answer generate(NamedValues& options) {
  const Generator& generator = find_generator(options.text("generator").value_or(generators().front().name));
  const std::int64_t seed = options.seed();
  const int repetition = options.integer("repetition").value_or(1);
  if (repetition < 1) throw InputError(fmt::format("`repetition` is {}, but must be 1 or more", repetition));
  Settings settings(generator.parameters);
  for (const auto& [key, value] : options.rest(generator.parameters)) settings.set(key, value);
  // The key of that repetition in a study.
  const Key scenario = settings.hashed_into(Key().with("generator", generator.name));
  const Simulation simulation = simulate(
      generator, settings,
      Key().with("seed", seed).with("scenario", scenario).with("repetition", repetition).with("data"));

  Table cells = simulated_cells(simulation);
  Table data(cells.begin(), cells.begin() + 2);
  const std::vector<std::string>& genes = simulation.data.names;
  for (int gene = 0; gene < std::ssize(genes); ++gene) {
    const auto values = simulation.data.values.col(gene);
    data.emplace_back(genes[gene], std::vector<double>(values.data(), values.data() + values.size()));
  }
  Answer answer;
  answer.tables.emplace_back("data", std::move(data));
  answer.tables.emplace_back("cells", std::move(cells));
  answer.tables.emplace_back("truth", simulated_truth(simulation));
  answer.tables.emplace_back(
      "modules", Table{{"gene", Labels{first_numbers(static_cast<int>(simulation.modules.size())), genes}},
                       {"module", simulation.modules}});
  return answer;
}

}  // namespace tvnet::memory
