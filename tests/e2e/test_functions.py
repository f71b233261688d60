"""A user's Python and R functions as generators, methods and metrics, named in an experiment file."""
import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

# No gnuplot is on this path, which saves time.
ENV = {"PATH": "/nowhere", "TVNET_PYTHON": sys.executable}
R_ENV = {**os.environ, "TVNET_PYTHON": sys.executable}
SMALL = 'generator = "rewiring"\nnodes = 8\ntime_points = 3\npersistent_edges = 4\nswitching_edges = 2\n'
PARTS = '''
import numpy as np, pandas as pd

def chain(n):
    x = np.random.normal(size=(2 * n, 5))
    x[n:, 1] += x[n:, 0]
    x[:, 3] += 0.5 * x[:, 2]
    truth = pd.DataFrame({"gene1": ["a", "c", "c"], "gene2": ["b", "d", "d"], "time": [2, 1, 2]})
    return pd.DataFrame(x, columns=list("abcde")).assign(time=np.repeat([1, 2], n)), truth

def noisy(data, jitter):
    nodes = data.columns[2:]
    scores = np.abs([part[nodes].corr() for _, part in data.groupby("time")])
    return scores + jitter * np.random.uniform(size=scores.shape)

def size(estimate, truth):
    return {"high": (estimate.score > 0.4).sum(), "luck": np.random.uniform() + len(truth)}
'''
# The same code behind the file protocol.
SCRIPT = PARTS + '''
import json, sys
np.random.seed(int(open("seed.txt").read()))
parameters = json.load(open("parameters.json"))
read = lambda name: pd.read_csv(name, float_precision="round_trip")
if sys.argv[1] == "chain":
    for name, table in zip(["data.csv", "truth.csv"], chain(**parameters)):
        table.to_csv(name, index=False)
elif sys.argv[1] == "noisy":
    data = read("data.csv")
    rows = pd.MultiIndex.from_product([[1, 2], *[data.columns[2:]] * 2],
                                      names=["time", "target", "predictor"])
    pd.DataFrame({"score": noisy(data, **parameters).ravel()}, rows).to_csv("scores.csv")
else:
    lines = [f"{name} {value!s}" for name, value in size(read("estimate.csv"), read("truth.csv")).items()]
    open("metric.txt", "w").write("\\n".join(lines))
'''
R_PARTS = '''
chain <- function(n) {
  x <- matrix(rnorm(10 * n), 2 * n, dimnames = list(NULL, letters[1:5]))
  x[, 4] <- x[, 4] + 0.5 * x[, 3]
  list(data = data.frame(time = rep(1:2, each = n), round(x, 4)),
       truth = data.frame(gene1 = "c", gene2 = "d"))
}
noisy <- function(data, jitter) {
  scores <- round(abs(cor(data[-(1:2)])) + jitter * runif(25), 6)
  setNames(as.data.frame(as.table(scores)), c("target", "predictor", "score"))
}
size <- function(estimate, truth) c(high = sum(estimate$score > 0.4), luck = round(runif(1), 6) + nrow(truth))
'''
R_SCRIPT = R_PARTS + '''
set.seed(scan("seed.txt"))
save <- function(table, name) write.csv(table, name, row.names = FALSE)
switch(commandArgs(TRUE)[1],
  chain = Map(save, chain(20), c("data.csv", "truth.csv")),
  noisy = save(noisy(read.csv("data.csv"), 0.3), "scores.csv"),
  size = write.table(size(read.csv("estimate.csv"), read.csv("truth.csv")), "metric.txt", col.names = FALSE))
'''


def three_parts(code, top="repetitions = 3"):
    return (f'{top}\n[data]\n{code("chain")}\nparameters = {{ n = 20 }}\n'
            f'[[method]]\nname = "mine"\n{code("noisy")}\nparameters = {{ jitter = 0.3 }}\n'
            f'[[metric]]\nname = "size"\n{code("size")}\n')


def as_function(name):
    return f'function = "parts.py:{name}"'


def method(name, more=""):
    return f'[[method]]\nname = "{name}"\n{as_function(name)}\n{more}\n'


