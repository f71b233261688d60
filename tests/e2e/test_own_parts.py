"""Studies with the user's own generator, files and parameters, and the starters of tvnet init."""
import json
import re
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import average_precision_score, roc_auc_score

GENES = list("abcdef")
PAIRS = [(i, j) for i in range(6) for j in range(i)]
CORRELATION = '[[method]]\nname = "r"\nkind = "correlation"\nper_time = true\n'
FILES = '[data]\ngenerator = "files"\ndata = "data*.csv"\ntruth = "truth*.csv"\n'
GENERATOR = """
import json, random, sys
random.seed(open("seed.txt").read())
given = json.load(open("parameters.json"))
assert sys.argv[1] == f"--n={given['n']}" and type(given["n"]) is int
rows = [[random.gauss(0, 1) for _ in "abc"] for _ in range(2 * given["n"])]
with open("data.csv", "w") as data:
    print("time,a,b,c", file=data)
    for i, (a, b, c) in enumerate(rows):
        print(i % 2, a, b + 2 * a, c, sep=",", file=data)
open("truth.csv", "w").write("gene1,gene2,time\\na,b,0\\na,b,1\\n")
"""
COMMAND = f"""repetitions = 3
[data]
generator = "command"
command = ["{sys.executable}", "-S", "make.py", "--n={{n}}"]
parameters = {{ n = [30, 60], label = "x" }}
"""


def run(tvnet, folder, text, *flags, status=0):
    (folder / "study.toml").write_text(text)
    return tvnet("run", folder / "study.toml", "--out", folder / "out", "--threads", 1, *flags, status=status,
                 env={"PATH": str(folder)})


def table(folder, name):
    return pd.read_csv(folder / "out" / f"{name}.csv")


def write_replicates(folder, truth, names=(1, 2, 10)):
    frames = []
    for name in names:
        values = np.random.default_rng(name).normal(size=(60, 6))
        values[:, 1] += 0.4 * values[:, 0]
        frame = pd.DataFrame(values, columns=GENES).assign(time=np.tile([0, 12, 48], 20))
        frame.rename_axis("cell").to_csv(folder / f"data{name}.csv")
        (folder / f"truth{name}.csv").write_text(truth)
        frames.append(frame)
    return frames


def correlations(frame):
    """Pairs x times."""
    return np.array([[abs(group.iloc[:, i].corr(group.iloc[:, j])) for _, group in frame.groupby("time")]
                     for i, j in PAIRS])


@pytest.mark.parametrize("rule", ["max", "mean"])
def test_replicates_are_repetitions_and_a_static_truth_ranks_each_pair_once(tvnet, tmp_path, rule):
    frames = write_replicates(tmp_path, "gene1,gene2\nA,b\nb,a\nd,c\ne,e\nf,absent\n")
    result = run(tvnet, tmp_path, FILES + f'over_time = "{rule}"\n[evaluate]\nmetrics = "all"\n' + CORRELATION
                 + '[[method]]\nname = "lasso"\nkind = "lasso"\npenalty = 0.1\n')
    assert '"absent"' in result.stderr
    edges = [pair in [(1, 0), (3, 2)] for pair in PAIRS]
    scores = [getattr(correlations(frame), rule)(axis=1) for frame in frames]
    found = table(tmp_path, "repetitions")
    ours = found.query("method == 'r'")
    assert list(ours.ap) == pytest.approx([average_precision_score(edges, each) for each in scores])
    assert list(ours.auc) == pytest.approx([roc_auc_score(edges, each) for each in scores])
    assert found[["timing", "coefficient_rmse"]].isna().all(axis=None)
    assert "passed" in tvnet("check", tmp_path / "out").stdout


def test_a_truth_by_time_is_scored_at_each_time_whatever_the_format(tvnet, tmp_path):
    frame, = write_replicates(tmp_path, "gene1,gene2,time\na,b,0\na,b,48.0\nc,d,12\n", [1])
    (tmp_path / "set1").mkdir()
    frame.index = [f"c{i}" for i in frame.index]
    frame[GENES].T.to_csv(tmp_path / "set1" / "matrix.tsv.gz", sep="\t")
    (frame.time.astype(str) + "h").rename("hours").rename_axis("cell").to_csv(tmp_path / "set1" / "cells.csv")
    edges = np.zeros((len(PAIRS), 3))
    edges[PAIRS.index((1, 0)), [0, 2]] = edges[PAIRS.index((3, 2)), 1] = 1
    apart = FILES.replace("data*.csv", "set*/matrix.tsv.gz") + 'cells = "set*/cells.csv"\ntime = "hours"\n'
    for data in [FILES, apart]:
        run(tvnet, tmp_path, data + CORRELATION)
        assert table(tmp_path, "summary").ap.item() == pytest.approx(
            average_precision_score(edges.ravel(), correlations(frame).ravel()))


