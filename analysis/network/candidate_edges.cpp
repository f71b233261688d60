#include "analysis/network/candidate_edges.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

int candidate_position(const std::unordered_map<std::string, int>& positions, const std::string& identity) {
  const auto found = positions.find(identity);
  return found == positions.end() ? -1 : found->second;
}

}  // namespace

CandidateEdges::CandidateEdges(std::span<const EdgeList> lists, const EdgeList& reference,
                               const MatchingOptions& matching, CandidateGenes choice,
                               std::span<const std::string> regulators)
    : matching_(matching) {
  std::map<std::string, std::size_t> mentions;
  for (const std::string& gene : reference.genes) ++mentions[gene_identity(gene, matching)];
  if (choice != CandidateGenes::reference) {
    for (const EdgeList& list : lists) {
      for (const std::string& gene : list.genes) ++mentions[gene_identity(gene, matching)];
    }
  }
  for (const auto& [gene, count] : mentions) {
    if (choice != CandidateGenes::shared || count > lists.size()) genes_.emplace(gene, genes());
  }

  is_regulator_.resize(genes_.size());
  for (const std::string& name : regulators) {
    const int gene = candidate_position(genes_, gene_identity(name, matching));
    if (gene >= 0) is_regulator_[gene] = true;
  }

  if (reference.times.empty()) return;
  for (const std::string& label : reference.times) times_.emplace(time_identity(label), times_.size());
  for (const EdgeList& list : lists) {
    for (const std::string& label : list.times) times_.emplace(time_identity(label), times_.size());
  }
}

std::int64_t CandidateEdges::count(bool only_regulated) const {
  const std::int64_t sources = only_regulated ? regulators() : genes();
  const std::int64_t counted_twice = matching_.directed ? 0 : sources * (sources - 1) / 2;
  return (sources * (genes() - 1) - counted_twice) * times();
}

std::vector<PlacedEdge> CandidateEdges::place(const EdgeList& list) const {
  std::vector<int> gene_at;
  gene_at.reserve(list.genes.size());
  for (const std::string& gene : list.genes)
    gene_at.push_back(candidate_position(genes_, gene_identity(gene, matching_)));
  std::vector<int> time_at;
  time_at.reserve(list.times.size());
  for (const std::string& label : list.times) time_at.push_back(times_.at(time_identity(label)));
  if (time_at.empty()) time_at.push_back(0);

  std::vector<PlacedEdge> placed;
  placed.reserve(list.edges.size());
  for (const ListedEdge& edge : list.edges) {
    PlacedEdge& entry = placed.emplace_back(PlacedEdge{.score = edge.score});
    std::int64_t from = gene_at[edge.from];
    std::int64_t to = gene_at[edge.to];
    if (from < 0 || to < 0) continue;
    entry.regulated = is_regulator_[from] || (!matching_.directed && is_regulator_[to]);
    if (!matching_.directed && from > to) std::swap(from, to);
    entry.number = (from * genes() + to) * times() + time_at[edge.time];
  }
  return placed;
}

}  // namespace tvnet