def table(folder, name="summary"):
    return pd.read_csv(folder / f"{name}.csv", float_precision="round_trip")


def tables(folder):
    return {file.name: file.read_text() for file in folder.glob("*.csv")}


@pytest.fixture
def study(tvnet, tmp_path):
    def run(text, code=None, *flags, out="out", status=0, env=ENV):
        if code is not None:
            (tmp_path / "parts.py").write_text(code)
        (tmp_path / "study.toml").write_text(text)
        return tvnet("run", "study.toml", "--out", out, *flags, status=status, env=env, cwd=tmp_path)
    return run


def calls(tmp_path, name="calls"):
    file = tmp_path / name
    return len(file.read_text()) if file.exists() else 0


@pytest.mark.parametrize("suffix, parts, script", [("py", PARTS, SCRIPT), ("R", R_PARTS, R_SCRIPT)],
                         ids=["py", "R"])
def test_functions_give_the_tables_of_commands_with_stable_seeds(study, tmp_path, suffix, parts, script):
    interpreter = sys.executable if suffix == "py" else shutil.which("Rscript")
    (tmp_path / f"parts.{suffix}").write_text(parts)
    (tmp_path / f"script.{suffix}").write_text(script)
    study(three_parts(lambda name: f'command = ["{interpreter}", "script.{suffix}", "{name}"]',
                      "repetitions = 2\nstable_seeds = true"), out="commands", env=R_ENV)
    for threads in (1, 3):
        study(three_parts(lambda name: f'function = "parts.{suffix}:{name}"', "repetitions = 2"), None,
              "--threads", threads, out=f"on-{threads}", env=R_ENV)
    assert tables(tmp_path / "on-1") == tables(tmp_path / "on-3")
    for name in ("summary", "repetitions", "roc", "precision_recall"):
        ours, theirs = (table(tmp_path / out, name).drop(columns=["command", "generator_command"])
                        for out in ("on-1", "commands"))
        pd.testing.assert_frame_equal(ours, theirs, check_exact=True)
    assert table(tmp_path / "on-1", "repetitions").size_luck.nunique() == 2


def test_an_edit_is_fitted_again_on_the_same_random_numbers(study, tmp_path):
    study(three_parts(as_function), PARTS)
    before = tables(tmp_path / "out")
    assert "Resuming" not in study(three_parts(as_function), PARTS + "# a comment").stderr
    assert tables(tmp_path / "out") == before


def test_a_starters_script_can_be_edited_without_changing_its_data(tvnet, tmp_path):
    tvnet("init", tmp_path / "study.toml", "--generator", "command")
    for out in ("before", "after"):
        tvnet("simulate", tmp_path / "study.toml", "--out", tmp_path / out)
        with (tmp_path / "study-generator.py").open("a") as script:
            script.write("# a comment\n")
    assert tables(tmp_path / "before") == tables(tmp_path / "after")


def test_two_generators_with_the_same_parameters_get_streams_of_their_own(study, tmp_path):
    data = "".join(f"[[data]]\n{as_function(name)}\nparameters = {{ n = 20 }}\n"
                   for name in ("chain", "twin"))
    study(f'repetitions = 2\n{data}[[method]]\nname = "c"\nkind = "correlation"\n', PARTS + "twin = chain")
    assert table(tmp_path / "out").auc.nunique() == 2


def test_kills_at_random_moments_change_no_table(study, program, tmp_path):
    text = three_parts(as_function, "repetitions = 70") + "[evaluate]\nkeep_estimates = true\n"
    study(text, PARTS.replace("    nodes = data", "    open('calls', 'a').write('x')\n    nodes = data"),
          out="whole")
    chance = random.Random(1)
    for number in (signal.SIGKILL, signal.SIGINT, signal.SIGKILL):
        goal = calls(tmp_path) + chance.randint(3, 20)
        with subprocess.Popen([program, "run", "study.toml", "--out", "out"], cwd=tmp_path, env=ENV) as run:
            while calls(tmp_path) < goal and run.poll() is None:
                time.sleep(0.002)
            run.send_signal(number)
    study(text, None, "--threads", 3)
    assert tables(tmp_path / "out") == tables(tmp_path / "whole")


