"""Prints the figures of benchmarks.md and real-data.md in docs/evidence as one table, and draws them.

    python3 experiments/configs/benchmarks/make_table.py results/benchmarks/* --figures docs/figures

A study is known by its folder's name, and one that is not given leaves its cells empty. On a grid, the
setting with the highest mean average precision stands for its method.
Debian packages: python3-pandas and gnuplot-nox.
"""
import argparse
import json
import subprocess
from pathlib import Path

import pandas as pd

REFERENCE = "graphical-lasso"
REAL_SETS = ["semrau", "klein-mesc"]
SCENARIO_LABELS = {"samples_per_time": "{} samples", "nodes": "{} nodes", "weakest_weight": "uneven weights",
                   "edge_change": "{} edges", "graph": "{}", "counts": "counts",
                   "hidden_factors": "hidden factors"}
COLOURS = {"switching": "#D55E00", "published": "#E69F00", "graphical-lasso": "#000000",
           "fused-graphical-lasso": "#0072B2", "kernel-lasso": "#009E73", "correlation": "#CC79A7"}
NO_RESULTS = pd.DataFrame(columns=["scenario", "method", "setting", "repetition", "ap", "timing"])


def read_study(folder: Path) -> pd.DataFrame:
    rows = pd.read_csv(folder / "repetitions.csv").fillna({"setting": ""})
    if json.loads((folder / "manifest.json").read_text(encoding="utf-8"))["partial"] or rows.failed.any():
        raise ValueError("the study is partial or has failures, so its means do not compare")
    return rows


def first_scenario(studies: dict[str, pd.DataFrame], *names: str) -> pd.DataFrame:
    """The best setting of each method, by method and repetition. These studies share their data sets."""
    rows = pd.concat([studies.get(name, NO_RESULTS) for name in names]).query("scenario == 1")
    rows = rows.astype({"ap": float, "timing": float})
    means = rows.groupby(["method", "setting"]).ap.transform("mean")
    return rows[means == means.groupby(rows.method).transform("max")].set_index(["method", "repetition"])


def leads(rows: pd.DataFrame, metric: str) -> pd.DataFrame:
    """Each method's paired lead over the reference. The rows are indexed by method and repetition."""
    values = rows[metric].unstack("method")
    return values.sub(values[REFERENCE], axis=0).drop(columns=REFERENCE).agg(["mean", "sem"]).T


def known_means(rows: pd.DataFrame) -> pd.DataFrame:
    """Mean average precision, by method and transform, with a column for each set."""
    rows = rows.assign(set=rows.folder.map(lambda folder: Path(folder).name))
    return rows.pivot_table("ap", ["method", "transform"], "set", sort=False)[rows.set.unique()]


def table(studies: dict[str, pd.DataFrame]) -> pd.DataFrame:
    automatic = first_scenario(studies, "automatic", "centre")
    grid = first_scenario(studies, "best-of-grid", "regain").query("method != 'same-setting'")
    columns = {}
    for title, rows in ("self-tuned", automatic), ("best of grid", grid):
        means = rows.groupby("method")[["ap", "timing"]].mean().applymap("{:.3f}".format)
        columns[f"AP, {title}"] = means.ap
        if REFERENCE in means.index:
            lead = leads(rows, "ap")
            columns["lead" if rows is automatic else "lead "] = (
                lead["mean"].map("{:+.3f}".format) + lead["sem"].map(" ({:.3f})".format))
        columns[f"timing, {title}"] = means.timing
    if "known" in studies:
        sets = known_means(studies["known"])
        sets = sets[REAL_SETS].assign(**{"eight sets": sets.drop(columns=REAL_SETS).mean(axis=1)})
        for name in "eight sets", *REAL_SETS:
            columns[name] = sets[name].map("{:.2f}".format).groupby("method").agg(" / ".join)
    cells = pd.DataFrame(columns)
    rank = cells["AP, self-tuned"].fillna(cells["AP, best of grid"])
    return cells.loc[rank.sort_values(ascending=False, kind="stable").index].fillna("")


