"""Cuts the data sets of known.toml from clones of their public sources.

    python3 experiments/configs/benchmarks/cut_known.py CLONES

CLONES holds a git clone of each repository below, under the repository's own name; no file need be
checked out. Each set becomes a folder with dataR.csv and referenceR.csv for each replicate R. Sets whose
clone is missing are named and skipped. The data keep the licences of their sources.
Debian packages: git and python3-pandas.
"""
import argparse
import io
import re
import subprocess
import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator

import numpy as np
import pandas as pd


@dataclass
class Source:
    repository: str  # on GitHub
    commit: str


# Pratapa et al., Nat Methods 2020; GPL-3.0. The first commit is on the branch "binder". STRING is CC BY 4.0.
BEELINE = Source("Murali-group/Beeline", "900e18dac032d3a41f03cda4be5d1475d9738897")
STRING = Source("Murali-group/Beeline", "13c8593dae8723776c8825ac467b81cd9f04ee16")
# Ventre, Herbach et al., PLoS Comput Biol 2023, with cells of Semrau et al., Nat Commun 2017; BSD-3-Clause.
CARDAMOM = Source("eliasventre/cardamom", "08609c668b465d1b6cc46dd809d3e8c5396f810c")
# Zhang and Stumpf; MIT.
LOCATE = Source("zsteve/locaTE.jl", "697d9ce84e73433e6b98166b5c6b492f4b743776")
# Sachs et al., Science 2005; CC0.
CAUSAL = Source("cmu-phil/example-causal-datasets", "a23adc349a23fc34d258193b45c60522ca6355b4")
# The cells of Klein et al., Cell 2015; GPL-3.0. The repository does not say where its reference is from.
CESPGRN = Source("PeterZZQ/CeSpGRN", "2fb222f8a26edf1bdae14a95b1491543f0aaa4e8")

Read = Callable[[Source, str], io.BytesIO]
# Each cell's time, cells x genes, and the true edges.
Replicates = Iterator[tuple[Any, pd.DataFrame, pd.DataFrame]]


def read_from_clone(clones: Path, source: Source, path: str) -> io.BytesIO:
    clone = clones / source.repository.split("/")[1]
    shown = subprocess.run(["git", "-C", str(clone), "show", f"{source.commit}:{path}"], capture_output=True)
    if shown.returncode != 0:
        raise FileNotFoundError(f"no clone of {source.repository} with {source.commit[:7]}:{path} in {clone}")
    return io.BytesIO(shown.stdout)


def eight_bins(pseudotime: Any) -> Any:
    """Bins 1 to 8, of equal size. Tied cells keep their order."""
    return np.argsort(np.argsort(np.asarray(pseudotime), kind="stable")) * 8 // len(pseudotime) + 1


def numbered(values: Any) -> pd.DataFrame:
    return pd.DataFrame(values).rename(columns=lambda column: f"g{column + 1}")


def edge_list(pairs: Iterable[Any]) -> pd.DataFrame:
    return pd.DataFrame(list(pairs), columns=["gene1", "gene2"])


def edges_of(adjacency: Any, genes: pd.Index) -> pd.DataFrame:
    return edge_list(genes.to_numpy()[np.argwhere(adjacency)])


def locate(name: str, read: Read) -> Replicates:
    """An edge exists in a bin where its mean absolute Jacobian passes 0.5, the authors' threshold."""
    values, jacobians, pseudotime = (np.load(read(LOCATE, f"examples/simulated/data_{name}/{part}.npy"))
                                     for part in ("X", "J", "dpt"))
    cells, times = numbered(values), eight_bins(pseudotime)
    bins = {t: abs(jacobians[times == t]).mean(0) > 0.5 for t in range(1, 9)}
    edges = [edges_of(np.triu(on | on.T), cells.columns).assign(time=t) for t, on in bins.items()]
    yield times, cells, pd.concat(edges)


def harissa_panel(read: Read, path: str) -> tuple[Any, Any]:
    """The rows are the time, the stimulus and then the genes, each after its number."""
    panel = np.loadtxt(read(CARDAMOM, f"results_article/{path}"))[:, 1:]
    return panel[0], np.log1p(panel[2:].T)


def harissa(name: str, read: Read) -> Replicates:
    folder = f"Benchmark_on_simulated_data/{name}"
    for run in 1, 2, 3:
        times, values = harissa_panel(read, f"{folder}/Data/data_{run}.txt")
        cells = numbered(values)
        truth = np.load(read(CARDAMOM, f"results_article/{folder}/True/inter_{run}.npy"))
        yield times, cells, edges_of(truth[1:, 1:], cells.columns)