def is_alive(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def eventually(holds):
    deadline = time.monotonic() + 120
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.01)
    return holds()


STUCK = '''
import os, subprocess
def stuck(data):
    child = subprocess.Popen(["/bin/sleep", "600"])
    open("ids.draft", "w").write(f"{os.getpid()} {child.pid}")
    os.rename("ids.draft", "ids")
    child.wait()
'''


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.parametrize("is_function", [True, False])
def test_nothing_outlives_the_run(program, tmp_path, number, is_function):
    (tmp_path / "parts.py").write_text(STUCK)
    script = f"cd {tmp_path}; /bin/sleep 600 & echo $$ $! > ids.draft; /bin/mv ids.draft ids; wait"
    code = as_function("stuck") if is_function else f'command = ["/bin/sh", "-c", "{script}"]'
    (tmp_path / "study.toml").write_text(f'repetitions = 1\n[[method]]\nname = "stuck"\n{code}\n')
    with subprocess.Popen([program, "run", "study.toml"], cwd=tmp_path, env=ENV) as run:
        assert eventually((tmp_path / "ids").exists)
        processes = (tmp_path / "ids").read_text().split()
        assert all(map(is_alive, processes))
        run.send_signal(number)
    assert eventually(lambda: not any(map(is_alive, processes)))


FAULTS = '''
import os, time, warnings
import numpy as np, pandas as pd
def fine(data):
    warnings.warn("rank deficient")
    return data.iloc[:, 2:].corr().abs()
def helper():
    raise KeyError("lost")
def raises(data):
    print("about to")
    helper()
def crashes(data): os.abort()
def leaves(data): raise SystemExit(0)
def hangs(data): time.sleep(600)
def nothing(data): pass
def misshapen(data): return np.ones((8, 8, 3))
def gap(data): return np.full((8, 8), np.nan)
def stranger(data): return pd.DataFrame({"target": ["x"], "predictor": ["y"], "score": [1]})
def wordy(data): return "high"
'''


def test_a_fault_fails_one_fit_and_leaves_its_log(study, tmp_path):
    causes = {
        "raises": "raised KeyError: 'lost'", "crashes": "ended by signal 6", "leaves": "SystemExit",
        "hangs": "timed out", "nothing": "returned nothing",
        "misshapen": "is 8 x 8 x 3, but must be 8 x 8 or", "gap": "the score is missing",
        "stranger": 'the target "x" is not a node', "wordy": "must return a table",
        "absent": "parts.py has no function absent"}
    blocks = "".join(method(name, "timeout = 0.2" if name == "hangs" else "") for name in [*causes, "fine"])
    said = study(f"repetitions = 1\n[data]\n{SMALL}{blocks}", FAULTS, status=1)
    failures = table(tmp_path / "out", "failures").set_index("method").message
    assert {name: cause in failures[name] for name, cause in causes.items()} == dict.fromkeys(causes, True)
    assert table(tmp_path / "out").set_index("method").repetitions["fine"] == 1
    log = tmp_path / failures["raises"].split("(see ")[1][:-1]
    assert "in helper" in log.read_text() and "about to" in log.read_text()
    assert len(table(log.parent, "data")) == 75
    assert 'Warning for fine, in 1 fit' in said.stdout and "rank deficient" in said.stdout


def test_a_fault_in_r_leaves_its_calls_in_the_log(study, tmp_path):
    (tmp_path / "parts.R").write_text('''helper <- function() stop("lost")
raises <- function(data) helper()
crashes <- function(data) quit(status = 3)
fine <- function(data, targets, flag, sizes, word) {
  warning("rank deficient")
  stopifnot(length(targets) == 8, isTRUE(flag), identical(sizes, c(1, 2)), word == "\\u00e9")
  list(score = abs(cor(data[10:3])), chosen_size = sum(sizes))
}
''')
    blocks = "".join(f'[[method]]\nname = "{name}"\nfunction = "parts.R:{name}"\n'
                     for name in ("raises", "crashes", "fine"))
    said = study(
        f'repetitions = 2\n[data]\n{SMALL}{blocks}'
        'parameters = { flag = true, sizes = [[1, 2]], word = "é" }\n'
        '[[method]]\nname = "built-in"\nkind = "correlation"\n', status=1, env=R_ENV)
    failures = table(tmp_path / "out", "failures").groupby("method").message.first()
    assert "lost" in failures["raises"] and "exited with status 3" in failures["crashes"]
    assert "helper() at parts.R#2" in (tmp_path / failures["raises"].split("(see ")[1][:-1]).read_text()
    summary = table(tmp_path / "out").set_index("method")
    assert summary.chosen_size["fine"] == 3 and summary.auc["fine"] == pytest.approx(summary.auc["built-in"])
    assert "Warning for fine, in 2 fits" in said.stdout


