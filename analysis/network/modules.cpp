#include "analysis/network/modules.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <string_view>
#include <utility>

#include "analysis/network/communities.hpp"
#include "model/data/measurement.hpp"
#include "model/data/resampled_data.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

constexpr int partners_per_gene = 50;
constexpr std::size_t smallest_module = 5;

using ModuleGenes = std::vector<int>;

Eigen::Map<const Eigen::VectorXf> sampled_gene(const CellSample& cells, int gene) {
  return {cells.of(gene).data(), std::ssize(cells.of(gene))};
}

double degrees_within(const TimeGroups& groups) { return groups.samples() - groups.count(); }

/// The weakest correlation that is an edge. With very many cells, what a transform leaves of depth would pass
/// a test alone.
double weakest_edge(int genes, double degrees) {
  const double z = boost::math::quantile(boost::math::complement(boost::math::normal(), 0.01 / genes));
  return std::max(0.05, std::tanh(z / std::sqrt(degrees - 2)));
}

std::vector<WeightedEdge> coexpression_edges(const CellSample& cells, const Screener& screener,
                                             double weakest, Context& context) {
  const std::vector<int> genes = first_numbers(cells.genes);
  const std::int64_t size = screener.block_size();
  std::vector<std::vector<WeightedEdge>> blocks((cells.genes + size - 1) / size);
  context.for_each(std::ssize(blocks), blocks.size() > 16 ? "blocks of modules" : "", [&](std::int64_t i) {
    const auto block = std::span(genes).subspan(i * size, std::min(size, cells.genes - i * size));
    const std::vector<Screened> screened = screener.screen(block);
    for (std::size_t k = 0; k < block.size(); ++k) {
      for (std::size_t j = 0; j < screened[k].predictors.size(); ++j) {
        const int other = screened[k].predictors[j];
        const float score = screened[k].scores[j];
        if (score > weakest && sampled_gene(cells, block[k]).dot(sampled_gene(cells, other)) > 0)
          blocks[i].push_back({std::min(block[k], other), std::max(block[k], other), score});
      }
    }
  });
  std::vector<WeightedEdge> edges;
  for (const std::vector<WeightedEdge>& block : blocks) edges.insert(edges.end(), block.begin(), block.end());
  const auto ends = [](const WeightedEdge& edge) { return std::pair(edge.first, edge.second); };
  std::ranges::stable_sort(edges, {}, ends);
  edges.erase(std::ranges::unique(edges, {}, ends).begin(), edges.end());
  return edges;
}

/// The sum of some genes in each cell, which gives their mean correlations without a loop over pairs.
struct SummedGenes {
  double count = 0;
  Eigen::VectorXf sum;
  /// Of the single genes, in each cell.
  Eigen::VectorXf squares;

  SummedGenes(const CellSample& cells, const ModuleGenes& genes)
      : count(static_cast<double>(genes.size())),
        sum(Eigen::VectorXf::Zero(cells.groups.samples())),
        squares(sum) {
    for (const int gene : genes) {
      sum += sampled_gene(cells, gene);
      squares += sampled_gene(cells, gene).cwiseAbs2();
    }
  }

  /// The mean over pairs of the sum of products in these cells.
  [[nodiscard]] double within(Eigen::Index first, Eigen::Index cells) const {
    return (sum.segment(first, cells).squaredNorm() - squares.segment(first, cells).sum()) /
           (count * (count - 1));
  }
  /// The mean correlation between the two sets, over the geometric mean of those within them.
  [[nodiscard]] double likeness(const SummedGenes& other) const {
    const double own = std::min(within(0, sum.size()), other.within(0, sum.size()));
    if (own <= 0) return 0;
    return sum.dot(other.sum) / (count * other.count) /
           std::sqrt(within(0, sum.size()) * other.within(0, sum.size()));
  }
};

