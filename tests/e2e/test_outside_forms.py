"""The forms that a user's own commands, replies and truths take by a slip, and what a study says of them."""
import json
import os
import shutil
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

DATA = """repetitions = 3
[data]
generator = "rewiring"
nodes = 12
persistent_edges = 8
switching_edges = 4
time_points = 2
samples_per_time = 100
"""
METHOD = """
import csv, math, os, statistics, sys
form, sign = sys.argv[1], 1
if len(sys.argv) > 2:
    path = sys.argv[2].split("=")[-1]
    sign = float(open(path + "/sign.txt" if os.path.isdir(path) else path).read())
rows = list(csv.DictReader(open("data.csv")))
x = {node: [float(row[node]) for row in rows] for node in list(rows[0])[2:]}
out = open("scores.csv", "w")
print("target,predictor,score,lower,upper", file=out)
if form == "noisy":
    print("loading\\nWarning message:\\nit did not converge\\ndone", file=sys.stderr)
for a in open("targets.txt").read().split():
    for b in x:
        if a == b or (form == "triangle" and b < a):
            continue
        r = statistics.correlation(x[a], x[b])
        score = {"signed": r, "reversed": 1 - abs(r), "upper": abs(r) * (b > a), "logical": abs(r) > 0.2,
                 "binary": int(abs(r) > 0.2), "infinite": math.inf if abs(r) > 0.2 else -math.inf}
        ends = {"swapped": (9, -9), "gaps": ("NA", "") if abs(r) < 0.05 else (-9, 9)}.get(form, (-9, 9))
        pair = (b, a) if form == "transposed" else (a, b)
        print(*pair, score.get(form, sign * abs(r)), *ends, sep=",", file=out)
if form == "huge":
    print("x" * 3000000, file=out)
"""
FILES = '[data]\ngenerator = "files"\ndata = "data.csv"\ntruth = "truth.csv"\n'
CORRELATION = '[[method]]\nname = "r"\nkind = "correlation"\nper_time = true\n'


def command(name, *arguments):
    words = [sys.executable, "-S", "method.py", *arguments]
    return f'[[method]]\nname = "{name}"\nkind = "command"\ncommand = {json.dumps(words)}\n'


@pytest.fixture
def study(tvnet, tmp_path):
    """Runs a study, and gives all that it printed and its summary by method."""
    (tmp_path / "method.py").write_text(METHOD)

    def run(text, status=0):
        (tmp_path / "study.toml").write_text(text)
        result = tvnet("run", tmp_path / "study.toml", "--out", tmp_path / "out", "--threads", 1,
                       status=status, env={**os.environ, "PATH": str(tmp_path)})
        summary = pd.read_csv(tmp_path / "out/summary.csv", index_col="method") if status < 2 else None
        return result.stdout + result.stderr, summary
    return run