def test_a_method_that_fails_from_the_start_is_reported_while_the_run_goes_on(program, tmp_path):
    (tmp_path / "parts.py").write_text(
        "import time\ncount = []\ndef broken(data):\n    count.append(1)\n"
        "    time.sleep(600 * (len(count) > 2))\n    raise ValueError('typo')\n")
    (tmp_path / "study.toml").write_text(f'[data]\n{SMALL}{method("broken")}')
    with subprocess.Popen([program, "run", "study.toml", "--threads", "1"], cwd=tmp_path, env=ENV,
                          stderr=subprocess.PIPE, text=True) as run:
        line = next(line for line in run.stderr if line.startswith("warning"))
        assert run.poll() is None
        run.terminate()
    assert '"broken" failed its first 2 calls' in line and "ValueError: typo" in line


FORMS = '''
import numpy as np, pandas as pd
def frame(data): return data.iloc[:, :1:-1].corr().abs()
def array(data): return np.abs(np.corrcoef(data.iloc[:, 2:].T))
def timed(data): return np.stack([array(data)] * 3)
def stacked(data): return frame(data).rename_axis(index="target", columns="predictor").stack()
def rows(data): return stacked(data).rename("score").reset_index().to_dict("records")
def columns(data): return pd.DataFrame(rows(data)).to_dict("list")
def named(data, seed, targets):
    assert targets == list(data.columns[2:]) and np.random.RandomState(seed).rand() == np.random.rand()
    return {"score": array(data), "selected": array(data) > 0.3, "chosen_cut": 0.3}
def with_column(data): return pd.DataFrame(rows(data)).assign(chosen_cut=0.5)
def empty(data): return pd.DataFrame([])
def lopsided(data): return {"score": np.arange(64.0).reshape(8, 8)}
def drawn(truth_as):
    x = np.random.normal(size=(60, 4))
    x[30:, 2] += x[30:, 1]
    weights = np.zeros((2, 4, 4))
    weights[1, 2, 1] = 1
    edges = pd.DataFrame({"gene1": [1], "gene2": [2], "time": ["early"]})
    time = pd.Categorical(np.repeat(["late", "early"], 30), ["late", "early"], ordered=True)
    return {"data": pd.DataFrame(x).assign(time=time), "truth": weights if truth_as == "array" else edges}
'''


def test_every_form_of_reply_means_the_same(study, tvnet, tmp_path):
    names = ["frame", "array", "timed", "stacked", "rows", "columns", "named", "with_column"]
    study(
        f'repetitions = 3\n[data]\n{SMALL}[evaluate]\nmetrics = ["recall"]\nkeep_estimates = true\n' +
        "".join(map(method, [*names, "empty", "lopsided"])) +
        '[[method]]\nname = "built-in"\nkind = "correlation"\n' +
        '[[expect]]\nclaim = "c"\nwhere = { method = "named" }\nmetric = "chosen_cut"\nmax = 0.3\n', FORMS)
    summary = table(tmp_path / "out").set_index("method")
    assert list(summary.auc[names]) == pytest.approx([summary.auc["built-in"]] * len(names))
    assert summary.auc["empty"] == 0.5 and summary.recall["named"] > 0
    assert summary.chosen_cut.dropna().to_dict() == {"named": 0.3, "with_column": 0.5}
    tvnet("check", tmp_path / "out", "--strict", env=ENV)
    tvnet("simulate", tmp_path / "out", "--out", tmp_path / "one", env=ENV)
    nodes = list(table(tmp_path / "one", "data").columns[2:])
    kept = table(tmp_path / "one", "estimates").query("method == 'lopsided'")
    assert (kept.score == 8 * kept.target.map(nodes.index) + kept.predictor.map(nodes.index)).all()


