"""The network at several times, with each gene in one place, as the pages draw it."""
import math
from typing import Any

import pandas as pd
from matplotlib import patheffects, pyplot
from matplotlib.lines import Line2D

from ._call import Request, call, table

POSITIVE, NEGATIVE, IDLE = "#0072b2", "#d55e00", "#dde2e6"


def edge_look(weight: float) -> dict[str, Any]:
    return {"color": NEGATIVE if weight < 0 else POSITIVE, "linewidth": 0.6 + 3 * min(abs(weight), 1)}


def gene_look(colour: str) -> dict[str, Any]:
    return {"color": colour, "marker": "o", "markersize": 7, "linestyle": ""}


def draw_network(axes: Any, edges: pd.DataFrame, genes: pd.DataFrame) -> None:
    for gene1, gene2, weight in edges[["gene1", "gene2", "weight"]].itertuples(index=False):
        ends = genes.loc[[gene1, gene2]]
        axes.plot(ends["x"], ends["y"], gid="edge", zorder=1, **edge_look(weight))
    joined = {*edges["gene1"], *edges["gene2"]}
    for gene, x, y, colour in genes[["x", "y", "colour"]].itertuples():
        axes.plot(x, y, **gene_look(colour if gene in joined else IDLE))
        axes.annotate(gene, (x, y), (0, 5), textcoords="offset points", ha="center", va="bottom", fontsize=7,
                      color="#1a1a1a" if gene in joined else "#98a2ab", parse_math=False,
                      path_effects=[patheffects.withStroke(linewidth=2, foreground="white")])
    if genes.empty:
        axes.text(0.5, 0.5, "No edges", ha="center")
    axes.set(xlim=(-0.02, 1.02), ylim=(0, 1.02))


def legend_entries(genes: pd.DataFrame, last_module: int) -> list[Line2D]:
    entries = [Line2D([], [], label=f"weight {weight}", **edge_look(weight))
               for weight in (0.2, 0.8, -0.2, -0.8)]
    for number, colour in genes.groupby("module")["colour"].first().items():
        label = {0: "no module", last_module: "other modules"}.get(number, f"module {number}")
        entries.append(Line2D([], [], label=label, **gene_look(colour)))
    return [*entries, Line2D([], [], label="no edge then", **gene_look(IDLE))]


def draw_networks(edges: pd.DataFrame, by_time: dict[str, pd.DataFrame], pairs: int,
                  modules: pd.Series) -> Any:
    """`modules` has each gene's number."""
    asked = edges[edges.index.isin(pd.concat(by_time.values()).index)]
    listed = asked[["gene1", "gene2"]].drop_duplicates()
    shown = listed.head(pairs)
    placed = call("place", Request({"edges": table("edges", shown)}), {})
    colours = placed.texts["colours"]
    genes = placed.tables["places"].set_index("gene")
    genes["module"] = modules.reindex(genes.index, fill_value=0).clip(upper=len(colours) - 1)
    genes["colour"] = [colours[number] for number in genes["module"]]

    columns = math.ceil(math.sqrt(len(by_time)))
    rows = math.ceil(len(by_time) / columns)
    figure, grid = pyplot.subplots(rows, columns, figsize=(6 * columns, 5 * rows + 1), squeeze=False)
    for axes in grid.flat:
        axes.set_axis_off()
    for axes, (time, own) in zip(grid.flat, by_time.items()):
        draw_network(axes, own.merge(shown), genes)
        axes.set_title(time, parse_math=False, backgroundcolor="#e8edf1")
    figure.legend(handles=legend_entries(genes, len(colours) - 1), loc="lower center", ncols=4 * columns,
                  frameon=False, fontsize=8, title=f"The first {len(shown)} of {len(listed)} pairs")
    figure.tight_layout(rect=(0, 1 / (5 * rows + 1), 1, 1))
    return figure