@pytest.mark.parametrize("last_line, times", [("", [0, 2]), ("c,d,12,0\n", [0, 1, 2])])
def test_only_the_times_that_a_truth_names_are_scored(tvnet, tmp_path, last_line, times):
    frame, = write_replicates(tmp_path, "gene1,gene2,time,weight\na,b,48,1\nc,d,0,1\n" + last_line, [1])
    edges = np.zeros((len(PAIRS), 3))
    edges[PAIRS.index((1, 0)), 2] = edges[PAIRS.index((3, 2)), 0] = 1
    warnings = run(tvnet, tmp_path, FILES + CORRELATION).stderr
    assert ("2 of the data's 3 times" in warnings) == (len(times) == 2)
    assert table(tmp_path, "summary").auc.item() == pytest.approx(
        roc_auc_score(edges[:, times].ravel(), correlations(frame)[:, times].ravel()))


def test_true_coefficients_are_judged_on_the_standardised_scale(tvnet, tmp_path):
    frame, = write_replicates(tmp_path, "gene1,gene2,weight\na,b,0.4\nb,a,0.3\nc,d,-1\n", [1])
    run(tvnet, tmp_path, FILES + 'true_coefficients = true\n[evaluate]\nmetrics = "coefficient_rmse"\n'
        '[[method]]\nname = "zero"\nkind = "lasso"\npenalty = 100\n')
    sd = frame.std()
    truth = np.array([0.4 * sd.a / sd.b, 0.3 * sd.b / sd.a, sd.c / sd.d, sd.d / sd.c])
    error = table(tmp_path, "summary").coefficient_rmse.item()
    assert error == pytest.approx(np.sqrt((truth ** 2).sum() / 30), 1e-5)


def test_an_edited_file_is_fitted_again(tvnet, tmp_path):
    write_replicates(tmp_path, "gene1,gene2\na,b\n", [1])
    run(tvnet, tmp_path, FILES + CORRELATION)
    before = table(tmp_path, "summary").auc.item()
    (tmp_path / "truth1.csv").write_text("gene1,gene2\nc,d\n")
    run(tvnet, tmp_path, FILES + CORRELATION)
    assert table(tmp_path, "summary").auc.item() != before


@pytest.mark.parametrize("truth, data, complaint", [
    ("gene1,gene2\nx,y\n", FILES, "no edge between two genes"),
    ("gene1,gene2,time\na,b,5\n", FILES, 'names the time "5"'),
    ("gene1,gene2\na,b\n", FILES.replace("data*", "dat*a"), "line 3: data is"),
    ("gene1,gene2\na,b\n", FILES.replace("truth*", "true*"), "true1.csv"),
    ("gene1,gene2\na,b\n", FILES + "true_coefficients = true\n", "no column of numbers")])
def test_files_that_cannot_be_scored_are_refused_before_any_work(tvnet, tmp_path, truth, data, complaint):
    write_replicates(tmp_path, truth, [1])
    assert complaint in run(tvnet, tmp_path, data + CORRELATION, "--dry-run", status=2).stderr


def test_an_outside_generator_runs_on_its_grid_and_its_data_can_be_replayed(tvnet, tmp_path):
    (tmp_path / "make.py").write_text(GENERATOR)
    run(tvnet, tmp_path, COMMAND + CORRELATION)
    assert table(tmp_path, "summary")[["n", "label", "repetitions", "ap"]].values.tolist() == [
        [30, "x", 3, 1], [60, "x", 3, 1]]

    def drawn(repetition, name):
        tvnet("simulate", tmp_path / "study.toml", "--scenario", 2, "--repetition", repetition,
              "--out", tmp_path / name)
        return pd.read_csv(tmp_path / name / "data.csv")
    first = drawn(1, "first")
    assert len(first) == 120 and first.equals(drawn(1, "again")) and not first.equals(drawn(2, "other"))


