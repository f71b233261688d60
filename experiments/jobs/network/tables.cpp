#include "experiments/jobs/network/tables.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <string>

#include "analysis/network/gene_summaries.hpp"
#include "analysis/network/modules.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {
namespace {

constexpr int network_digits = 6;

/// Adds in how many replicates each row's call is seen, if replicates show a spread.
template <typename Rows>
Table with_replicates(Table table, const Rows& rows, const Replicates& replicates, const auto& seen_in) {
  if (!replicates.show_spread()) return table;
  std::vector<SeenIn> counts;
  std::ranges::transform(rows, std::back_inserter(counts), seen_in);
  std::ranges::move(
      TableOf(counts).count("replicates_seen", &SeenIn::seen).count("replicates", &SeenIn::replicates).done(),
      std::back_inserter(table));
  return table;
}

/// An edge at a threshold has only a weight.
Table edge_table(const FitResults& results, const std::vector<EdgeCall>& edges, bool called,
                 bool given_factors = false) {
  TableOf table(edges, network_digits);
  table.label("gene1", &EdgeCall::gene1, results.genes())
      .label("gene2", &EdgeCall::gene2, results.genes())
      .time("time", &EdgeCall::time, results.times())
      .number("weight", &EdgeCall::weight);
  if (!called) return table.done();
  return table.number("probability", &EdgeCall::probability)
      .number("fdr", &EdgeCall::fdr)
      .number("q05", &EdgeCall::lower)
      .number("q95", &EdgeCall::upper)
      .number("probability_given_factors", &EdgeCall::given_factors)
      .only_if(given_factors)
      .done();
}

Table change_table(const FitResults& results, const std::vector<ChangeCall>& changes) {
  const FitPlan& plan = results.plan();
  return TableOf(changes, network_digits)
      .label("gene1", &ChangeCall::gene1, results.genes())
      .label("gene2", &ChangeCall::gene2, results.genes())
      .number("probability", &ChangeCall::probability)
      .number("fdr", &ChangeCall::fdr)
      .text("change", [](const ChangeCall& change) { return change_name(change.kind); })
      .time(
          "from", [&](const ChangeCall& change) { return plan.groups.parent(change.time); }, results.times())
      .time("to", &ChangeCall::time, results.times())
      .number("step_probability", &ChangeCall::step_probability)
      .label("branch", &ChangeCall::time, shared_labels(plan.branches))
      .only_if(!plan.branches.empty())
      .done();
}

Table gene_table(const FitResults& results, const Inference& inference, const GeneSet& listed) {
  std::vector<GeneSummary> rows = inference.genes;
  std::erase_if(rows, [&](const GeneSummary& row) { return !listed[row.gene]; });
  TableOf table(rows, network_digits);
  table.label("gene", &GeneSummary::gene, results.genes())
      .time("time", &GeneSummary::time, results.times())
      .count("module", &GeneSummary::module)
      .number("degree", &GeneSummary::degree)
      .number("degree_sd", &GeneSummary::degree_sd)
      .number("rewiring", &GeneSummary::rewiring)
      .number("rewiring_sd", &GeneSummary::rewiring_sd)
      .count("called_edges", &GeneSummary::called_edges)
      .count("called_changes", &GeneSummary::called_changes);
  const auto place = [&](const GeneSummary& row) { return row.gene * results.times()->size() + row.time; };
  if (inference.expression)
    table.number("expression",
                 [&](const GeneSummary& row) { return inference.expression->gene_means[place(row)]; });
  if (!inference.measured) return table.done();
  const GeneFacts& facts = *inference.measured;
  return table.number("seen", [&](const GeneSummary& row) { return facts.seen[place(row)]; })
      .count("barely_seen", [&](const GeneSummary& row) { return facts.reliability[place(row)] == 0; })
      .number("reliability", [&](const GeneSummary& row) { return facts.reliability[place(row)]; })
      .done();
}

Table factor_table(const FitResults& results, const FactorFacts& factors) {
  std::vector<FactorGene> rows;
  for (int k = 0; k < factors.count(); ++k) std::ranges::copy(factors.genes_of(k), std::back_inserter(rows));
  return TableOf(rows, network_digits)
      .count("factor", [](const FactorGene& row) { return row.factor + 1; })
      .label("gene", &FactorGene::gene, results.genes())
      .number("loading", &FactorGene::loading)
      .number("z", &FactorGene::z)
      .done();
}

/// A row for each cell, with a column NAME_1, NAME_2, ... for each of the scores. Without scores it has no
/// rows.
Table cell_score_table(const FitResults& results, const std::string& name,
                       const std::vector<std::vector<float>>& scores) {
  const FitPlan& plan = results.plan();
  std::vector<int> times;
  for (int t = 0; t < plan.groups.count() && !scores.empty(); ++t)
    times.insert(times.end(), plan.groups.sizes[t], t);
  const std::vector<int> cells = first_numbers(static_cast<int>(times.size()));
  TableOf table(cells, network_digits);
  table
      .text("cell",
            [&](int cell) { return plan.cells.empty() ? std::to_string(cell + 1) : plan.cells[cell]; })
      .time(
          "time", [&](int cell) { return times[cell]; }, results.times());
  for (std::size_t k = 0; k < scores.size(); ++k)
    table.number(name + "_" + std::to_string(k + 1), [&](int cell) { return scores[k][cell]; });
  return table.done();
}

Table module_table(const FitResults& results, const Inference& inference) {
  const Modules modules = inference.modules.value_or(Modules());
  const int times = results.plan().groups.count();
  const std::vector<int> sizes = modules.sizes();
  const std::vector<int> rows = first_numbers(modules.count() * times);
  TableOf table(rows, network_digits);
  table.count("module", [&](int row) { return row / times + 1; })
      .time(
          "time", [&](int row) { return row % times; }, results.times())
      .count("genes", [&](int row) { return sizes[row / times]; })
      .number("correlation", [&](int row) { return modules.correlations[row / times][row % times]; });
  if (!inference.expression) return table.done();
  const auto level = [&](int row) {
    return mean_at(inference.expression->modules[row / times].levels, inference.replicates, row % times);
  };
  return table.number("level", [&](int row) { return level(row).value; })
      .number("level_se", [&](int row) { return std::sqrt(level(row).variance); })
      .done();
}

Table module_change_table(const FitResults& results, const Inference& inference) {
  const std::vector<ModuleChange>& changes = inference.module_changes;
  return with_replicates(
      TableOf(changes, network_digits)
          .count("module", &ModuleChange::number)
          .time("from", &ModuleChange::from, results.times())
          .time("to", &ModuleChange::to, results.times())
          .text("what", [](const ModuleChange& change) { return aspect_name(change.aspect); })
          .number("difference", &ModuleChange::difference)
          .number("fdr", &ModuleChange::fdr)
          .done(),
      changes, inference.replicates, &ModuleChange::seen);
}

std::vector<std::vector<float>> module_scores(const Inference& inference) {
  std::vector<std::vector<float>> scores;
  for (std::size_t m = 0; inference.expression && m < inference.expression->modules.size(); ++m) {
    if (const std::vector<float>& own = inference.expression->modules[m].scores; !own.empty())
      scores.push_back(own);
  }
  return scores;
}

Table sweep_table(const FitResults& results, std::span<const SweepStep> steps) {
  struct Row : NetworkSize {
    double threshold;
    int time;
  };
  std::vector<Row> rows;
  for (const SweepStep& step : steps) {
    for (int t = 0; t < std::ssize(step.sizes); ++t) rows.push_back({step.sizes[t], step.threshold, t});
  }
  return TableOf(rows)
      .number("threshold", &Row::threshold)
      .time("time", &Row::time, results.times())
      .count("edges", &Row::edges)
      .count("genes", &Row::genes)
      .count("largest_component", &Row::largest_component)
      .done();
}

}  // namespace

