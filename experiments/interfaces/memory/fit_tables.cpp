#include "experiments/interfaces/memory/fit_tables.hpp"

#include <cstddef>
#include <cstdint>

#include "experiments/interfaces/memory/columns.hpp"

namespace tvnet::memory {

Table coefficient_table(const Problem& problem, const std::vector<TargetFit>& fits) {
  struct Row : CoefficientSummary {
    int target, predictor, time;
    float median, probability;
  };
  const int times = problem.data.groups.count();
  const bool has_probabilities = problem.spec.traits().probabilities;
  std::vector<Row> rows;
  for (const TargetFit& fit : fits) {
    const TargetEstimate& estimate = fit.estimate;
    for (int i = 0; i < std::ssize(fit.coefficients); ++i) {
      const int j = fit.listed[i / times];
      const int entry = j * times + i % times;
      rows.push_back({fit.coefficients[i], estimate.target, estimate.predictors[j], i % times,
                      estimate.weight[entry], has_probabilities ? estimate.probability[entry] : 0});
    }
  }
  Table table{{"target", problem.gene_column(column_of<int>(rows, &Row::target))},
              {"predictor", problem.gene_column(column_of<int>(rows, &Row::predictor))},
              {"time", problem.time_column(column_of<int>(rows, &Row::time))}};
  const auto add = [&](const char* name, float Row::*field) {
    table.emplace_back(name, column_of<double>(rows, field));
  };
  add("median", &Row::median);
  add("mean", &Row::mean);
  add("sd", &Row::sd);
  add("q05", &Row::q05);
  add("q95", &Row::q95);
  add("ess", &Row::ess);
  add("rhat", &Row::rhat);
  add("geweke_p", &Row::geweke_p);
  add("heidel_p", &Row::heidel_p);
  if (has_probabilities) add("probability", &Row::probability);
  return table;
}

Table parameter_table(const Problem& problem, const std::vector<TargetFit>& fits) {
  enum Name : std::uint8_t { a, tau, rho };
  struct Row : ParameterSummary {
    int target;
    Name name;
    int predictor = -1;
    int time = -1;
  };
  std::vector<Row> rows;
  for (const TargetFit& fit : fits) {
    if (!problem.spec.traits().draws) break;
    const int target = fit.estimate.target;
    for (int t = 0; t < std::ssize(fit.intercepts); ++t)
      rows.push_back({fit.intercepts[t], target, a, -1, t});
    rows.push_back({fit.tau, target, tau});
    for (std::size_t i = 0; i < fit.rho.size(); ++i)
      rows.push_back({fit.rho[i], target, rho, fit.estimate.predictors[fit.listed[i]]});
  }
  Table table{{"target", problem.gene_column(column_of<int>(rows, &Row::target))},
              {"parameter", Labels{column_of<int>(rows, &Row::name), {"a", "tau", "rho"}}},
              {"predictor", problem.gene_column(column_of<int>(rows, &Row::predictor))},
              {"median", column_of<double>(rows, &Row::median)},
              {"mean", column_of<double>(rows, &Row::mean)},
              {"sd", column_of<double>(rows, &Row::sd)}};
  if (has_group_intercepts(problem))
    table.emplace_back("time", problem.time_column(column_of<int>(rows, &Row::time)));
  return table;
}

Table threshold_edge_table(const Problem& problem, const Network& network, double threshold) {
  struct Row {
    int gene1, gene2, time;
    float weight;
  };
  std::vector<Row> rows;
  for_each_edge(network, threshold, [&](const Link& link, std::size_t t, float weight) {
    rows.push_back({link.gene1, link.gene2, static_cast<int>(t), weight});
  });
  return {{"gene1", problem.gene_column(column_of<int>(rows, &Row::gene1))},
          {"gene2", problem.gene_column(column_of<int>(rows, &Row::gene2))},
          {"time", problem.time_column(column_of<int>(rows, &Row::time))},
          {"weight", column_of<double>(rows, &Row::weight)}};
}

}  // namespace tvnet::memory
