"""The network at several times, with each gene in one place."""
import math
from typing import Any

import networkx
import pandas as pd
from matplotlib import pyplot
from matplotlib.lines import Line2D

POSITIVE, NEGATIVE, PRESENT, ABSENT = "#0072b2", "#d55e00", "#222222", "#aaaaaa"


def gene_places(graph: Any) -> dict[str, tuple[float, float]]:
    """On a circle, with the genes of a component together, so that no names overlap."""
    genes = [gene for part in sorted(networkx.connected_components(graph), key=len, reverse=True)
             for gene in networkx.dfs_preorder_nodes(graph, min(part))]
    angles = [2 * math.pi * place / len(genes) for place in range(len(genes))]
    return {gene: (math.cos(angle), math.sin(angle)) for gene, angle in zip(genes, angles)}


def draw_network(axes: Any, edges: pd.DataFrame, places: dict[str, tuple[float, float]],
                 largest: float) -> None:
    for gene1, gene2, weight in edges[["gene1", "gene2", "weight"]].itertuples(index=False):
        (x1, y1), (x2, y2) = places[gene1], places[gene2]
        bend = 0.35 * math.copysign(2 - math.dist((x1, y1), (x2, y2)), x2 * y1 - x1 * y2)
        axes.annotate("", (x2, y2), (x1, y1), zorder=1, arrowprops={
            "arrowstyle": "-", "connectionstyle": f"arc3,rad={bend}", "shrinkA": 0, "shrinkB": 0,
            "color": POSITIVE if weight > 0 else NEGATIVE, "linewidth": 0.5 + 2.5 * abs(weight) / largest})
    joined = {*edges["gene1"], *edges["gene2"]}
    for gene, (x, y) in places.items():
        colour = PRESENT if gene in joined else ABSENT
        axes.plot(x, y, "o", color=colour, markersize=3)
        axes.text(1.05 * x, 1.05 * y, gene, color=colour, fontsize=7, parse_math=False, va="center",
                  ha="left" if x >= 0 else "right", rotation_mode="anchor",
                  rotation=math.degrees(math.atan2(y, x)) + (0 if x >= 0 else 180))
    if not places:
        axes.text(0, 0, "No edges", ha="center")
    axes.set(xlim=(-1.5, 1.5), ylim=(-1.5, 1.5), aspect="equal")


def draw_networks(edges: pd.DataFrame, by_time: dict[str, pd.DataFrame], pairs: int) -> Any:
    asked = edges[edges.index.isin(pd.concat(by_time.values()).index)]
    listed = asked[["gene1", "gene2"]].drop_duplicates()
    graph = networkx.from_pandas_edgelist(listed.head(pairs), "gene1", "gene2")
    places = gene_places(graph)
    columns = math.ceil(math.sqrt(len(by_time)))
    rows = math.ceil(len(by_time) / columns)
    figure, grid = pyplot.subplots(rows, columns, figsize=(5 * columns, 5 * rows + 0.5), squeeze=False,
                                   layout="constrained")
    for axes in grid.flat:
        axes.set_axis_off()
    for axes, (time, own) in zip(grid.flat, by_time.items()):
        shown = own.loc[[graph.has_edge(*pair) for pair in zip(own["gene1"], own["gene2"])]]
        draw_network(axes, shown, places, asked["weight"].abs().max() or 1)
        axes.set_title(time, parse_math=False)
    figure.suptitle(f"{graph.number_of_edges()} of {len(listed)} pairs; width shows the absolute weight")
    grid[-1, 0].legend([Line2D([], [], color=POSITIVE), Line2D([], [], color=NEGATIVE)],
                       ["positive", "negative"],
                       loc="upper left", bbox_to_anchor=(0, 0), ncols=2, frameon=False)
    return figure
