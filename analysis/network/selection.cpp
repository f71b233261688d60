#include "analysis/network/selection.hpp"

#include "analysis/network/components.hpp"

namespace tvnet {

GeneSet connected_genes(const Network& network, double threshold) {
  GeneSet genes(network.genes.size());
  for (const Link& link : links_above(network.links, threshold)) genes[link.gene1] = genes[link.gene2] = true;
  return genes;
}

GeneSet neighbourhood(const Network& network, double threshold, int gene, int depth) {
  GeneSet reached(network.genes.size());
  reached[gene] = true;
  for (int step = 0; step < depth; ++step) {
    const GeneSet before = reached;
    for (const Link& link : links_above(network.links, threshold)) {
      if (before[link.gene1] || before[link.gene2]) reached[link.gene1] = reached[link.gene2] = true;
    }
    if (reached == before) break;
  }
  return reached;
}

GeneSet largest_component(const Network& network, double threshold) {
  const auto links = links_above(network.links, threshold);
  Components components(network.genes.size());
  for (const Link& link : links) components.join(link.gene1, link.gene2);

  GeneSet genes(network.genes.size());
  const auto inside = std::find_if(links.begin(), links.end(), [&](const Link& link) {
    return components.size_of(link.gene1) == components.largest();
  });
  if (inside == links.end()) return genes;
  const int root = components.root(inside->gene1);
  for (int gene = 0; gene < std::ssize(genes); ++gene) genes[gene] = components.root(gene) == root;
  return genes;
}

void keep_links_among(Network& network, const GeneSet& genes) {
  std::erase_if(network.links, [&](const Link& link) { return !genes[link.gene1] || !genes[link.gene2]; });
}

void keep_unconfirmed_of(Network& network, const GeneSet& targets) {
  std::erase_if(network.unconfirmed, [&](const Link& link) { return !targets[link.gene1]; });
}

std::vector<int> missing_neighbours(const Network& network, double threshold) {
  GeneSet listed(network.genes.size());
  std::vector<int> missing;
  for (const Link& link : links_above(network.unconfirmed, threshold)) {
    if (!listed[link.gene2]) missing.push_back(link.gene2);
    listed[link.gene2] = true;
  }
  return missing;
}

}  // namespace tvnet
