"""Python, R and the command line give the same tables."""
import subprocess

import numpy as np
import pandas as pd
import pytest

import tvnet

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

QUICK = {"controls": False, "burn_in": 10, "draws": 40}
CASES = {
    "defaults": ("infer", {"time": "day"}),
    "covariates": ("infer", {"time": "hours", "covariates": ["batch"], "seed": 7, "fdr": 0.3, **QUICK}),
    "bins": ("infer", {"time": "pseudotime", "bins": 3, "variable_genes": 12, **QUICK}),
    "order": ("infer", {"time": "day", "order": ["day 30", "day 2"], "genes": ["A", "B", "=C", "NA"],
                        **QUICK}),
    "tree": ("infer", {"time": "state", "tree": "stem>neuron,stem>glia", **QUICK}),
    "branch": ("infer", {"time": "day", "branch": "fate", **QUICK}),
    "lineages": ("infer", {"time": ["to_glia", "to_neuron"], "bins": 3, **QUICK}),
    "marginal": ("infer", {"time": "day", "edges": "marginal", **QUICK}),
    "fit": ("fit", {"time": "hours", "normalize": True, "log1p": True, "targets": ["A", "B", "NA"],
                    "screen": 4,
                    "lambda": 10, "group_intercepts": True, "burn_in": 20, "draws": 50, "chains": 2,
                    "save_draws": True}),
    "baseline": ("fit", {"time": "day", "kind": "correlation", "log1p": True, "screen": 5}),
}
TABLES = {"infer": ["edges", "changes", "genes", "modules"],
          "fit": ["edges", "coefficients", "parameters"]}


def flags(options):
    for name, value in options.items():
        yield f"--{'no-' if value is False else ''}{name.replace('_', '-')}"
        if not isinstance(value, bool):
            yield ",".join(value) if isinstance(value, list) else value


def in_r(value):
    if isinstance(value, list):
        return f"c({', '.join(map(in_r, value))})"
    return str(value).upper() if isinstance(value, bool) else repr(value)


def assert_same(ours, theirs):
    """Files hold six digits."""
    assert list(ours.columns) == list(theirs.columns) and len(ours) == len(theirs)
    if len(ours) > 0:
        ours = ours.astype({name: object for name in ours.select_dtypes("category")})
        pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=1e-5, atol=0)


@pytest.fixture(scope="module")
def folder(course, program, tmp_path_factory):
    """The data as files, and the command line's result for each case."""
    folder = tmp_path_factory.mktemp("agreement")
    course.copy().write_h5ad(folder / "data.h5ad")
    course.to_df().T.to_csv(folder / "counts.csv")
    course.obs.to_csv(folder / "cells.csv")
    for name, (command, options) in CASES.items():
        program(command, folder / "data.h5ad", *flags(options), "--threads", 1, "--out", folder / name)
        if command == "fit":
            program("network", folder / name, "--out", folder / name)
    return folder


@pytest.mark.parametrize("case", CASES)
def test_python_gives_the_command_lines_tables(course, folder, case):
    command, options = CASES[case]
    result = getattr(tvnet, command)(course, threads=2, **options)
    written = tvnet.read_results(folder / case)
    assert len(result.edges) > 0
    for table in TABLES[command]:
        assert_same(getattr(result, table), written[table])
    if options.get("save_draws"):
        assert_same(result.draws["NA"], written["draws/4_NA"])


def test_r_gives_the_command_lines_tables(folder):
    script = ["counts <- as.matrix(read.csv('counts.csv', row.names = 1, na.strings = ''))",
              "cells <- read.csv('cells.csv', row.names = 1)"]
    for case, (command, options) in CASES.items():
        arguments = ", ".join(f"{name} = {in_r(value)}" for name, value in options.items())
        script.append(f"""
            written <- tvnet::read_results('{case}')
            for (data in list(counts, Matrix::Matrix(counts, sparse = TRUE))) {{
              result <- suppressWarnings(tvnet::{command}(data, cells = cells, threads = 1, {arguments}))
              for (table in {in_r(TABLES[command])}) {{
                ours <- lapply(result[[table]], function(x) if (is.factor(x)) as.character(x) else x)
                theirs <- Map(function(x, like) as.vector(x, typeof(like)), written[[table]], ours)
                testthat::expect_equal(ours, theirs, tolerance = 1e-5, label = paste('{case}', table))
              }}
              stopifnot(nrow(result$edges) > 0)
            }}""")
    (folder / "agree.R").write_text("\n".join(script))
    subprocess.run(["Rscript", "agree.R"], cwd=folder, check=True)


def test_generate_and_score_are_the_command_lines(program, tmp_path):
    (tmp_path / "study.toml").write_text(
        'name = "s"\nseed = 5\nrepetitions = 2\n[data]\ngenerator = "rewiring"\nnodes = 16\ntime_points = 3\n'
        'batches = 2\n[[method]]\nname = "c"\nkind = "correlation"\n')
    program("simulate", tmp_path / "study.toml", "--repetition", 2, "--out", tmp_path / "data")
    written = tvnet.read_results(tmp_path / "data")
    simulated = tvnet.generate("rewiring", nodes=16, time_points=3, batches=2, seed=5, repetition=2)
    assert_same(simulated.data.reset_index(), written["data"])
    assert_same(simulated.cells.reset_index(), written["cells"])
    assert_same(simulated.truth, written["truth"])

    result = tvnet.infer(simulated.data, "time", fdr=1, **QUICK)
    result.edges.to_csv(tmp_path / "edges.csv", index=False)
    for options in ({}, {"static": True, "column": "probability"}):
        program("score", tmp_path / "edges.csv", "--reference", tmp_path / "data" / "truth.csv",
                *flags(options),
                "--out", tmp_path / "scores")
        scores = tvnet.read_results(tmp_path / "scores")["scores"].drop(columns="edges")
        assert tvnet.score(result, simulated, **options) == pytest.approx(scores.iloc[0].to_dict())


def test_both_read_a_study(program, root, tmp_path):
    study = root / "tests" / "stores" / "format-1" / "study"
    expected = pd.read_csv(study / "summary.csv")
    pd.testing.assert_frame_equal(tvnet.read_results(study)["summary"], expected)
    printed = subprocess.check_output(["Rscript", "-e", "cat(tvnet::read_results('.')$summary$auc)"],
                                      cwd=study)
    np.testing.assert_allclose([float(number) for number in printed.split()], expected["auc"], rtol=1e-6)
