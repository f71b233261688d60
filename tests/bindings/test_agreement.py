"""Each job gives the same tables through every front end that has it.

The data are sparse, and have a constant gene, categories whose labels are numbers, and a tree.
"""
import io
import json
import os
import re
import subprocess
from pathlib import Path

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
    "category": ("infer", {"time": "day", "covariates": ["well"], **QUICK}),
    "symmetrized": ("infer", {"time": "day", "symmetrize": "min", "burn_in": 10, "draws": 40}),
    "checked": ("fit", {"time": "day", "log1p": True, "targets": ["A", "=C"], "screen": 4, "draws": 50,
                        "stability": True, "shuffle": True, "add_neighbours": True}),
    "called": ("fit", {"time": "state", "tree": "stem>neuron,stem>glia", "prior": "switching", "log1p": True,
                       "burn_in": 10, "draws": 40}),
    "baseline": ("fit", {"time": "day", "kind": "correlation", "log1p": True, "screen": 5}),
}


def tables_of(case):
    command, options = CASES[case]
    called = command == "infer" or options.get("prior") == "switching"
    return ["edges", "coefficients", "parameters", *(["stability"] if "stability" in options else []),
            *(["changes", "genes", "modules"] if called else ["sweep"])]


def flags(options):
    for name, value in options.items():
        yield f"--{'no-' if value is False else ''}{name.replace('_', '-')}"
        if not isinstance(value, bool):
            yield ",".join(value) if isinstance(value, list) else value


def in_r(value):
    if isinstance(value, list):
        return f"c({', '.join(map(in_r, value))})"
    return str(value).upper() if isinstance(value, bool) else repr(value)


def from_r(expression):
    printed = subprocess.check_output(
        ["Rscript", "-e", f"write.csv({expression}, row.names = FALSE)"], text=True)
    return pd.read_csv(io.StringIO(printed))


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
    for table in tables_of(case):
        assert_same(getattr(result, table), written[table])
    if options.get("shuffle"):
        shuffled = json.loads((folder / case / "manifest.json").read_text())["controls"]["shuffled_pairs"]
        assert re.search(rf"shuffled.* {shuffled}\b", " ".join(result.findings), re.IGNORECASE)
    if options.get("save_draws"):
        assert_same(result.draws["NA"], written["draws/4_NA"])


def test_both_packages_give_the_command_lines_doubts(course, folder):
    manifest = json.loads((folder / "defaults" / "manifest.json").read_text())
    doubt = manifest["warnings"][0].split(" To take")[0]
    assert 'differ by column "batch"' in doubt
    with pytest.warns(UserWarning, match=re.escape(doubt)):
        tvnet.infer(course, "day", **QUICK)
    said = subprocess.run(
        ["Rscript", "-e", "counts <- as.matrix(read.csv('counts.csv', row.names = 1, na.strings = ''));"
         "x <- tvnet::infer(counts, 'day', cells = read.csv('cells.csv', row.names = 1), controls = FALSE)"],
        cwd=folder, capture_output=True, text=True, check=True).stderr
    assert doubt in said

    typed = course.copy()
    typed.var["feature_types"] = ["Gene Expression"] * 20 + ["Peaks"] * 10
    assert tvnet.infer(typed, "day", **QUICK).edges.equals(tvnet.infer(course[:, :20], "day", **QUICK).edges)


