"""A study's tables as LaTeX and Markdown, its [[figure]] blocks of results, and the tutorial."""
import json
import math
import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs texlive-latex-recommended")
NAMES = ["[a]_b & 5% #1 $x^2$ ~{y}", "*\\input{none}|<b>\"é中--`"]
STUDY = """
repetitions = 5
[data]
generator = "rewiring"
nodes = 8
persistent_edges = 3
switching_edges = 3
time_points = 4
graph = ["random", "scale-free"]
[sampler]
burn_in = 10
draws = 40
[evaluate]
metrics = "all"
[[method]]
name = "full"
lambda = [5, 20]
[[expect]]
claim = "100% of it & more_"
min = 0
""" + "".join(f'[[method]]\nname = {json.dumps(name)}\nkind = "{kind}"\n'
              for name, kind in zip(NAMES, ["correlation", "lasso"]))
FIGURES = """
[[figure]]
kind = "metric"
metric = "timing"
x = "graph"
[[figure]]
kind = "difference"
metric = "ap"
versus = "full (lambda=20)"
[[figure]]
kind = "spread"
metric = "ap"
[[figure]]
kind = "coverage"
x = "lambda"
[[figure]]
kind = "time"
"""


@pytest.fixture(scope="module")
def out(tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    (folder / "study.toml").write_text(STUDY + FIGURES)
    tvnet("run", folder / "study.toml", "--out", folder / "out", "--threads", 1)
    return folder / "out"


def drawn(out, name):
    return pd.read_csv(out / "figures" / f"{name}.csv")


@needs_latex
def test_every_table_compiles_and_fits_the_page(out, tmp_path):
    tables = sorted((out / "tables").glob("*.tex"))
    assert [path.stem for path in tables] == [
        "comparisons", "convergence", "expectations", "repetitions-needed", "summary", "timings"]
    (tmp_path / "all.tex").write_text("\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n"
                                      + "\n\n".join(path.read_text() for path in tables) + "\\end{document}")
    log = subprocess.run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"], cwd=tmp_path,
                         capture_output=True, text=True, errors="replace",
                         env={**os.environ, "TEXMFVAR": str(tmp_path)})
    assert log.returncode == 0 and "Overfull" not in log.stdout, log.stdout


def test_the_tables_hold_the_summarys_numbers_with_the_best_marked(out):
    summary = pd.read_csv(out / "summary.csv")
    markdown = (out / "tables" / "summary.md").read_text()
    lines = [line[2:-2].split(" | ") for line in markdown.splitlines() if line.startswith("|")]
    cells = pd.DataFrame(lines[2:], columns=lines[0])["Average precision"]
    best = summary.ap == summary.groupby("scenario").ap.transform("max")
    assert list(cells.str.startswith("**")) == list(best)
    numbers = cells.str.strip("*").str.split(" ± ", expand=True).astype(float)
    assert numbers.values == pytest.approx(summary[["ap", "ap_mcse"]].values, abs=5e-4)
    assert f"$\\mathbf{{{summary.ap.max():.3f}}} \\pm " in (out / "tables" / "summary.tex").read_text()
    needed = math.ceil(5 * (summary.ap_mcse.max() / 0.001) ** 2)
    markdown = (out / "tables" / "repetitions-needed.md").read_text()
    assert re.search(rf"\| Average precision \|.* {needed} \|\n", markdown)


def test_figures_of_results_show_the_numbers_of_the_tables(out):
    summary = pd.read_csv(out / "summary.csv")
    ours = "label == 'full, λ = 5'"
    row = summary.query("setting == 'lambda=5'")
    assert list(drawn(out, "timing-by-graph").query(ours).y) == pytest.approx(list(row.timing))

    ap = pd.read_csv(out / "repetitions.csv").fillna({"setting": "none"}).query("scenario == 1")
    ap = [rows.ap.reset_index(drop=True) for _, rows in ap.groupby(["method", "setting"], sort=False)]
    leads = drawn(out, "ap-difference").query("panel == 1")
    assert list(leads.y) == pytest.approx([(ap[i] - ap[1]).mean() for i in (0, 2, 3)])
    student = [2.776445 * (ap[i] - ap[1]).sem() for i in (0, 2, 3)]
    assert (leads.upper - leads.y).between(student, [2 * arm for arm in student]).all()

    spread = drawn(out, "ap-spread").query("panel == 1")
    assert list(spread.query("series == 1").y) == pytest.approx(list(ap[0]))
    assert list(spread.query(ours)[["lower", "y", "upper"]].iloc[0]) == pytest.approx(
        list(ap[0].quantile([0.25, 0.5, 0.75])))

    coverage = drawn(out, "coverage").query("x == 5")
    assert list(coverage.y) == pytest.approx([*row.coverage, *row.edge_coverage])
    timings = json.loads((out / "manifest.json").read_text())["timings"]
    assert list(drawn(out, "auc-time").x) == pytest.approx([entry["seconds_per_fit"] for entry in timings])


@pytest.mark.parametrize("keys, complaint", [
    ('kind = "metric"\nx = "lamda"', 'did you mean "lambda"'),
    ('kind = "metric"\nx = "k"', "must be one of"),
    ('kind = "difference"\nversus = "full"', '"full (lambda=5)"'),
    ('kind = "spread"\nx = "lambda"', "unknown key")])
def test_a_figure_that_cannot_be_drawn_is_refused(tvnet, tmp_path, keys, complaint):
    (tmp_path / "study.toml").write_text(STUDY + "[[figure]]\n" + keys)
    assert complaint in tvnet("run", tmp_path / "study.toml", "--dry-run", status=2).stderr


def test_the_tutorials_commands_run_as_written(root, program, tmp_path):
    page = (root / "docs/guides/study.md").read_text()
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL))
    (tmp_path / "chain.py").write_text(blocks["python"].split("study =")[0].replace(", tvnet", ""))
    (tmp_path / "chain.toml").write_text(blocks["toml"])
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "tvnet").symlink_to(program)
    path = f"{tmp_path / 'bin'}:{os.environ['PATH']}"
    result = subprocess.run(["sh", "-ec", blocks["sh"]], cwd=tmp_path, capture_output=True, text=True,
                            errors="replace",
                            env={**os.environ, "PATH": path, "TVNET_PYTHON": sys.executable})
    assert result.returncode == 0, result.stdout + result.stderr
    summary = pd.read_csv(tmp_path / "results" / "chain" / "summary.csv")
    assert summary.n.nunique() == summary.alpha.nunique() == 2 and not summary.failed.any()
