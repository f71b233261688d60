"""Studies that are started from Python and R, with the functions of a session."""
import functools
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from random import gauss

import numpy as np
import pandas as pd
import pytest
import tvnet
from numpy.random import uniform

RNG = np.random.default_rng()
DATA = {"generator": "rewiring", "nodes": 8, "time_points": 3, "persistent_edges": 4, "switching_edges": 2}
R_DATA = 'list(generator = "rewiring", nodes = 8, time_points = 3, persistent_edges = 4, switching_edges = 2)'


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def study_of(function, **more):
    return {"repetitions": 3, "data": DATA, "method": [{"name": "mine", "function": function}], **more}


def correlation(data):
    return data.iloc[:, 2:].corr().abs()


def session(language, code, **options):
    """Code from standard input has no file, as at a prompt."""
    command = [sys.executable, "-"] if language == "python" else ["Rscript", "-"]
    done = subprocess.run(command, input=code, capture_output=True, text=True, timeout=1200, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def test_a_dict_and_a_file_give_the_folder_of_the_command(program, capsys):
    study = {"name": "é \"q\"", "seed": np.int64(2**60 + 1), "repetitions": 2, "title": None,
             "data": {**DATA, "dropout_omega": [np.inf, 2]},
             "method": {"name": "lasso", "kind": "lasso", "penalty": np.array([0.1, 0.2]), "per_time": True},
             "expect": [{"claim": "c", "min": 0.99}]}
    results = tvnet.run(study, "dict")
    assert "lasso" in capsys.readouterr().out and len(results["summary"]) == 4
    tvnet.write_study(study, "sub/study.toml")
    program("run", "sub/study.toml", "--out", "command")
    for other in (tvnet.read_results("command"), tvnet.run(Path("sub/study.toml"))):
        assert other.keys() == results.keys() and all(other[name].equals(results[name]) for name in results)
    assert set(os.listdir("dict")) - set(os.listdir("command")) == {".study"}
    assert tvnet.check("dict") is False and "The check failed" in capsys.readouterr().out
    tvnet.run({**study, "expect": None}, "dict")
    assert tvnet.check("dict", baseline="command", strict=True, tolerance={"auc": 0.01}) is True


def test_a_refused_study_names_its_key_and_changes_nothing():
    with pytest.raises(ValueError, match='^`study`: unknown key "repetition"'):
        tvnet.run(study_of(correlation, repetition=3), "out")
    assert tvnet.run(study_of(correlation), "out", dry_run=True) == {} and not os.listdir()
    tvnet.run(study_of(correlation), "out")
    with pytest.raises(ValueError, match="`overwrite`"):
        tvnet.run(study_of(lambda data: 1, name="other"), "out")
    with pytest.raises(ValueError, match="thread_count|thread-count"):
        tvnet.run(study_of(correlation), "out", thread_count=2)
    assert tvnet.check("out", strict=True) and len(os.listdir("out/.study")) == 1
    lock = threading.Lock()
    with pytest.raises(TypeError, match="cannot be sent"):
        tvnet.run(study_of(lambda data: lock), "out")


PROMPT = {"python": f'''
import dataclasses, functools, numpy as np, pandas as pd, scipy.linalg, tvnet
RIDGE, WORDS, FRAME = {{ridge}}, {{{{"a", "b", "c"}}}}, pd.DataFrame({{{{"x": ["p", "q"]}}}})
@dataclasses.dataclass
class Model:
    ridge: float
    @property
    def shift(self): return self.ridge * eye(8)
@functools.lru_cache
def eye(size): return np.eye(size)
def mine(data):
    {{comment}}
    open("calls", "a").write("x" * (len(WORDS) - len(FRAME)))
    return abs(scipy.linalg.inv(data.iloc[:, 2:].corr() + Model(RIDGE).shift))
study = dict(repetitions=2, data=dict({", ".join(f"{key}={value!r}" for key, value in DATA.items())}),
             evaluate=dict(keep_estimates=True), method=dict(name="mine", function=mine), {{metric}})
unused = np.random.rand()
assert tvnet.run(study, "out")["summary"].auc[0] > 0.6 and tvnet.check("out", strict=True)
assert len(tvnet.read_estimates("out", repetition=2)["estimates"]) == 8 * 7 * 3
''', "r": f'''
library(Matrix)
ridge <- {{ridge}}
x <- runif(1)
shift <- function(size) ridge * as.matrix(Diagonal(size))
mine <- function(data) {{{{
  {{comment}}
  cat("x", file = "calls", append = TRUE)
  x <- cor(data[-(1:2)])
  abs(solve(x + shift(8)))
}}}}
study <- list(repetitions = 2, data = {R_DATA}, evaluate = list(keep_estimates = TRUE),
              method = list(name = "mine", "function" = mine) {{metric}})
stopifnot(tvnet::run(study, "out")$summary$auc > 0.6, tvnet::check("out", strict = TRUE),
          nrow(tvnet::read_estimates("out", repetition = 2)$estimates) == 8 * 7 * 3)
'''}
METRIC = {"python": 'metric=dict(name="size", function=lambda estimate, truth: len(truth))',
          "r": ', metric = list(name = "size", "function" = function(estimate, truth) nrow(truth))'}


@pytest.mark.parametrize("language", ["python", "r"])
def test_a_new_session_fits_again_only_if_what_the_function_uses_has_changed(language):
    def calls(ridge=0.1, comment="", metric=""):
        session(language, PROMPT[language].format(ridge=ridge, comment=comment, metric=metric))
        return len(Path("calls").read_text())

    assert calls() == 2
    assert calls(comment="# a comment", metric=METRIC[language]) == 2
    assert pd.read_csv("out/summary.csv")["size"][0] > 0
    assert calls(ridge=0.2) == 4


def test_shards_and_a_saved_study_give_the_same_tables(program, monkeypatch):
    def jittered(data, size):
        return correlation(data) + size * (uniform(size=(8, 8)) + RNG.normal(size=8) * gauss(0, 1))

    study = study_of(functools.partial(jittered, size=0.5), name="jitter")
    whole = tvnet.run(study, "whole", threads=3)["repetitions"]
    RNG.normal(uniform(), abs(gauss(0, 1)))
    tvnet.run(study, "first", shard="1/2")
    tvnet.write_study(study, "saved.toml")
    monkeypatch.setenv("TVNET_PYTHON", sys.executable)
    program("run", Path("saved.toml").resolve(), "--shard", "2/2", "--out", "second")
    program("merge", "first", "second", "--out", "merged")
    assert tvnet.read_results("merged")["repetitions"].equals(whole)


def test_a_replay_calls_the_function_in_this_process(capsys):
    seen = []

    def mine(data):
        seen.append(os.getpid())
        if np.random.uniform() < 0.5:
            raise ZeroDivisionError("unlucky")
        return correlation(data)

    with pytest.warns(UserWarning, match="failed"):
        table = tvnet.run(study_of(mine, repetitions=6), "out")["repetitions"].set_index("repetition")
    assert seen == [] and 0 < table.failed.sum() < 6
    state = np.random.get_state()[1].copy()
    good, bad = table.failed.idxmin(), table.failed.idxmax()
    tvnet.run(study_of(mine), replay=f"1:{good}:mine")
    assert float(re.search(r"\n  auc (.*)", capsys.readouterr().out)[1]) == table.auc[good]
    with pytest.raises(ZeroDivisionError):
        tvnet.run(study_of(mine), replay=f"1:{bad}:mine")
    assert seen == [os.getpid()] * 2 and (np.random.get_state()[1] == state).all()


def test_a_replay_in_r_reaches_the_session_and_its_errors_too():
    done = session(
        "r", f'''
seen <- 0
mine <- function(data) {{ seen <<- seen + 1; if (runif(1) < 0.5) stop("unlucky"); abs(cor(data[-(1:2)])) }}
study <- list(repetitions = 6, data = {R_DATA}, method = list(list(name = "mine", "function" = mine)))
table <- suppressWarnings(tvnet::run(study, "out"))$repetitions
replay <- function(failed) tvnet::run(study, replay = sprintf("1:%d:mine", match(failed, table$failed)))
set.seed(1)
state <- .Random.seed
auc <- as.numeric(sub("auc", "", grep("^  auc", capture.output(replay(0)), value = TRUE)))
stopifnot(all.equal(auc, table$auc[match(0, table$failed)]),
          tryCatch(replay(1), error = conditionMessage) == "unlucky",
          seen == 2, identical(state, .Random.seed))
message(tryCatch(tvnet::run(c(study, repetition = 2), "refused"), error = conditionMessage))
''')
    assert '`study`: unknown key "repetition"' in done.stderr and os.listdir() == ["out"]


STUCK = {"python": f'''
import os, time, tvnet
def mine(data):
    open("ids", "a").write(f"{{os.getpid()}} {{os.getppid()}}\\n")
    time.sleep(600 * (len(open("ids").readlines()) > 2))
    return data.iloc[:, 2:].corr().abs()
tvnet.run({{"data": {DATA}, "method": {{"name": "mine", "function": mine}}}}, "out", threads=1)
''', "r": f'''
mine <- function(data) {{
  cat(Sys.getpid(), scan("/proc/self/stat", "", quiet = TRUE)[4], "\\n", file = "ids", append = TRUE)
  Sys.sleep(600 * (length(readLines("ids")) > 2))
  abs(cor(data[-(1:2)]))
}}
tvnet::run(list(data = {R_DATA}, method = list(name = "mine", "function" = mine)), "out", threads = 1)
'''}


def eventually(holds):
    deadline = time.monotonic() + 120
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.01)
    return holds()


def has_ended(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("language", ["python", "r"])
def test_the_run_ends_with_its_caller_and_keeps_what_was_finished(program, language, number):
    Path("script").write_text(STUCK[language])
    Path("ids").touch()
    with subprocess.Popen([sys.executable if language == "python" else "Rscript", "script"],
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as caller:
        assert eventually(lambda: Path("ids").read_text().count("\n") == 3)
        caller.send_signal(number)
    assert caller.returncode != 0 and eventually(lambda: all(map(has_ended, Path("ids").read_text().split())))
    program("report", "out")
    assert tvnet.read_results("out")["summary"].repetitions[0] == 2


@pytest.mark.parametrize("language", ["python", "r"])
def test_the_tutorial_runs_and_is_short(root, language):
    code, = re.findall(rf"```{language}\n(.*?)```", (root / "docs/guides/study.md").read_text(),
                       re.DOTALL)
    assert len(code.splitlines()) < 25
    session(language, code)
    summary = tvnet.read_results("results/chain")["summary"]
    assert len(summary) == 6 and (summary.failed == 0).all() and (summary.auc > 0.6).all()
    assert summary.top_ten.between(0.3, 1).all() and Path("chain.png").stat().st_size > 5000
