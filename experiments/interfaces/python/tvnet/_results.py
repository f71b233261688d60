"""What the commands return."""
import html
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._anndata import write_network
from ._call import Answer
from ._data import some


class Network:
    """A network at each time.

    Attributes
    ----------
    edges
        A row for each pair and time, with the columns of edges.csv. Times are numbers if all their labels
        are, and otherwise ordered categories.
    times
        A row for each group: its time, its cells, and the time that it follows.
    coefficients
        Each regression's paths, as in coefficients.csv.
    gene_names
        The genes that were used.
    chosen
        What the method learnt from the data for all genes.
    findings, notes, warnings
        The result in words; what was decided on the way; and what was also raised as a warning.
    """

    edges: pd.DataFrame
    times: pd.DataFrame
    coefficients: pd.DataFrame

    def __init__(self, answer: Answer) -> None:
        vars(self).update(answer.tables)
        self.chosen: dict[str, float] = dict(answer.tables["chosen"].itertuples(index=False))
        self.gene_names: list[str] = answer.texts["gene_names"]
        self.findings: list[str] = answer.texts["findings"]
        self.notes: list[str] = answer.texts["notes"]
        self.warnings: list[str] = answer.texts["warnings"]
        self._page = answer.texts["page"][0]
        self._report = answer.texts["report"][0]

    def __repr__(self) -> str:
        size = f"{len(self.gene_names)} genes, {self.times['cells'].sum()} cells, {len(self.times)} times"
        return "\n".join([f"tvnet.{type(self).__name__}: {size}", *self.findings])

    def _repr_html_(self) -> str:
        return (f'<iframe title="Gene network" sandbox="allow-scripts allow-downloads" '
                f'width="100%" height="800" style="border:0" srcdoc="{html.escape(self._page)}"></iframe>')

    def write_html(self, path: str | os.PathLike[str]) -> None:
        """Save the interactive page, which a notebook shows by itself, as one file that works offline."""
        Path(path).write_text(self._page, encoding="utf-8")

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Save the full report, as the command's report.html but for the figures that gnuplot draws."""
        Path(path).write_text(self._report, encoding="utf-8")

    def edges_at(self, time: object) -> pd.DataFrame:
        """The rows of `edges` at one of the `times`."""
        for known in self.times["time"]:
            if time == known or str(time) == str(known):
                return self.edges[self.edges["time"] == known]
        raise ValueError(f'`time` is "{time}", but the times are {some(self.times["time"])}')

    def to_networkx(self, time: object, *, absolute: bool = False) -> Any:
        """The networkx.Graph at one time. Its nodes are the genes that have an edge at any time.

        `weight` is signed. With `absolute` it is not, as paths and communities need, and `sign` is beside it.
        """
        import networkx
        edges = self.edges_at(time).drop(columns="time")
        if absolute:
            edges = edges.assign(sign=np.sign(edges["weight"]), weight=edges["weight"].abs())
        graph = networkx.Graph(time=time)
        graph.add_nodes_from(pd.unique(self.edges[["gene1", "gene2"]].to_numpy().ravel()))
        graph.update(networkx.from_pandas_edgelist(edges, "gene1", "gene2", edge_attr=True))
        return graph

    def plot(self, time: object = None, *, pairs: int = 40) -> Any:
        """Draw the first `pairs` pairs of `edges` at one time, or at each. Returns matplotlib's Figure."""
        from ._plot import draw_networks
        if pairs < 1:
            raise ValueError(f"`pairs` is {pairs}, but must be 1 or more")
        times = self.times["time"] if time is None else [time]
        genes = vars(self).get("genes", pd.DataFrame({"gene": [], "module": []}))
        return draw_networks(self.edges, {str(time): self.edges_at(time) for time in times}, pairs,
                             genes.groupby("gene")["module"].first().astype(int))

    def write_to(self, adata: Any, key: str = "tvnet", gene_names: Any = None) -> None:
        """Put the tables into `adata.uns[key]`, and each time's weights into `adata.varp[f"{key}_{time}"]`.

        Modules go into `adata.var[f"{key}_module"]`, with 0 for none, and each cell's score for module 1
        into `adata.obs[f"{key}_module_1"]`, with NaN for a cell that was not used. `gene_names` is as for
        `infer`. A gene that `adata.var` lacks is in the tables only.
        """
        tables = {name: value for name, value in vars(self).items() if isinstance(value, pd.DataFrame)}
        write_network(adata, key, gene_names, tables, self.findings)


class Inference(Network):
    """The result of `infer`: a `Network` with these tables too.

    Attributes
    ----------
    changes
        A row for each pair that is called as changing, as in changes.csv.
    genes
        A row for each gene and time, with its module, its degree and how much it rewires, as in genes.csv.
    modules
        A row for each set of co-expressed genes and time, as in modules.csv.
    module_changes, cell_scores
        The called changes in a module's level or coherence, and each cell's score for each module.
    factors, factor_scores
        The genes of each hidden factor, and each cell's scores, as in the files of these names.
    controls
        The pairs that shuffled data and each half of the cells give, and those that survive hidden factors.
        It has no rows if they did not run.
    """

    changes: pd.DataFrame
    genes: pd.DataFrame
    modules: pd.DataFrame
    module_changes: pd.DataFrame
    cell_scores: pd.DataFrame
    factors: pd.DataFrame
    factor_scores: pd.DataFrame
    controls: pd.DataFrame


class Fit(Network):
    """The result of `fit`: a `Network` with the edges of `tvnet network`, and these tables too.

    Attributes
    ----------
    parameters, stability, sweep
        As the files of these names. `stability` is there if it was asked for. In place of `sweep`, edges that
        were called at a rate come with `changes` and `genes`.
    draws
        With `save_draws`, each target's draws by its name.
    """

    parameters: pd.DataFrame

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer)
        self.draws: dict[str, pd.DataFrame] = answer.draws


@dataclass(frozen=True, eq=False)
class Simulation:
    """The result of `generate`.

    Attributes
    ----------
    data
        A row for each cell: its time, and a column per gene.
    cells
        Each cell's time, its group and that group's parent, and its batch if there are batches.
    truth
        The true edges: gene1, gene2, time and weight.
    modules
        Each gene's planted module. It has no rows if none were planted.
    nodes
        With `shuffle_nodes`, each gene's name before the shuffle. Otherwise it has no rows.
    dropout
        With `dropout_share`, one row: the omega that was found, and the rate reached.
    """
    data: pd.DataFrame
    cells: pd.DataFrame
    truth: pd.DataFrame
    modules: pd.DataFrame
    nodes: pd.DataFrame = field(default_factory=pd.DataFrame)
    dropout: pd.DataFrame = field(default_factory=pd.DataFrame)
