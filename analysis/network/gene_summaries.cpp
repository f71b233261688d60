#include "analysis/network/gene_summaries.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "analysis/network/listed_pairs.hpp"

namespace tvnet {

std::vector<GeneSummary> summarize_genes(const Estimate& estimate, std::span<const EdgeCall> edges,
                                         std::span<const ChangeCall> changes, std::span<const int> modules) {
  const int times = estimate.time_points;
  std::vector<GeneSummary> rows;
  for (int gene = 0; gene < estimate.nodes; ++gene) {
    for (int t = 0; t < times; ++t) rows.push_back({gene, t, modules.empty() ? 0 : modules[gene]});
  }
  const auto row_of = [&](int gene, int t) -> GeneSummary& {
    return rows[static_cast<std::size_t>(gene) * times + t];
  };
  // The standard deviations hold variances until the end.
  const auto add = [&](const std::vector<float>& path, GenePair pair, float GeneSummary::*mean,
                       float GeneSummary::*variance) {
    for (const int gene : {pair.first, pair.second}) {
      for (int t = 0; t < times; ++t) {
        row_of(gene, t).*mean += path[t];
        row_of(gene, t).*variance += path[t] * std::max(1 - path[t], 0.0F);
      }
    }
  };
  const bool has_edges = estimate.offers(&TargetEstimate::probability);
  const bool has_steps = estimate.offers(&TargetEstimate::change);
  for_each_listed_pair(estimate, [&](int gene1, int gene2, const PairEstimate& pair) {
    if (has_edges) {
      add(pair_means(pair, &TargetEstimate::probability), {gene1, gene2}, &GeneSummary::degree,
          &GeneSummary::degree_sd);
    }
    if (has_steps)
      add(step_probabilities(pair), {gene1, gene2}, &GeneSummary::rewiring, &GeneSummary::rewiring_sd);
  });
  for (GeneSummary& row : rows) {
    row.degree_sd = std::sqrt(row.degree_sd);
    row.rewiring_sd = std::sqrt(row.rewiring_sd);
  }
  for (const EdgeCall& edge : edges) {
    for (const int gene : {edge.gene1, edge.gene2}) ++row_of(gene, edge.time).called_edges;
  }
  for (const ChangeCall& change : changes) {
    for (const int gene : {change.gene1, change.gene2}) ++row_of(gene, change.time).called_changes;
  }
  return rows;
}

}  // namespace tvnet
