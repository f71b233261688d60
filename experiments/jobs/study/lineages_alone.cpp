#include "experiments/jobs/study/lineages_alone.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "model/data/grouped_data.hpp"

namespace tvnet {
namespace {

struct FittedLineage {
  /// From the root to the leaf.
  std::vector<int> groups{};
  Estimate estimate{};
};

std::vector<FittedLineage> lineages_of(const TimeGroups& groups) {
  std::vector<char> has_child(groups.count());
  for (int t = 0; t < groups.count(); ++t) {
    if (groups.parent(t) >= 0) has_child[groups.parent(t)] = 1;
  }
  std::vector<FittedLineage> lineages;
  for (int leaf = 0; leaf < groups.count(); ++leaf) {
    if (has_child[leaf] != 0) continue;
    std::vector<int>& line = lineages.emplace_back().groups;
    for (int t = leaf; t >= 0; t = groups.parent(t)) line.insert(line.begin(), t);
  }
  return lineages;
}

Estimate fit_on_groups(const DataView& data, std::span<const int> line,
                       const std::function<Estimate(const DataView&)>& fit) {
  GroupedData part{{}, {}, {data.names.begin(), data.names.end()}};
  std::vector<Covariate> covariates(data.covariates.begin(), data.covariates.end());
  for (Covariate& covariate : covariates) covariate.values.clear();
  for (const int t : line) {
    part.groups.sizes.push_back(data.groups.sizes[t]);
    part.groups.times.push_back(data.groups.times[t]);
    for (std::size_t k = 0; k < covariates.size(); ++k) {
      const auto first = data.covariates[k].values.begin() + data.groups.start(t);
      covariates[k].values.insert(covariates[k].values.end(), first, first + data.groups.sizes[t]);
    }
  }
  part.values.resize(part.groups.samples(), data.values.genes());
  double* next = part.values.data();
  for (int gene = 0; gene < data.values.genes(); ++gene) {
    for (const int t : line) {
      data.values.read(gene, data.groups.start(t), std::span(next, data.groups.sizes[t]));
      next += data.groups.sizes[t];
    }
  }
  DataView view = part.view();
  view.covariates = covariates;
  view.noise = data.noise.with("leaf", line.back());
  return fit(view);
}

/// `shares` is 1 over the number of lineages through each group.
TargetEstimate join_lineage_rows(std::span<const FittedLineage> lineages, std::size_t position,
                                 std::span<const float> shares) {
  TargetEstimate joined{lineages.front().estimate.rows[position].target};
  std::vector<int>& all = joined.predictors;
  for (const FittedLineage& lineage : lineages) {
    const std::vector<int>& listed = lineage.estimate.rows[position].predictors;
    all.insert(all.end(), listed.begin(), listed.end());
  }
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());

  for (const auto& [groups, estimate] : lineages) {
    const TargetEstimate& row = estimate.rows[position];
    for (const EstimateColumn& column : estimate_columns) {
      if ((row.*column.values).empty()) continue;
      (joined.*column.values).resize(all.size() * shares.size());
      for (std::size_t j = 0; j < row.predictors.size(); ++j) {
        const std::span<const float> from = estimate.path(row.*column.values, j);
        const auto to = std::span(joined.*column.values)
                            .subspan(*joined.find(row.predictors[j]) * shares.size(), shares.size());
        if (column.values == &TargetEstimate::change) {
          std::ranges::fill(to, std::max(to.front(), from.front()));
        } else {
          for (std::size_t k = 0; k < groups.size(); ++k) to[groups[k]] += shares[groups[k]] * from[k];
        }
      }
    }
  }
  return joined;
}

}  // namespace

Estimate fit_lineages_alone(const DataView& data, const std::function<Estimate(const DataView&)>& fit) {
  std::vector<FittedLineage> lineages = lineages_of(data.groups);
  std::vector<float> shares(data.groups.count());
  for (FittedLineage& lineage : lineages) {
    lineage.estimate = fit_on_groups(data, lineage.groups, fit);
    for (const int t : lineage.groups) ++shares[t];
  }
  for (float& share : shares) share = 1 / share;

  Estimate joined = lineages.front().estimate;
  joined.time_points = data.groups.count();
  for (std::size_t position = 0; position < joined.rows.size(); ++position)
    joined.rows[position] = join_lineage_rows(lineages, position, shares);
  return joined;
}

}  // namespace tvnet
