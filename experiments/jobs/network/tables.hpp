#pragma once

#include <span>
#include <vector>

#include "analysis/network/calls.hpp"
#include "analysis/network/inference.hpp"
#include "analysis/network/network.hpp"
#include "analysis/network/selection.hpp"
#include "analysis/network/threshold_sweep.hpp"
#include "analysis/tables/table.hpp"
#include "experiments/jobs/fit/records/results.hpp"

namespace tvnet {

/// "edges", "changes", "genes" and "modules", among the listed genes; then "factors" and "factor_scores".
Tables called_tables(const FitResults& results, const Estimate& estimate, const Inference& inference,
                     const GeneSet& listed);

/// "edges", with the strongest pair first, and "sweep".
Tables threshold_tables(const FitResults& results, const Network& network, double threshold,
                        std::span<const SweepStep> sweep);

/// BEELINE's form, which is static and directed: each pair in both directions.
Table ranked_table(const FitResults& results, std::span<const RankedPair> pairs);

/// Those between these genes.
template <typename Pair>
std::vector<Pair> pairs_among(std::vector<Pair> pairs, const GeneSet& genes) {
  std::erase_if(pairs, [&](const Pair& pair) { return !genes[pair.gene1] || !genes[pair.gene2]; });
  return pairs;
}

}  // namespace tvnet