Tables called_tables(const FitResults& results, const Estimate& estimate, const Inference& inference,
                     const GeneSet& listed) {
  const Replicates& replicates = inference.replicates;
  const std::vector<const TargetEstimate*> by_node = estimate.rows_by_node();
  const auto weights = [&](const auto& call) {
    return weights_by_replicate(by_node, call.gene1, call.gene2, replicates);
  };
  const std::vector<EdgeCall> edges = pairs_among(inference.edges, listed);
  const std::vector<ChangeCall> changes = pairs_among(inference.changes, listed);
  const bool given_factors = inference.controls && inference.controls->given_factors;
  Tables tables;
  tables.emplace_back("edges", with_replicates(edge_table(results, edges, true, given_factors), edges,
                                               replicates, [&](const EdgeCall& edge) {
                                                 return edge_seen_in(weights(edge), replicates, edge.time);
                                               }));
  tables.emplace_back(
      "changes",
      with_replicates(change_table(results, changes), changes, replicates, [&](const ChangeCall& change) {
        const std::vector<float> own = weights(change);
        return change_seen_in(own, {own, replicates, inference.groups.parent(change.time), change.time});
      }));
  tables.emplace_back("genes", gene_table(results, inference, listed));
  tables.emplace_back("modules", module_table(results, inference));
  tables.emplace_back("module_changes", module_change_table(results, inference));
  tables.emplace_back("cell_scores", cell_score_table(results, "module", module_scores(inference)));
  const FactorFacts factors = inference.factors.value_or(FactorFacts());
  tables.emplace_back("factors", factor_table(results, factors));
  tables.emplace_back("factor_scores", cell_score_table(results, "factor", factors.scores));
  return tables;
}

Tables threshold_tables(const FitResults& results, const Network& network, double threshold,
                        std::span<const SweepStep> sweep) {
  std::vector<EdgeCall> edges;
  for_each_edge(network, threshold, [&](const Link& link, std::size_t t, float weight) {
    edges.push_back({link.gene1, link.gene2, static_cast<int>(t), weight});
  });
  Tables tables;
  tables.emplace_back("edges", edge_table(results, edges, false));
  tables.emplace_back("sweep", sweep_table(results, sweep));
  return tables;
}

Table ranked_table(const FitResults& results, std::span<const RankedPair> pairs) {
  std::vector<RankedPair> rows;
  rows.reserve(2 * pairs.size());
  for (const RankedPair& pair : pairs) rows.insert(rows.end(), {pair, {pair.gene2, pair.gene1, pair.score}});
  return TableOf(rows, network_digits)
      .label("Gene1", &RankedPair::gene1, results.genes())
      .label("Gene2", &RankedPair::gene2, results.genes())
      .number("EdgeWeight", &RankedPair::score)
      .done();
}

}  // namespace tvnet