def test_r_gives_the_command_lines_tables(folder):
    script = ["counts <- as.matrix(read.csv('counts.csv', row.names = 1, na.strings = ''))",
              "cells <- read.csv('cells.csv', row.names = 1)", "cells$well <- factor(cells$well)"]
    for case, (command, options) in CASES.items():
        arguments = ", ".join(f"{name} = {in_r(value)}" for name, value in options.items())
        script.append(f"""
            written <- tvnet::read_results('{case}')
            for (data in list(counts, Matrix::Matrix(counts, sparse = TRUE))) {{
              result <- suppressWarnings(tvnet::{command}(data, cells = cells, threads = 1, {arguments}))
              for (table in {in_r(tables_of(case))}) {{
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

    in_r_too = "tvnet::generate('rewiring', nodes=16, time_points=3, batches=2, seed=5, repetition=2)"
    assert_same(from_r(f"{in_r_too}$truth"), written["truth"])

    result = tvnet.infer(simulated.data, "time", fdr=1, **QUICK)
    result.edges.to_csv(tmp_path / "edges.csv", index=False)
    for options in ({}, {"static": True, "column": "probability"}, {"column": "fdr"}):
        program("score", tmp_path / "edges.csv", "--reference", tmp_path / "data" / "truth.csv",
                *flags(options),
                "--out", tmp_path / "scores")
        scores = tvnet.read_results(tmp_path / "scores")["scores"].drop(columns="edges")
        assert tvnet.score(result, simulated.truth, **options) == pytest.approx(scores.iloc[0].to_dict())
        arguments = "".join(f", {name} = {in_r(value)}" for name, value in options.items())
        edges = f"read.csv('{tmp_path}/edges.csv')"
        assert_same(from_r(f"t(tvnet::score({edges}, {in_r_too}$truth{arguments}))"), scores)


SPARSE = {"generator": "rewiring", "nodes": 30, "time_points": 3, "persistent_edges": 3, "switching_edges": 2}


def run_study(program, folder, data, method, repetitions):
    blocks = {"[data]": data, '[[method]]\nname = "m"': method}
    (folder / "study.toml").write_text(f"repetitions = {repetitions}\n" + "".join(
        f"{heading}\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
        for heading, keys in blocks.items()))
    program("run", folder / "study.toml", "--out", folder / "study")
    return tvnet.read_results(folder / "study")["repetitions"]["ap"].to_numpy()


def test_a_simulated_truth_covers_all_its_nodes_as_in_a_study(program, tmp_path):
    method = {"kind": "correlation", "symmetrize": "min"}
    [expected] = run_study(program, tmp_path, SPARSE, method, 1)
    simulated = tvnet.generate(**SPARSE)
    fitted = tvnet.fit(simulated.data, "time", threshold=0, screen="none", **method)
    scores = tvnet.score(fitted, simulated)
    assert scores["candidates"] == 3 * 30 * 29 / 2 > tvnet.score(fitted, simulated.truth)["candidates"]
    assert scores["ap"] == pytest.approx(expected)
    arguments = ", ".join(f"{name} = {in_r(value)}" for name, value in SPARSE.items())
    assert from_r(f"""{{s <- tvnet::generate({arguments})
        fitted <- tvnet::fit(s$data, 'time', threshold = 0, screen = 'none', kind = 'correlation')
        t(tvnet::score(fitted, s))}}""")["ap"][0] == pytest.approx(expected)


def test_a_study_of_the_kind_infer_agrees_with_infer_within_monte_carlo_error(program, tmp_path):
    data = {**SPARSE, "persistent_edges": 15, "switching_edges": 15, "counts": True, "batches": 2}
    in_study = run_study(
        program, tmp_path, data, {
            "kind": "infer", "symmetrize": "mean", "covariates": ["batch"]}, 16)
    ours = []
    for repetition in range(1, 17):
        simulated = tvnet.generate(**data, repetition=repetition)
        result = tvnet.infer(simulated.data,
                             "time",
                             covariates=simulated.cells[["batch"]],
                             fdr=1,
                             controls=False)
        ours.append(tvnet.score(result, simulated, column="probability")["ap"])
    differences = in_study - ours
    assert abs(differences.mean()) < 4 * differences.std(ddof=1) / 4 < in_study.mean() / 4


def before_advice(finding):
    """Each front end spells an option in its own way."""
    return re.split(", (?:use|give) ", finding)[0]


@pytest.mark.parametrize("job, options", [("infer", {"fdr": 0.2}),
                                          ("infer", {"fdr": 0.2, "symmetrize": "max"}),
                                          ("fit", {"prior": "switching", "draws": 40})])
def test_the_cpp_library_agrees(course, root, job, options):
    """It knows groups by their numbers."""
    caller = Path(os.environ.get("TVNET_PROGRAM", root / "build" / "tvnet")).parent / "tests" / "library_fit"
    if not caller.exists():
        pytest.skip("no package holds the C++ library; ./tvnet test builds its caller")
    frame = course.to_df().set_axis([f"g{number}" for number in range(course.n_vars)], axis=1)
    frame.insert(0, "time", course.obs["hours"].map({48: 1, 240: 2, 720: 3}).astype(int))
    frame.insert(1, "well", course.obs["well"])
    arguments = [
        str(part) for pair in {
            "parents": "-1 0 0",
            "category": "well",
            **options}.items() for part in pair]
    parts = subprocess.run([caller, *arguments], input=frame.to_csv(),
                           capture_output=True, text=True, check=True).stdout.split("\n\n")
    result = getattr(tvnet, job)(frame, "time", tree="1>2,1>3", covariates="well", **options)
    if job == "infer":
        findings = parts.pop(0).splitlines()
        assert list(map(before_advice, findings)) == list(map(before_advice, result.findings))
        assert not any("<<" in finding for finding in findings)
    for table, text in zip(["edges", "changes"] if job == "infer" else ["coefficients"], parts, strict=True):
        theirs = pd.read_csv(io.StringIO(text))
        assert len(theirs) > 0
        assert_same(getattr(result, table)[theirs.columns], theirs)


def test_the_report_is_the_command_lines(course, folder, tmp_path):
    tvnet.infer(course, "day").write_report(tmp_path / "report.html")
    pages = [(place / "report.html").read_text() for place in (tmp_path, folder / "defaults")]
    pattern = r"<h2[^>]*>(.*?)</h2>|<li>(Called .*?|Control .*?)</li>"
    ours, theirs = ({(heading, before_advice(finding)) for heading, finding in re.findall(pattern, page)}
                    for page in pages)
    assert len(ours) >= 5 and len(theirs - ours) <= 1 and ours <= theirs


def test_both_read_a_study(program, root, tmp_path):
    study = root / "tests" / "stores" / "format-1" / "study"
    expected = pd.read_csv(study / "summary.csv")
    pd.testing.assert_frame_equal(tvnet.read_results(study)["summary"], expected)
    printed = subprocess.check_output(["Rscript", "-e", "cat(tvnet::read_results('.')$summary$auc)"],
                                      cwd=study)
    np.testing.assert_allclose([float(number) for number in printed.split()], expected["auc"], rtol=1e-6)