def test_a_truth_may_be_an_array_and_a_time_an_ordered_category(study, tmp_path):
    study(f'repetitions = 3\npaired = true\n[data]\n{as_function("drawn")}\n'
          'parameters = { truth_as = ["array", "table"] }\n'
          '[[method]]\nname = "c"\nkind = "correlation"\nper_time = true\n', FORMS)
    assert list(table(tmp_path / "out").auc) == [1, 1]


COUNTED = '''
import numpy as np
def counted(data):
    open("calls", "a").write("x")
    r = np.abs(np.corrcoef(data.iloc[:, 2:].T))
    return {"probability": 1 / (1 + np.exp(12 * (0.25 - r)))}
'''
METRICS = '''
def rows(estimate, truth):
    open("scored", "a").write("x")
    return len(estimate)
def error(estimate, truth):
    return {"mean": estimate.score.mean(), "top": estimate.score.max()}
def broken(estimate, truth): return [1, 2]
def unknown(estimate, truth): return float("nan")
'''


def metric(name, more=""):
    return f'[[metric]]\nname = "{name}"\nfunction = "metrics.py:{name}"\n{more}\n'


def test_a_new_metric_and_a_new_rate_call_no_method(study, tmp_path):
    (tmp_path / "metrics.py").write_text(METRICS)
    start = (
        f'repetitions = 4\n[data]\n{SMALL}{method("counted")}[[method]]\nname = "infer"\nkind = "infer"\n'
        '[[method]]\nname = "paper"\ndraws = 100\n[[method]]\nname = "glasso"\nkind = "graphical-lasso"\n')
    kept = start + "[evaluate]\nkeep_estimates = true\n"
    size = float(study(kept, COUNTED, "--dry-run").stdout.split("will take about ")[1].split(" MB")[0])
    study(kept)
    assert calls(tmp_path) == 4
    with closing(sqlite3.connect(tmp_path / "out" / "store.sqlite")) as store:
        stored = store.execute("SELECT sum(length(value)) FROM records").fetchone()[0]
    study(start, out="unkept")
    with closing(sqlite3.connect(tmp_path / "unkept" / "store.sqlite")) as store:
        stored -= store.execute("SELECT sum(length(value)) FROM records").fetchone()[0]
    assert stored / 1e6 == pytest.approx(size, rel=0.2)
    assert tables(tmp_path / "unkept") == tables(tmp_path / "out")

    more = 'fdr = [0.05, 0.1, 0.3]\nmetrics = ["partial_auc", "coverage", "bias"]\n' + metric("rows")
    before = calls(tmp_path)
    assert "Fits to compute: 0." in study(kept + more, None, "--dry-run").stdout
    study(kept + more)
    assert (calls(tmp_path), calls(tmp_path, "scored")) == (before, 4 * 4)
    study(start + "[evaluate]\n" + more, out="fresh")
    assert calls(tmp_path) == before + 4
    assert tables(tmp_path / "fresh") == tables(tmp_path / "out")

    study(start + '[evaluate]\nfdr = 0.3\nmetrics = ["false_share", "recall"]\n', out="single")
    summary, columns = table(tmp_path / "out"), ["method", "auc", "false_share", "recall"]
    assert summary[summary.fdr == 0.3][columns].reset_index(drop=True).equals(
        table(tmp_path / "single")[columns])
    assert summary.query("method == 'counted'").false_share.is_unique and (summary.rows == 8 * 7 * 3).all()
    assert set(table(tmp_path / "out" / "figures", "stated-rate").x) >= {0.05, 0.1, 0.3}


def test_a_parameter_named_fdr_keeps_its_column(study, tmp_path):
    study(
        f'repetitions = 2\n[data]\n{SMALL}[evaluate]\nfdr = [0.1, 0.2]\n' +
        method("mine", "parameters = { fdr = 0.7 }"), COUNTED + "def mine(data, fdr): return counted(data)")
    summary = table(tmp_path / "out")
    assert (list(summary.fdr), list(summary.stated_fdr)) == ([0.7, 0.7], [0.1, 0.2])


