"""Prints igraph_reference.txt: graphs, and what python-igraph's Leiden algorithm finds in them.

A graph's first line has its counts of nodes and edges, the mean and standard deviation of modularity over 40
seeds, and the mean adjusted Rand index with the best partition. That partition and the edges follow.
"""
import random
import statistics

import igraph

random.seed(1)


def blocks(sizes, within, between):
    chances = [[within if i == j else between for j in range(len(sizes))] for i in range(len(sizes))]
    return igraph.Graph.SBM(sum(sizes), chances, sizes)


for graph in [igraph.Graph.Famous("Zachary"), blocks([30, 20, 10, 10, 5], 0.4, 0.02),
              blocks([25] * 6, 0.15, 0.02), blocks([200], 0.02, 0), igraph.Graph.GRG(200, 0.09),
              igraph.Graph.Barabasi(200, 2)]:
    weights = [random.randint(1, 9) for _ in graph.es]
    graph.es["weight"] = [weight / 10 for weight in weights]
    found = [graph.community_leiden("modularity", "weight", n_iterations=10).membership for _ in range(40)]
    values = [graph.modularity(partition, "weight") for partition in found]
    best = found[values.index(max(values))]
    agreement = statistics.mean(igraph.compare_communities(best, other, "adjusted_rand") for other in found)
    print(graph.vcount(), graph.ecount(),
          *(f"{value:.6f}" for value in (statistics.mean(values), statistics.stdev(values), agreement)))
    print(*best)
    print(*(f"{edge.source} {edge.target} {weight}" for edge, weight in zip(graph.es, weights)))
