"""The commands of the command line, as functions."""
from typing import Any

import pandas as pd

from ._call import Request, call, column as values_of, table
from ._data import data_request, is_anndata
from ._results import Fit, Inference, Network, Simulation


def infer(data: Any, time: Any = None, *, covariates: Any = None, layer: str | None = None,
          cells: pd.DataFrame | None = None, fdr: float = 0.1, controls: bool | None = None, seed: int = 1,
          threads: int | None = None, progress: bool | None = None, key_added: str | None = None,
          **options: Any) -> Inference:
    """Infer a network at each time, and call its edges and their changes at a false discovery rate.

    Parameters
    ----------
    data
        Cells x genes: an AnnData, a DataFrame, or a NumPy or SciPy array. Raw counts are best.
    time
        A column of `obs`, of `cells` or of the DataFrame, or a value for each cell. Labels such as "day 3"
        are put in order, and an ordered categorical keeps its own. Several columns are the pseudotimes of
        lineages. None puts all cells in one group.
    covariates
        What to take out of every gene, such as the batch: names of columns, or a DataFrame.
    layer
        A layer of the AnnData, or "raw", in place of X.
    cells
        A table with a row per cell, joined by its index, or by position if either side has no names.
    fdr
        The share of the called edges, and of the called changes, that may be false.
    controls
        Whether to run again on shuffled data, on two halves and without hidden factors. The default is yes.
    seed
        The same data, options and seed give the same result, with any number of threads.
    threads
        The default is all that the process may use.
    progress
        Whether to show a bar. The default is yes in a terminal or a notebook.
    key_added
        Also write the result into the AnnData under this key, as `Network.write_to` does.
    **options
        The other flags of `tvnet infer`, with underscores:

        - time: `order`, `bins`, `detrend`, `uneven_time`, `tree` ("stem>neuron,stem>glia"), `branch`
        - cells: `replicate`, `within`, `keep` ({"type": ["B", "T"]}), `total`
        - genes: `gene_names`, `genes`, `genes_column`, `variable_genes`, `ignore`, `targets`, `regulators`
        - values: `transform`, `missing`, `normalize`, `log1p`
        - method: `edges` ("direct" or "marginal"), `screen`, `lambda_table`, `burn_in`, `draws`, `chains`

    Raises
    ------
    ValueError, TypeError
        For bad input, naming the argument.

    Examples
    --------
    >>> simulated = generate("rewiring", nodes=16)
    >>> list(infer(simulated.data, time="time").edges.columns[:5])
    ['gene1', 'gene2', 'time', 'weight', 'probability']
    """
    if key_added is not None and not is_anndata(data):
        raise ValueError("`key_added` needs an AnnData")
    gene_names = options.get("gene_names")
    options.update(time=time, covariates=covariates, layer=layer, cells=cells, fdr=fdr, controls=controls,
                   seed=seed, threads=threads)
    result = Inference(call("infer", data_request(data, options), options, progress))
    if key_added is not None:
        result.write_to(data, key_added, gene_names)
    return result


def fit(data: Any, time: Any = None, *, covariates: Any = None, layer: str | None = None,
        cells: pd.DataFrame | None = None, targets: Any = None, save_draws: bool = False, seed: int = 1,
        threads: int | None = None, progress: bool | None = None, **options: Any) -> Fit:
    """Fit the paper's model, or a baseline: regress each target on other genes, with a path over time.

    The arguments that `infer` has too mean the same here.

    Parameters
    ----------
    targets
        The names of the genes to regress. The default is all.
    save_draws
        Whether to keep each target's draws.
    **options
        The other flags of `tvnet fit`, with underscores, such as `prior`, `lambda_`, `k`, `kind`, `stability`
        and `shuffle`; and those of `tvnet network`, such as `threshold` and `symmetrize`, for the edges.

    Examples
    --------
    >>> list(fit(generate().data, time="time", lambda_=50, draws=2000).coefficients.columns[:4])
    ['target', 'predictor', 'time', 'median']
    """
    options.update(time=time, covariates=covariates, layer=layer, cells=cells, targets=targets,
                   save_draws=save_draws, seed=seed, threads=threads)
    return Fit(call("fit", data_request(data, options), options, progress))


def generate(generator: str = "four-type", *, seed: int = 1, repetition: int = 1,
             **options: Any) -> Simulation:
    """Simulate a time course with a known network: that repetition of a study with that seed.

    Parameters
    ----------
    generator
        "four-type", the paper's, or "rewiring", whose edges switch on and off.
    **options
        The keys of `[data]` in an experiment file, such as `nodes` and `time_points`.
    """
    options.update(generator=generator, seed=seed, repetition=repetition)
    tables = call("generate", Request(), options).tables
    return Simulation(tables["data"].set_index("cell"), tables["cells"].set_index("cell"), tables["truth"],
                      tables["modules"], tables["nodes"], tables["dropout"])


def score(edges: Network | pd.DataFrame, reference: Simulation | pd.DataFrame, *, column: str | None = None,
          **options: Any) -> dict[str, float]:
    """Score a ranked list of edges against the true ones, as `tvnet score` does.

    Parameters
    ----------
    edges, reference
        A result and a simulation, or tables with the columns gene1, gene2 and perhaps time. A pair that is
        not listed ranks last, so infer with `fdr=1` to score the whole ranking. A simulation's truth covers
        all its genes, and a table only those that it names.
    column
        The column of `edges` whose absolute values rank them. The default is weight, or else score.
    **options
        `genes` ("reference", "shared" or "all"), `regulators`, `reference_column`, `strongest`, `over_time`,
        and the bools `directed`, `static`, `match_case` and `beeline`.

    Returns
    -------
    auroc, ap, early_precision, early_precision_ratio, and the counts candidates, true_edges and listed.

    Examples
    --------
    >>> simulated = generate("rewiring", nodes=16)
    >>> score(simulated.truth, simulated)["auroc"]
    1.0
    """
    edges = edges.edges if isinstance(edges, Network) else edges
    parts = {"edges": table("edges", edges)}
    if isinstance(reference, Simulation):
        data = reference.data
        parts["names"] = {"genes": list(data.columns.drop("time")), "times": values_of(data["time"].unique())}
        reference = reference.truth
    parts["reference"] = table("reference", reference)
    return call("score", Request(parts), {**options, "column": column}).tables["scores"].to_dict("records")[0]