def test_a_kept_estimate_gives_its_score(study, tvnet, tmp_path):
    text = f'repetitions = 2\n[data]\n{SMALL}[[method]]\nname = "lasso"\nkind = "lasso"\n'
    study(text)
    assert "keep_estimates" in tvnet("simulate", tmp_path / "out", "--out", tmp_path / "one", status=2).stderr
    study(text + "[evaluate]\nkeep_estimates = true\n")
    tvnet("simulate", tmp_path / "out", "--repetition", 2, "--out", tmp_path / "one", env=ENV)
    kept, truth = table(tmp_path / "one", "estimates"), table(tmp_path / "one", "truth")
    edges = {(frozenset(row[:2]), row.time) for row in truth.itertuples(index=False)}
    is_edge = [(frozenset((row.target, row.predictor)), row.time) in edges for row in kept.itertuples()]
    assert roc_auc_score(is_edge, kept.score) == pytest.approx(table(tmp_path / "out", "repetitions").auc[1])
    assert (kept.selected == (kept.estimate != 0)).all()


def test_the_graphical_lassos_coefficients_are_those_of_least_squares_without_a_penalty(
        study, tvnet, tmp_path):
    study(f'repetitions = 1\n[data]\n{SMALL}samples_per_time = 200\n[evaluate]\nkeep_estimates = true\n'
          'metrics = ["bias", "coefficient_rmse"]\n[[method]]\nname = "g"\nkind = "graphical-lasso"\n'
          'penalty = 0.0001\ntime_penalty = "none"\n')
    assert table(tmp_path / "out")[["bias", "coefficient_rmse"]].abs().lt(0.12).all(axis=None)
    tvnet("simulate", tmp_path / "out", "--out", tmp_path / "one", env=ENV)
    data = table(tmp_path / "one", "data").set_index(["cell", "time"])
    first = (data / data.std()).xs(1, level="time")
    first -= first.mean()
    kept = table(tmp_path / "one", "estimates").query(f"time == 1 and target == '{first.columns[0]}'")
    assert list(kept.estimate) == pytest.approx(
        np.linalg.lstsq(first.iloc[:, 1:], first.iloc[:, 0], None)[0], abs=2e-3)


def test_a_metric_is_a_metric_like_any_other(study, tvnet, tmp_path):
    (tmp_path / "metrics.py").write_text(METRICS)

    def text(penalties, better="lower"):
        return (f'repetitions = 60\ntarget_mcse = {{ error = 0.05 }}\n[data]\n{SMALL}[evaluate]\npilots = 2\n'
                f'[[method]]\nname = "tuned"\nkind = "lasso"\npenalty = {penalties}\nselect = "error_mean"\n'
                '[[method]]\nname = "c"\nkind = "correlation"\n' + metric("error", f'better = "{better}"') +
                '[[expect]]\nclaim = "c"\nbest = true\nmetric = "error_mean"\nmax = 0.1\n'
                '[[figure]]\nkind = "difference"\nmetric = "error_top"\nversus = "c"\n'
                '[[table]]\nmetrics = ["error_mean"]\n')
    study(text([0.01, 0.2]), None, "--check", "--strict")
    summary = table(tmp_path / "out").set_index("method")
    assert "error" not in summary and summary.chosen_penalty["tuned"] == 0.2 and summary.repetitions["c"] < 60
    assert "**" in next(line for line in (tmp_path / "out/tables/table.md").open() if "tuned" in line)
    assert "error_top" in set(table(tmp_path / "out", "comparisons").metric)
    assert "`error_top` was computed by the function `metrics.py:error`" in (tmp_path /
                                                                             "out/methods.md").read_text()
    before = tables(tmp_path / "out")
    tvnet("report", tmp_path / "out", env=ENV)
    assert tables(tmp_path / "out") == before
    assert study(text([0.01, 0.2]), None, "--recompute").stdout.count("stored fits were reproduced") == 2

    for shard in (1, 2):
        study(text([0.01, 0.2]), None, "--shard", f"{shard}/2", out=f"shard-{shard}")
    tvnet("merge", tmp_path / "shard-1", tmp_path / "shard-2", "--out", tmp_path / "merged", env=ENV)
    assert tables(tmp_path / "merged")["summary.csv"] == before["summary.csv"]

    worse = study(text([0.01, 0.02]), None, "--baseline", "out", "--tolerance", "error_mean=0.001",
                  out="worse", status=1)
    assert "[worse] tuned in scenario 1: error_mean" in worse.stdout
    study(text([0.01, 0.2], "higher"), None, "--check", out="higher", status=1)
    assert table(tmp_path / "higher").chosen_penalty[0] == 0.01