@pytest.mark.parametrize("fault, complaint", [
    ("sys.exit('it broke')", "status 1"),
    ("import os; os.remove('truth.csv')", "wrote no truth.csv"),
    ("open('truth.csv', 'w').write('gene1,gene2\\na,z\\n')", 'malformed reply: truth.csv names "z"'),
    ("open('data.csv', 'a').write('0,1,two,3\\n')", "malformed reply: data.csv")])
def test_a_generator_that_fails_is_counted_with_its_log(tvnet, tmp_path, fault, complaint):
    (tmp_path / "make.py").write_text(GENERATOR + f"if given['n'] == 60: {fault}\n")
    run(tvnet, tmp_path, COMMAND + CORRELATION, "--repetitions", 1, status=1)
    assert list(table(tmp_path, "summary").failed) == [0, 1]
    assert complaint in table(tmp_path, "failures").message.item()
    log = tmp_path / "out" / "logs" / "scenario-2-repetition-1-generator"
    assert complaint in (log / "log.txt").read_text()
    assert json.loads((log / "parameters.json").read_text()) == {"n": 60, "label": "x"}


METHOD = f"""[[method]]
name = "mine"
kind = "command"
command = ["{sys.executable}", "-S", "mine.py", "{{gene}}"]
"""


def test_an_outside_method_runs_on_its_grid_and_may_give_probabilities(tvnet, tmp_path):
    write_replicates(tmp_path, "gene1,gene2\na,b\n", [1])
    (tmp_path / "mine.py").write_text(
        "import json, sys\np, g = json.load(open('parameters.json'))['p'], sys.argv[1]\n"
        "open('scores.csv', 'w').write(f'target,predictor,probability\\na,{g},{p}\\n{g},a,{p}\\n')\n")
    grid = 'parameters = { gene = ["b", "c"], p = [0.5, 2] }\n[evaluate]\nmetrics = "brier"\n'
    run(tvnet, tmp_path, FILES + METHOD + grid, status=1)
    found = table(tmp_path, "summary")
    assert list(found.setting) == ["gene=b, p=0.5", "gene=b, p=2", "gene=c, p=0.5", "gene=c, p=2"]
    assert list(found.ap[found.p == 0.5]) == pytest.approx([1, 1 / 15])
    assert list(found.brier[found.p == 0.5]) == pytest.approx([0.25 / 15, 1.25 / 15])
    assert all("the probability is 2" in message for message in table(tmp_path, "failures").message)
    assert list(found.failed) == [0, 1, 0, 1]


@pytest.mark.parametrize("text, complaint", [
    (COMMAND.replace("make.py", "lost.py") + CORRELATION, 'line 4: command names the script "lost.py"'),
    (METHOD.replace("mine.py", "lost.py"), 'line 4: command names the script "lost.py"'),
    (METHOD + "parameters = { auc = 1 }", "needs another name"),
    (METHOD + "parameters = { genes = 1 }", 'did you mean "genes"'),
    (METHOD + "parameters = { noise_sd = 1 }", 'both have a parameter "noise_sd"'),
    (METHOD + "parameters = { x = { y = 1 } }", "line 5")])
def test_a_dry_run_finds_faults_in_outside_commands(tvnet, tmp_path, text, complaint):
    for name in ["make.py", "mine.py"]:
        (tmp_path / name).touch()
    assert complaint in run(tvnet, tmp_path, text, "--dry-run", status=2).stderr


def test_every_generator_has_a_starter_that_runs(tvnet, tmp_path):
    refusal = tvnet("init", "--generator", "?", cwd=tmp_path, status=2).stderr
    names = re.search("one of (.*)", refusal)[1].split(", ")
    assert {"four-type", "rewiring", "command", "files"} <= set(names)
    for name in names:
        tvnet("init", tmp_path / name / "study.toml", "--generator", name)
        text = (tmp_path / name / "study.toml").read_text()
        assert f'generator = "{name}"' in text
        (tmp_path / name / "python3").symlink_to(sys.executable)
        if "[sampler]" not in text:
            text += "[sampler]\nburn_in = 5\ndraws = 20\n"
        run(tvnet, tmp_path / name, text, "--repetitions", 1)
    hinted = (tmp_path / "four-type" / "study.toml").read_text().replace('= "four-type"', '= "rewiring"')
    run(tvnet, tmp_path, hinted, "--dry-run")