def beeline(family: str, name: str, read: Read) -> Replicates:
    """A cell's pseudotime is the mean over its branches, so branches are merged."""
    for run in range(3):
        folder = f"inputs/{family}/{name}/{name}_2000_{run}"
        cells = pd.read_csv(read(BEELINE, f"{folder}/ExpressionData.csv"), index_col=0).T
        pseudotime = pd.read_csv(read(BEELINE, f"{folder}/PseudoTime.csv"), index_col=0).mean(axis=1)
        truth = pd.read_csv(read(BEELINE, f"{folder}/refNetwork.csv"))
        yield eight_bins(pseudotime[cells.index]), cells, edge_list(zip(truth.Gene1, truth.Gene2))


def sachs(read: Read) -> Replicates:
    """The nine conditions stand in for times, in the file's order."""
    cells = pd.read_csv(read(CAUSAL, "real/sachs/data/sachs.2005.continuous.txt"), sep="\t")
    conditions = np.repeat(range(1, 10), [853, 902, 911, 723, 810, 799, 848, 913, 707])
    graph = read(CAUSAL, "real/sachs/ground.truth/sachs.2005.ground.truth.graph.txt").read().decode()
    yield conditions, np.log(cells), edge_list(re.findall(r"(\w+) --> (\w+)", graph))


def semrau(read: Read) -> Replicates:
    folder = "Semrau_network_analysis/Semrau/Data"
    times, values = harissa_panel(read, f"{folder}/panel_real.txt")
    genes = read(CARDAMOM, f"results_article/{folder}/panel_genes.txt").read().decode().split()[3::2]
    spelling = {gene.upper(): gene for gene in genes}
    string = pd.read_csv(read(STRING, "Networks/mouse/STRING-network.csv"))
    pairs = edge_list(zip(string.Gene1.map(spelling), string.Gene2.map(spelling))).dropna()
    yield times, pd.DataFrame(values, columns=genes), pairs


def klein(read: Read) -> Replicates:
    cells, labels, truth = (pd.read_csv(read(CESPGRN, f"data/mESC/{name}.csv"), index_col=0)
                            for name in ("counts_96_norm", "anno", "GRN_96"))
    days = labels.label[cells.index].str.extract(r"(\d+)", expand=False).fillna(0).astype(int)
    yield days.to_numpy(), cells, edges_of(truth.to_numpy(), truth.columns)


SETS: dict[str, Callable[[Read], Replicates]] = {
    "locate-bifurc": partial(locate, "bifurc"),
    "locate-cyc": partial(locate, "cyc"),
    "harissa-FN8": partial(harissa, "FN8"),
    "harissa-Trees20": partial(harissa, "Trees20"),
    "beeline-GSD": partial(beeline, "Simulated", "GSD"),
    "beeline-HSC": partial(beeline, "Simulated", "HSC"),
    "beeline-dyn-BF": partial(beeline, "Synthetic", "dyn-BF"),
    "sachs": sachs,
    "semrau": semrau,
    "klein-mesc": klein,
}


def write_set(folder: Path, replicates: Replicates) -> None:
    for number, (times, cells, edges) in enumerate(list(replicates), 1):
        folder.mkdir(parents=True, exist_ok=True)
        cells.index = pd.Index([f"c{cell + 1}" for cell in range(len(cells))], name="cell")
        cells.insert(0, "time", times)
        cells.to_csv(folder / f"data{number}.csv", float_format="%.5g")
        edges = edges[edges.gene1 != edges.gene2].drop_duplicates()
        edges.to_csv(folder / f"reference{number}.csv", index=False)


def main() -> None:
    repositories = sorted({source.repository for source in (BEELINE, CARDAMOM, LOCATE, CAUSAL, CESPGRN)})
    parser = argparse.ArgumentParser(description=__doc__, epilog="On GitHub:\n  " + "\n  ".join(repositories),
                                     formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("clones", type=Path, help="the folder that holds the clones")
    parser.add_argument("--out", type=Path, default=Path(__file__).parent / "known", help="where the sets go")
    options = parser.parse_args()
    skipped = []
    for name, cut in SETS.items():
        try:
            write_set(options.out / name, cut(partial(read_from_clone, options.clones)))
        except OSError as error:
            skipped.append(f"{name} was skipped: {error}")
    if skipped:
        sys.exit("\n".join(skipped))


if __name__ == "__main__":
    main()
