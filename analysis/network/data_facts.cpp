#include "analysis/network/data_facts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "model/base/text.hpp"
#include "model/data/hidden_factors.hpp"
#include "model/data/measurement.hpp"

namespace tvnet {

GeneFacts gene_facts(const PreparedData& data) {
  const Measurement& measurement = *data.measurement();
  GeneFacts facts{.genes_for_depth = measurement.genes_for_depth};
  for (int gene = 0; gene < data.genes(); ++gene) {
    for (int t = 0; t < measurement.seen.cols(); ++t) {
      const float fidelity = measurement.weight(gene, t) > 0 ? measurement.fidelity(gene, t) : 0;
      facts.seen.push_back(measurement.seen(gene, t));
      facts.reliability.push_back(fidelity * fidelity);
    }
  }
  return facts;
}

std::vector<std::string> GeneFacts::findings(std::span<const std::string> names) const {
  const std::size_t times = seen.size() / names.size();
  std::vector<int> switching;
  std::vector<float> most_seen(names.size());
  std::size_t never = 0;
  for (std::size_t gene = 0; gene < names.size(); ++gene) {
    const std::size_t silent = std::ranges::count(std::span(reliability).subspan(gene * times, times), 0.F);
    most_seen[gene] = std::ranges::max(std::span(seen).subspan(gene * times, times));
    if (silent == times) ++never;
    if (silent > 0 && silent < times) switching.push_back(static_cast<int>(gene));
  }
  std::ranges::stable_sort(switching, std::greater(), [&](int gene) { return most_seen[gene]; });
  std::vector<std::string> named;
  named.reserve(switching.size());
  for (const int gene : switching) named.push_back(names[gene]);

  std::vector<std::string> sentences;
  if (!named.empty()) {
    sentences.push_back(fmt::format(
        "Barely seen at some times, but not at others: {} ({}). No edge is called at those times, and a gene "
        "that comes on or goes off does not count as a change of its edges. The table of genes marks the "
        "times.",
        count_of(named.size(), "gene"), cite_some(named, 5)));
  }
  if (never > 0)
    sentences.push_back(
        fmt::format("Barely seen at every time, and so without edges: {}.", count_of(never, "gene")));
  if (genes_for_depth > 0 && genes_for_depth < least_genes_without_totals) {
    sentences.push_back(fmt::format(
        "The stated rate may not hold: {} genes are too few to tell a cell's depth from their network, which "
        "takes {}. If they were cut from a larger matrix, give each cell's total count with <<total>>.",
        genes_for_depth, least_genes_without_totals));
  }
  return sentences;
}

FactorFacts factor_facts(const PreparedData& data) {
  const HiddenFactors& factors = *data.factors();
  const TimeGroups& groups = data.view().groups;
  const std::vector<int>& spent = data.spent_degrees();
  FactorFacts facts{.degrees =
                        1.0 * groups.samples() - groups.count() - std::reduce(spent.begin(), spent.end())};
  for (int k = 0; k < factors.count(); ++k) {
    facts.loadings.emplace_back(factors.loadings.col(k).begin(), factors.loadings.col(k).end());
    facts.scores.emplace_back(factors.scores.col(k).begin(), factors.scores.col(k).end());
  }
  return facts;
}

std::vector<FactorGene> FactorFacts::genes_of(int factor) const {
  std::vector<FactorGene> genes;
  for (int gene = 0; gene < std::ssize(loadings[factor]); ++gene) {
    const float loading = std::clamp(loadings[factor][gene], -0.9999F, 0.9999F);
    const auto z = static_cast<float>(std::atanh(loading) * std::sqrt(std::max(degrees, 0.0)));
    if (std::abs(z) > 3) genes.push_back({factor, gene, loading, z});
  }
  std::ranges::stable_sort(genes, std::greater(), [](const FactorGene& gene) { return std::abs(gene.z); });
  return genes;
}

std::string FactorFacts::phrase(std::span<const std::string> names) const {
  constexpr int most_named = 3;
  std::vector<std::string> parts;
  for (int factor = 0; factor < std::min(count(), most_named); ++factor) {
    std::vector<std::string> leaders;
    for (const FactorGene& gene : genes_of(factor)) {
      if (std::ssize(leaders) < most_named) leaders.push_back(abridge(names[gene.gene], 40));
    }
    parts.push_back(
        fmt::format("{}: {}", factor + 1,
                    leaders.empty() ? "no clear gene" : fmt::format("{}", fmt::join(leaders, ", "))));
  }
  if (count() > most_named) parts.emplace_back("...");
  return fmt::format("{} ({})", count_of(count(), "hidden factor"), fmt::join(parts, "; "));
}

}  // namespace tvnet