def draw(path: Path, panels: dict[str, pd.DataFrame], axis: str) -> None:
    """Dots with 95% bars. A panel has the columns mean and sem, and is indexed by label and method."""
    height = 440
    script = [f'set terminal svg size 900,{height} font "sans,13" background "white" noenhanced',
              "set multiplot", "set border 1 lc 'grey40'", "set tics nomirror scale 0", "set bars 0", axis,
              "set grid xtics lc 'grey85' lt 1", "set yzeroaxis lt 1 lc 'black'",
              "set key at screen 0.5, 0.99 center top vertical reverse Left samplen 1 maxrows 2",
              f"set tmargin at screen {1 - 50 / height}", f"set bmargin at screen {65 / height}"]
    for number, (title, panel) in enumerate(panels.items()):
        labels = list(panel.index.unique(0))
        methods = [method for method in COLOURS if method in panel.index.unique(1)]
        left, width = 0.16 + number * 0.84 / len(panels), 0.84 / len(panels) - 0.04
        tics = ", ".join(f"{json.dumps('' if number else label)} {row}" for row, label in enumerate(labels))
        script += [f"set lmargin at screen {left}", f"set rmargin at screen {left + width}",
                   f"set xlabel '{title}'", f"set yrange [{len(labels) - 0.5}:-0.5]", f"set ytics ({tics})"]
        script += [f"set object {row + 1} rect from graph 0, first {row - 0.5} to graph 1, first {row + 0.5} "
                   "behind fc rgb '#F2F2F2' fs solid noborder" for row in range(0, len(labels), 2)]
        script.append("plot " + ", ".join(f"'-' with xerrorbars pt 7 ps 0.7 lw 1.5 lc '{COLOURS[method]}' "
                                          f"title '{method}'" for method in methods))
        for place, method in enumerate(methods):
            shift = 0.8 * (place + 0.5) / len(methods) - 0.4
            script += [f"{mean} {labels.index(label) + shift} {1.96 * error}"
                       for label, mean, error in panel.xs(method, level=1).fillna(0).itertuples()] + ["e"]
        script.append("unset key")
    script.append("unset multiplot\n")
    path.write_bytes(subprocess.check_output(["gnuplot"], input="\n".join(script).encode()))


def scenario_leads(rows: pd.DataFrame, metric: str) -> pd.DataFrame:
    """A scenario is named by how it differs from the first."""
    rows = rows[rows.method != "correlation"]  # far behind, and would stretch the axis
    panel = {}
    for _, scenario in rows.groupby("scenario"):
        first = scenario.iloc[0]
        changes = [form.format(first[key]) for key, form in SCENARIO_LABELS.items()
                   if key in rows and first[key] != rows[key].iloc[0]]
        panel[", ".join(changes) or "centre"] = leads(scenario.set_index(["method", "repetition"]), metric)
    return pd.concat(panel)


def draw_figures(studies: dict[str, pd.DataFrame], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    if "automatic" in studies:
        draw(folder / "benchmark-scenarios.svg",
             {f"{name}: lead over {REFERENCE}": scenario_leads(studies["automatic"], metric)
              for metric, name in [("ap", "average precision"), ("timing", "timing")]}, "set xtics 0.05")
    if "known" in studies:
        sets = known_means(studies["known"])
        draw(folder / "benchmark-known.svg",
             {f"average precision, transform = \"{transform}\"":
              sets.xs(transform, level=1).T.stack().to_frame("mean").assign(sem=0)
              for transform in ("none", "auto")}, "set xrange [0:0.9]")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+", help="folders that tvnet run wrote")
    parser.add_argument("--figures", type=Path, help="a folder to draw the figures into")
    options = parser.parse_args()
    studies = {}
    for folder in options.folders:
        try:
            studies[folder.resolve().name] = read_study(folder)
        except (OSError, ValueError) as error:
            parser.error(f"{folder}: {error}")
    cells = table(studies)
    if cells.empty:
        parser.error("no folder is named after a benchmark study, such as automatic or best-of-grid")
    header = ["method", *map(str.strip, cells.columns)]
    for line in [header, ["---"] * len(header), *cells.itertuples()]:
        print("| " + " | ".join(line) + " |")
    if options.figures:
        draw_figures(studies, options.figures)


if __name__ == "__main__":
    main()