def test_a_metric_that_fails_costs_no_fit(study, tmp_path):
    (tmp_path / "metrics.py").write_text(METRICS)
    start = f'repetitions = 2\n[data]\n{SMALL}{method("counted")}'
    said = study(start + metric("broken"), COUNTED, status=1)
    assert "must return a number or named numbers" in said.stdout and table(tmp_path / "out").failed[0] == 2
    study(start)
    assert calls(tmp_path) == 2 and table(tmp_path / "out").failed[0] == 0
    study(start + metric("unknown"))
    assert table(tmp_path / "out").unknown_count[0] == 0


def test_a_kept_estimate_is_not_scored_against_other_data(study, tmp_path):
    text = (f'repetitions = 1\n[data]\n{as_function("chain")}\nparameters = {{ n = 20 }}\n'
            '[[method]]\nname = "c"\nkind = "correlation"\n[evaluate]\nkeep_estimates = true\n')
    study(text, PARTS.replace("np.random.normal", "np.random.default_rng().normal"))
    assert "other data than those of the kept estimate" in study(text + "fdr = 0.2", status=1).stdout


@pytest.mark.parametrize("block, cause",
                         [('[[method]]\nname = "m"\nfunction = "parts.py"',
                           'line 3: function is "parts.py", but must be "FILE.py:NAME"'),
                          ('[[method]]\nname = "m"\nfunction = "parts.jl:f"', "but must be"),
                          ('[[method]]\nname = "m"\nfunction = "gone.py:f"', "there is no file"),
                          ('[[method]]\nname = "m"\nfunction = "parts.py:f"\ncommand = ["x"]', "both set"),
                          ('[[method]]\nname = "m"\nfunction = "parts.R:f"', "needs Rscript"),
                          ('[[metric]]\nname = "auc"\nfunction = "parts.py:f"', "needs another name"),
                          ('[[metric]]\nname = "a b"\nfunction = "parts.py:f"', "needs a name of"),
                          ('[[metric]]\nname = "m"\nfunction = "parts.py:f"\nbetter = "less"', "better is"),
                          ('[[method]]\nname = "m"\n[[metric]]\nname = "lambda"\nfunction = "parts.py:f"',
                           "a parameter of the study"),
                          ('[[method]]\nname = "m"\n[evaluate]\nfdr = [0.1, 0.1]', "twice"),
                          ('paths_from = "gone"', "no folder")])
def test_a_fault_in_the_file_is_named_before_any_work(study, tmp_path, block, cause):
    (tmp_path / "parts.R").touch()
    assert cause in study(block, "", status=2).stderr and not (tmp_path / "out").exists()


def test_a_timing_holds_neither_loading_nor_the_metrics(study, tmp_path):
    """The CPU time that the function itself measures is the yardstick, so a busy machine changes nothing."""
    code = '''
import time, numpy as np
def burn(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end: pass
burn(0.5)
def mine(data):
    burn(0.05)
    return np.ones((8, 8))
def slow(estimate, truth):
    return burn(0.3) or 1
'''
    study(f'repetitions = 1\n[data]\n{SMALL}{method("mine")}[[metric]]\nname = "slow"\n{as_function("slow")}',
          code)
    timing = pd.read_json(tmp_path / "out" / "manifest.json", typ="series").timings[0]
    assert 0.05 <= timing["cpu_seconds_per_fit"] < 0.3
