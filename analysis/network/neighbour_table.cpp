#include "analysis/network/neighbour_table.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace tvnet {
namespace {

std::vector<Neighbour> ranked_neighbours(const EdgeList& list, std::string_view gene,
                                         const MatchingOptions& matching) {
  const std::string wanted = gene_identity(gene, matching);
  const auto is_wanted = [&](const std::string& name) { return gene_identity(name, matching) == wanted; };
  const auto centre = std::ranges::find_if(list.genes, is_wanted) - list.genes.begin();

  std::vector<double> scores(list.genes.size());
  for (const ListedEdge& edge : list.edges) {
    if (edge.to == centre) scores[edge.from] = std::max(scores[edge.from], edge.score);
    if (edge.from == centre && !matching.directed) scores[edge.to] = std::max(scores[edge.to], edge.score);
  }
  std::vector<Neighbour> neighbours;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (scores[i] > 0) neighbours.push_back({list.genes[i], scores[i]});
  }
  std::ranges::sort(neighbours, [](const Neighbour& a, const Neighbour& b) {
    return std::tie(b.score, a.gene) < std::tie(a.score, b.gene);
  });
  return neighbours;
}

void mark_shared(std::vector<Neighbour>& column, const std::vector<Neighbour>& other,
                 const MatchingOptions& matching) {
  std::set<std::string> names;
  for (const Neighbour& neighbour : other) names.insert(gene_identity(neighbour.gene, matching));
  for (Neighbour& neighbour : column)
    neighbour.shared = names.contains(gene_identity(neighbour.gene, matching));
}

}  // namespace

NeighbourTable compare_neighbours(const EdgeList& ours, const EdgeList& theirs, std::string_view gene,
                                  std::size_t top, const MatchingOptions& matching) {
  // Our networks have no direction, and edges.csv lists each pair once.
  NeighbourTable table{ranked_neighbours(ours, gene, {.match_case = matching.match_case}),
                       ranked_neighbours(theirs, gene, matching)};
  const std::size_t degree = std::min(top, table.ours.size());
  table.ours.resize(degree);
  if (table.theirs.size() > degree) {
    table.cut_in_a_tie = degree > 0 && table.theirs[degree].score == table.theirs[degree - 1].score;
    table.theirs.resize(degree);
  }
  mark_shared(table.ours, table.theirs, matching);
  mark_shared(table.theirs, table.ours, matching);
  return table;
}

}  // namespace tvnet
