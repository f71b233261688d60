"""Asks tvnet infer questions about real counts whose answer is known; docs/evidence/trust.md has the results.

FOLDER holds pbmc-donors, pbmc-interferon, glioblastoma, worm-embryo and rna-mix, each with counts.csv.gz
(a row per cell) and cells.csv.
The altered data and the results are left in OUT. Further flags go to every run.
"""
import argparse
import itertools
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd

Pairs = set[frozenset[str]]
parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("program")
parser.add_argument("folder", type=Path)
parser.add_argument("out", type=Path)
parser.add_argument("--only", nargs="+",
                    default=["thinned", "planted", "seeds", "mix", "splits", "treated", "shuffles"])
parser.add_argument("--draw", type=int, default=1, help="seeds the thinning and the planting")
parser.add_argument("--among", type=int, default=300, help="pairs are planted among so many high genes")
arguments, further_flags = parser.parse_known_args()


def read(name: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    cells = pd.read_csv(arguments.folder / name / "cells.csv", index_col=0)
    return pd.read_csv(arguments.folder / name / "counts.csv.gz", index_col=0).loc[cells.index], cells


def write(name: str, counts: pd.DataFrame, cells: pd.DataFrame) -> Path:
    folder: Path = arguments.out / name
    folder.mkdir(parents=True, exist_ok=True)
    counts.to_csv(folder / "counts.csv")
    cells.to_csv(folder / "cells.csv")
    return folder


def infer(folder: Path, *flags: str) -> tuple[Pairs, Pairs, int]:
    """The pairs that are called as edges and as changing, and the number of module changes."""
    out = arguments.out / "-".join([folder.name, *flags[-2:]]).replace("--", "")
    data = [next(folder.glob("counts.csv*")), "--cells", folder / "cells.csv"]
    subprocess.run([arguments.program, "infer", *data, "--no-controls", "--threads", "1", "--overwrite",
                    "--out", out, *flags, *further_flags], check=True, capture_output=True)
    edges, changes = (pd.read_csv(out / name) for name in ["edges.csv", "changes.csv"])
    return (set(map(frozenset, zip(edges.gene1, edges.gene2))),
            set(map(frozenset, zip(changes.gene1, changes.gene2))),
            len(pd.read_csv(out / "module_changes.csv")))


def cells_of_type(kind: str, rng: np.random.Generator) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A random half of them is time 2."""
    counts, cells = read("pbmc-donors")
    cells = cells[cells.type == kind].copy()
    cells["time"] = 1 + rng.permutation(len(cells)) % 2
    return counts.loc[cells.index].copy(), cells


def thinned(kind: str) -> None:
    rng = np.random.default_rng(arguments.draw)
    counts, cells = cells_of_type(kind, rng)
    late = cells.time == 2
    counts[late] = rng.binomial(counts[late], 0.3)
    folder = write(f"thinned-{kind}", counts, cells[["time", "donor"]])
    for edges in ["direct", "marginal"]:
        pairs, changes, of_modules = infer(folder, "--time", "time", "--covariates", "donor",
                                           "--edges", edges)
        print(f"thinned {kind}, {edges}: {len(changes)} changes, {of_modules} of modules, {len(pairs)} pairs",
              flush=True)


def planted(kind: str) -> None:
    rng = np.random.default_rng(arguments.draw)
    counts, cells = cells_of_type(kind, rng)
    chosen = rng.permutation(counts.mean().nlargest(arguments.among).index)[:120].reshape(60, 2)
    for pair in chosen:
        counts[pair] = rng.binomial(counts[pair], rng.beta(1.2, 1.2, (len(counts), 1)))
    folder = write(f"planted-{kind}", counts, cells[["time", "donor"]])
    pd.DataFrame(chosen, columns=["gene1", "gene2"]).to_csv(folder / "planted.csv", index=False)
    for flags in [["--edges", "direct"], ["--hidden-factors", "auto"], ["--edges", "marginal"]]:
        pairs, *_ = infer(folder, "--time", "time", "--covariates", "donor", *flags)
        found = len(pairs & set(map(frozenset, chosen)))
        print(f"planted {kind}, {' '.join(flags)}: {found} of 60, among {len(pairs)} pairs", flush=True)


def seeds() -> None:
    runs = [infer(arguments.folder / "worm-embryo", "--time", "minutes", "--bins", "5",
                  "--covariates", "batch", "--seed", seed) for seed in "12"]
    for what, one, other in zip(["pairs", "changes"], *runs):
        print(f"seeds: {len(one)} and {len(other)} {what}, {len(one & other)} shared", flush=True)


def mix() -> None:
    for factors in ["none", "auto"]:
        pairs, *_ = infer(arguments.folder / "rna-mix", "--time", "mix", "--covariates", "amount",
                          "--hidden-factors", factors)
        print(f"rna-mix, factors {factors}: {len(pairs)} pairs", flush=True)


def count_changes(label: str, name: str, counts: pd.DataFrame, tables: list[pd.DataFrame],
                  *flags: str) -> None:
    """For each table of the cells, which has `time` and `replicate`."""
    folder = write(name, counts.loc[tables[0].index], tables[0])
    for edges in ["direct", "marginal"]:
        found = []
        for cells in tables:
            cells.to_csv(folder / "cells.csv")
            found.append(infer(folder, "--time", "time", "--replicate", "replicate", *flags,
                               "--edges", edges))
        print(f"{label}, {edges}: changes {[len(run[1]) for run in found]}, of modules "
              f"{[run[2] for run in found]}, pairs {[len(run[0]) for run in found]}", flush=True)


def by_condition(name: str, replicate: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    counts, cells = read(name)
    cells["time"] = 1 + (cells.pop("condition") != "ctrl")
    return counts, cells.rename(columns={replicate: "replicate"})


def splits() -> None:
    counts, cells = by_condition("glioblastoma", "patient")
    cells = cells[cells.time == 1]
    tables = [cells.assign(time=1 + cells.replicate.isin(two))
              for two in itertools.combinations(cells.replicate.unique(), 2)]
    count_changes("untreated patients, two against three", "splits", counts, tables)


def treated() -> None:
    counts, cells = by_condition("glioblastoma", "patient")
    count_changes("treated against untreated", "treated", counts, [cells])


def shuffles() -> None:
    rng = np.random.default_rng(arguments.draw)
    for name, replicate, flags in [("glioblastoma", "patient", []),
                                   ("pbmc-interferon", "donor", ["--covariates", "type"])]:
        counts, cells = by_condition(name, replicate)
        tables = [cells.assign(time=cells.groupby("replicate").time.transform(rng.permutation))
                  for _ in range(10)]
        count_changes(f"{name}, conditions shuffled", f"shuffled-{name}", counts, tables, *flags)


for name, test in [("thinned", thinned), ("planted", planted)]:
    for cell_type in ["T", "monocyte"] if name in arguments.only else []:
        test(cell_type)
for other in [seeds, mix, splits, treated, shuffles]:
    if other.__name__ in arguments.only:
        other()