def write_data(folder, times=(1, 2), time="time", nodes=6, name="data.csv", seed=1):
    frame = pd.DataFrame(np.random.default_rng(seed).normal(size=(120, nodes))).add_prefix("g")
    frame.insert(0, time, np.repeat(times, 120 // len(times)))
    frame.to_csv(folder / name, index=False)
    return frame


def test_each_slip_in_a_reply_is_named_and_a_clean_one_gets_no_warning(study, tmp_path):
    said = {"triangle": "one way only", "upper": "one way only", "transposed": "swapped?",
            "signed": "both signs", "reversed": "far below chance", "gaps": "intervals are missing",
            "noisy": 'in 3 fits, first in scenario 1, repetition 1: the command wrote to standard error: '
                     '"Warning message: it did not converge"'}
    quiet = ["clean", "logical", "binary", "infinite"]
    text, summary = study(DATA + '[evaluate]\ntargets = 6\nmetrics = "coverage"\n'
                          + "".join(command(form, form) for form in [*said, *quiet])
                          + command("joined", "triangle") + 'symmetrize = "max"\n')
    warnings = json.loads((tmp_path / "out/manifest.json").read_text())["warnings"]
    for form, words in said.items():
        assert any(line.startswith(f"Warning for {form}") and words in line for line in warnings), form
    assert not any(f"Warning for {form}" in text for form in [*quiet, "joined"])
    assert summary.auc["logical"] == summary.auc["infinite"] == summary.auc["binary"] > 0.7
    assert summary.auc["gaps"] == summary.auc["clean"] and summary.coverage["gaps"] == 1


def test_swapped_ends_are_refused_and_a_huge_reply_is_kept_in_part(study, tmp_path):
    text, summary = study(DATA + command("swapped", "swapped") + command("huge", "huge"), status=1)
    assert "line 2: lower is above upper" in text and list(summary.failed) == [3, 3]
    log = tmp_path / "out/logs/scenario-1-repetition-1-method-2"
    assert (log / "scores.csv").stat().st_size == 2**20 and "are kept" in (log / "log.txt").read_text()


def test_files_and_folders_in_arguments_are_found_and_their_edits_are_noticed(study, tmp_path):
    for folder in "conf", "clean":  # A folder that has a word's name leaves the word as it is.
        (tmp_path / folder).mkdir()
    forms = ["sign.txt", "--config=sign.txt", "conf", "dir=conf/", f"--config={tmp_path}/sign.txt",
             str(tmp_path / "conf"), f"--config=../{tmp_path.name}/sign.txt"]
    areas = []
    for sign in "1", "-1":
        for file in "sign.txt", "conf/sign.txt":
            (tmp_path / file).write_text(sign)
        _, summary = study(DATA + "".join(command(i, "clean", form) for i, form in enumerate(forms)))
        assert summary.auc.nunique() == 1
        areas.append(summary.auc[0])
    assert areas[0] > 0.8 and sum(areas) == pytest.approx(1)


def test_r_reads_the_projects_profile_from_its_own_folder(tvnet, tmp_path):
    (tmp_path / "renv").mkdir()
    (tmp_path / ".Rprofile").write_text('source("renv/activate.R")\n')
    (tmp_path / "renv/activate.R").write_text("options(edge = 1)\n")
    (tmp_path / "method.R").write_text('cat("target,predictor,score\\ng0,g", getOption("edge", 2), ",1\\n", '
                                       'sep = "", file = "scores.csv")\n')
    write_data(tmp_path, nodes=3)
    (tmp_path / "truth.csv").write_text("gene1,gene2\ng0,g1\n")
    (tmp_path / "study.toml").write_text(
        FILES + f'[[method]]\nname = "r"\nkind = "command"\nsymmetrize = "max"\n'
        f'command = ["{shutil.which("Rscript")}", "method.R"]\n')
    for area in 1, 0.25:
        tvnet("run", tmp_path / "study.toml", "--out", tmp_path / "out", env={**os.environ})
        assert pd.read_csv(tmp_path / "out/summary.csv").auc[0] == area
        (tmp_path / ".Rprofile").write_text("")


@pytest.mark.parametrize("nodes", [3, 4, 6])
@pytest.mark.parametrize("weight", [1, 0.4])
def test_a_truth_that_is_a_matrix_is_refused_by_that_name(study, tmp_path, nodes, weight):
    write_data(tmp_path, nodes=nodes).rename(columns=lambda name: name.strip("g")).to_csv(
        tmp_path / "data.csv", index=False)
    matrix = pd.DataFrame(weight * (np.eye(nodes, k=1) + np.eye(nodes, k=-1)))
    named = matrix.add_prefix("g").rename(index=lambda i: f"g{i}")
    for frame, options in [(matrix, {}), (matrix, {"index": False}), (named, {"index": False}),
                           (matrix, {"index": False, "header": False}), (named.rename_axis("gene"), {})]:
        frame.to_csv(tmp_path / "truth.csv", **options)
        assert "truth.csv looks like a matrix" in study(FILES + CORRELATION, status=2)[0]


def test_a_square_list_of_numbered_nodes_is_no_matrix(study, tmp_path):
    write_data(tmp_path).rename(columns=lambda name: name.strip("g")).to_csv(
        tmp_path / "data.csv", index=False)
    (tmp_path / "truth.csv").write_text("0,1,1\n2,1,1\n3,1,1\n")
    assert "arning" not in study(FILES + CORRELATION)[0]


@pytest.mark.parametrize("truth, words", [
    ("gene1,gene2,weight\ng0,g1,0.4\ng1,g2,-2e-17\ng2,g3,0\ng3,g4,1e-8\n", "count as edges too: 2 of 3"),
    ("gene1,gene2,dev_stage\ng0,g1,d1\ng1,g2,d2\n", 'column "dev_stage" is not read as times'),
    ("g0,g1,1\ng0,g1,2\ng1,g2,2\n", 'column "3" is not read as times')])
def test_a_study_and_score_warn_alike_of_round_off_and_of_unread_times(study, tvnet, tmp_path, truth, words):
    write_data(tmp_path)
    (tmp_path / "truth.csv").write_text(truth)
    (tmp_path / "edges.csv").write_text("gene1,gene2,weight\ng0,g1,1\ng0,g2,2\n")
    assert words in study(FILES + CORRELATION)[0]
    assert words in tvnet("score", tmp_path / "edges.csv", "--reference", tmp_path / "truth.csv").stderr


def area_by_group(frame, groups, edges):
    """The AUC of the correlations in each group. `edges` holds (group, node, later node)."""
    items = [((t, i, j) in edges, abs(part[f"g{i}"].corr(part[f"g{j}"])))
             for t, part in frame.groupby(groups) for j in range(6) for i in range(j)]
    return roc_auc_score(*zip(*items))


def test_a_truth_may_call_its_times_as_the_data_do(study, tmp_path):
    frame = write_data(tmp_path, times=(0, 5), time="day")
    (tmp_path / "truth.csv").write_text("gene1,gene2,day\ng0,g1,0\ng1,g2,5\n")
    text, summary = study(FILES + 'time = "day"\n' + CORRELATION)
    assert summary.auc["r"] == pytest.approx(area_by_group(frame, "day", {(0, 0, 1), (5, 1, 2)}))
    assert "arning" not in text and "strongest time" not in text


@pytest.mark.parametrize("times, lines", [
    # Two of a bin's three times make an edge, and one does not.
    (np.arange(6) * 10, [(0, 0), (0, 10), (0, 30), (2, 20), (2, 40), (2, 50)]),
    # On a grid, each cell takes the nearest time.
    (np.linspace(0, 1, 120), [(0, 0.1), (0, 0.3), (2, 0.5), (2, 0.7), (2, 0.9)])])
def test_with_bins_a_truth_may_be_in_the_datas_own_times(study, tmp_path, times, lines):
    frame = write_data(tmp_path, times=times)
    edges = "".join(f"g{i},g{i + 1},{t}\n" for i, t in lines)
    (tmp_path / "truth.csv").write_text("gene1,gene2,time\n" + edges)
    text, summary = study(FILES + "bins = 2\n" + CORRELATION)
    assert summary.auc["r"] == pytest.approx(area_by_group(frame, frame.index // 60, {(0, 0, 1), (1, 2, 3)}))
    assert "arning" not in text


def test_with_bins_times_that_fit_both_readings_or_neither_are_named(study, tmp_path):
    write_data(tmp_path, times=range(1, 7))
    (tmp_path / "truth.csv").write_text("gene1,gene2,time\ng0,g1,1\ng0,g1,2\n")
    assert "read as the numbers of the bins" in study(FILES + "bins = 2\n" + CORRELATION)[0]
    (tmp_path / "truth.csv").write_text("gene1,gene2,time\ng0,g1,24\n")
    assert "their own go from 1 to 6" in study(FILES + "bins = 2\n" + CORRELATION, status=2)[0]


def test_the_matches_of_a_pattern_are_listed_and_a_static_truth_says_what_it_ranks(study, tmp_path):
    for seed, name in enumerate(["data-1.csv", "data-2.csv", "data-1-copy.csv"]):
        write_data(tmp_path, name=name, seed=seed)
    (tmp_path / "truth.csv").write_text("gene1,gene2\ng0,g1\n")
    (tmp_path / "make.py").write_text("import shutil, sys\nshutil.copy(sys.argv[1], 'data.csv')\n"
                                      "open('truth.csv', 'w').write('gene1,gene2\\ng0,g1\\n')\n")
    files = FILES.replace("[data]", "[[data]]").replace("data.csv", "data-*.csv")
    text, _ = study(f'repetitions = 2\n{files}[[data]]\ngenerator = "command"\n'
                    f'command = ["{sys.executable}", "make.py", "data-1.csv"]\n'
                    'over_time = "mean"\n' + CORRELATION)
    for name in None, "report.html", "manifest.json":
        said = (tmp_path / "out" / name).read_text() if name else text
        assert "data matches 3 files" in said and "that leaves out" in said
        assert "in scenario 1, so each pair is ranked once, by its strongest time" in said
        assert "in scenario 2, so each pair is ranked once, by its mean" in said
    assert list(pd.read_csv(tmp_path / "out/repetitions.csv").data_file[:2]) == ["data-1.csv", "data-2.csv"]


def test_knowing_the_regulators_is_warned_of_unless_they_limit_the_candidates(study, tmp_path):
    frame = write_data(tmp_path, times=[1], nodes=30)
    edges = {(j % 3, j) for j in range(3, 30)}
    (tmp_path / "truth.csv").write_text("TF,target\n" + "".join(f"g{i},g{j}\n" for i, j in edges))
    methods = CORRELATION + CORRELATION.replace('"r"', '"knows"') + 'regulators = ["g0", "g1", "g2"]\n'
    text, summary = study(FILES + methods)
    assert "Warning for knows" in text and "Knowing the regulators" in text and "Warning for r" not in text
    assert summary.auc["knows"] > summary.auc["r"] + 0.1
    items = [((i, j) in edges, abs(frame[f"g{i}"].corr(frame[f"g{j}"])))
             for i in range(3) for j in range(30) if i != j]
    for shuffle in "false", "true":
        keys = f'candidate_pairs = "regulators"\nshuffle_nodes = {shuffle}\n'
        text, summary = study(FILES + keys + methods)
        assert list(summary.auc) == pytest.approx([roc_auc_score(*zip(*items))] * 2) and "arning" not in text