/// Modularity cuts up even a uniform module if it is much larger than a gene's list of partners. Such parts
/// have a likeness of about 1. Only communities with an edge between them are compared.
void join_alike(std::vector<int>& labels, std::span<const WeightedEdge> edges, const CellSample& cells) {
  constexpr double alike = 0.8;
  while (true) {
    std::map<int, ModuleGenes> members;
    for (int gene = 0; gene < cells.genes; ++gene) members[labels[gene]].push_back(gene);
    std::set<std::pair<int, int>> touching;
    for (const WeightedEdge& edge : edges) {
      if (labels[edge.first] != labels[edge.second])
        touching.insert(std::minmax(labels[edge.first], labels[edge.second]));
    }
    std::map<int, SummedGenes> sums;
    const auto summed = [&](int label) -> const SummedGenes& {
      return sums.try_emplace(label, cells, members[label]).first->second;
    };
    std::pair<double, std::pair<int, int>> best{0, {}};
    for (const auto& pair : touching) {
      if (members[pair.first].size() > 1 && members[pair.second].size() > 1)
        best = std::max(best, {summed(pair.first).likeness(summed(pair.second)), pair});
    }
    if (best.first < alike) return;
    std::ranges::replace(labels, best.second.second, best.second.first);
  }
}

/// Largest first, without the genes that hang on by one edge.
std::vector<ModuleGenes> module_cores(const std::vector<int>& labels, std::vector<WeightedEdge> edges) {
  std::erase_if(edges, [&](const WeightedEdge& edge) { return labels[edge.first] != labels[edge.second]; });
  std::vector<int> degrees(labels.size());
  const auto hangs = [&](const WeightedEdge& edge) {
    return degrees[edge.first] < 2 || degrees[edge.second] < 2;
  };
  for (bool changed = true; changed; changed = std::erase_if(edges, hangs) > 0) {
    std::ranges::fill(degrees, 0);
    for (const WeightedEdge& edge : edges) {
      ++degrees[edge.first];
      ++degrees[edge.second];
    }
  }
  std::vector<ModuleGenes> cores(labels.size());
  for (int gene = 0; gene < std::ssize(labels); ++gene) {
    if (degrees[gene] > 0) cores[labels[gene]].push_back(gene);
  }
  std::erase_if(cores, [](const ModuleGenes& genes) { return genes.size() < smallest_module; });
  std::ranges::sort(cores, {},
                    [](const ModuleGenes& genes) { return std::pair(-std::ssize(genes), genes[0]); });
  return cores;
}

std::vector<float> correlations_over_time(const CellSample& cells, const ModuleGenes& genes) {
  const SummedGenes summed(cells, genes);
  std::vector<float> correlations;
  for (int t = 0; t < cells.groups.count(); ++t) {
    const int size = cells.groups.sizes[t];
    correlations.push_back(size < 3
                               ? std::numeric_limits<float>::quiet_NaN()
                               : static_cast<float>(summed.within(cells.groups.start(t), size) / (size - 1)));
  }
  return correlations;
}

/// The pairs' summed correlations over their summed attenuations, so that a pair counts by how well it is
/// measured.
std::vector<float> true_correlations_over_time(const CellSample& cells, const ModuleGenes& genes,
                                               std::span<const float> weights,
                                               std::span<const float> attenuations) {
  std::vector<float> correlations;
  for (int t = 0; t < cells.groups.count(); ++t) {
    const int size = cells.groups.sizes[t];
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(size);
    double squares = 0;
    double before = 0;
    double pairs = 0;
    for (const std::size_t gene : genes) {
      const std::size_t place = gene * cells.groups.count() + t;
      const Eigen::VectorXd own =
          weights[place] *
          sampled_gene(cells, static_cast<int>(gene)).segment(cells.groups.start(t), size).cast<double>();
      sum += own;
      squares += own.squaredNorm();
      pairs += 2 * before * attenuations[place];
      before += attenuations[place];
    }
    correlations.push_back(
        size < 3 || pairs == 0
            ? std::numeric_limits<float>::quiet_NaN()
            : static_cast<float>(std::clamp((sum.squaredNorm() - squares) / (size - 1) / pairs, -1.0, 1.0)));
  }
  return correlations;
}

}  // namespace

std::vector<int> Modules::sizes() const {
  std::vector<int> sizes(count());
  for (const int number : of_gene) {
    if (number > 0) ++sizes[number - 1];
  }
  return sizes;
}

ModuleFinder::ModuleFinder(const PreparedData& data, const Key& key, Context& context)
    : key_(key.with("modules")),
      search_key_(data.measurement() == nullptr ? key_ : Key().with("modules")),
      context_(context),
      order_(first_numbers(data.genes())) {
  DataView view = data.view();
  if (!view.names.empty())
    std::ranges::sort(order_, {}, [&](int gene) { return std::string_view(view.names[gene]); });
  view.values = view_of_genes(view.values, order_);
  cells_ = sample_cells(view, std::clamp(50'000'000 / data.genes(), 2000, 10'000), search_key_.with("cells"),
                        context);
  if (const Measurement* measurement = data.measurement()) {
    for (const int gene : order_) {
      for (int t = 0; t < view.groups.count(); ++t) {
        weights_.push_back(measurement->weight(gene, t));
        attenuations_.push_back(measurement->attenuation(gene, t));
      }
    }
  }
  const std::vector<int>& spent = data.spent_degrees();
  freedom_ -= std::accumulate(spent.begin(), spent.end(), 0) / std::max(degrees_within(view.groups), 1.0);
}

Modules ModuleFinder::modules_in(const CellSample& cells) const {
  Modules modules{std::vector<int>(cells.genes)};
  const double degrees = freedom_ * degrees_within(cells.groups);
  if (degrees < 4) return modules;
  std::vector<WeightedEdge> edges =
      coexpression_edges(cells, partner_screener(cells), weakest_edge(cells.genes, degrees), context_);
  std::vector<int> labels = find_communities(cells.genes, edges, search_key_);
  join_alike(labels, edges, cells);
  for (const ModuleGenes& genes : module_cores(labels, std::move(edges))) {
    modules.correlations.push_back(weights_.empty()
                                       ? correlations_over_time(cells, genes)
                                       : true_correlations_over_time(cells, genes, weights_, attenuations_));
    for (const int gene : genes) modules.of_gene[order_[gene]] = modules.count();
  }
  return modules;
}

Screener ModuleFinder::partner_screener(const CellSample& cells) const {
  return {cells.view(), {.keep = partners_per_gene, .score = ScreeningScore::windows, .weights = weights_}};
}

Screener ModuleFinder::screener() const { return partner_screener(cells_); }

Modules ModuleFinder::modules() const { return modules_in(cells_); }

Modules ModuleFinder::modules_of_half(const std::vector<int>& cells) const {
  DataView half{subset_view(cells_.view().values, cells), cells_.groups};
  const auto before = [&](int t) { return std::ranges::lower_bound(cells, cells_.groups.start(t)); };
  for (int t = 0; t < half.groups.count(); ++t)
    half.groups.sizes[t] = static_cast<int>(before(t + 1) - before(t));
  return modules_in(sample_cells(half, half.groups.samples(), key_, context_));
}

ModuleControls ModuleFinder::controls() const {
  const DataView shuffled{shuffled_view(cells_.view().values, cells_.groups, key_.with("order")),
                          cells_.groups};
  ModuleControls controls{
      modules_in(sample_cells(shuffled, cells_.groups.samples(), key_, context_)).count()};
  const auto halves = random_halves(cells_.groups, key_.with("halves"));
  const std::vector<int> one = modules_of_half(halves[0]).of_gene;
  const std::vector<int> other = modules_of_half(halves[1]).of_gene;
  std::vector<int> first;
  std::vector<int> second;
  for (std::size_t gene = 0; gene < one.size(); ++gene) {
    if (one[gene] == 0 || other[gene] == 0) continue;
    first.push_back(one[gene]);
    second.push_back(other[gene]);
  }
  controls.placed_by_both = static_cast<int>(first.size());
  if (std::set(first.begin(), first.end()).size() > 1 || std::set(second.begin(), second.end()).size() > 1)
    controls.agreement = adjusted_rand_index(first, second);
  return controls;
}

}  // namespace tvnet
