"""What a study says about its own means: counts, sampler noise, repeated data, idle keys and refusals."""
import os
import shutil
import signal
import sys

import pandas as pd
import pytest

import long_jobs

SMALL = '[data]\nnodes_per_type = 3\ntime_points = 4\nsampling = "exact"\n'
CORRELATION = '[[method]]\nname = "r"\nkind = "correlation"\n'
GENERATOR = """
import random
random.seed({seed})
with open("data.csv", "w") as data:
    print("time,a,b,c,d", file=data)
    for i in range(40):
        a, b, c, d = (random.gauss(0, 1) for _ in "abcd")
        print(i % 2, a, b + a / 4, c, d, sep=",", file=data)
open("truth.csv", "w").write("gene1,gene2\\na,b\\n")
"""
SEEDED = 'open("seed.txt").read()'
COMMAND = f'repetitions = 4\n[data]\ngenerator = "command"\ncommand = ["{sys.executable}", "-S", "make.py"]\n'


@pytest.fixture
def run(tvnet, tmp_path):
    def run_text(text, *flags, status=0, out="out"):
        (tmp_path / "study.toml").write_text(text)
        return tvnet("run", tmp_path / "study.toml", "--out", tmp_path / out, *flags, status=status,
                     env={"PATH": str(tmp_path)})
    return run_text


@pytest.mark.parametrize("keys, idle", [
    ('prior = "switching"\nlambda = [1, 9]\nk = 3\nuneven_time = true', ["lambda", "k"]),
    ("rho = 0\nk = 3\nlambda = 5", ["k"]),
    ('prior = "lasso"\nuneven_time = true', ["uneven_time"]),
    ('prior = ["lasso", "published"]\nk = 3', [])])
def test_a_key_that_no_setting_uses_is_warned_of(run, keys, idle):
    errors = run(f'repetitions = 1\n{SMALL}[[method]]\nname = "m"\ndraws = 20\n{keys}').stderr
    assert [line.split("does not use ")[1].split()[0] for line in errors.splitlines() if "not use" in line] == idle


def test_a_chain_that_is_run_longer_than_asked_is_warned_of(run):
    errors = run(f"repetitions = 1\n[data]\nnodes_per_type = 2\nchain_steps = [30, 2500]\n{CORRELATION}").stderr
    assert errors.count("chain_steps is") == 1 and "chain_steps is 30" in errors and "take 2500 steps" in errors


def test_chains_too_short_to_diagnose_are_warned_of(run):
    assert "too short" in run(f'repetitions = 2\n{SMALL}[[method]]\nname = "m"\ndraws = 4').stdout


def test_a_parameter_named_as_a_result_gets_a_column_of_its_own(run, tmp_path):
    (tmp_path / "make.py").write_text(GENERATOR.format(seed=SEEDED))
    run(COMMAND + 'parameters = { probability = 0.2 }\n[[method]]\nname = "m"\nprior = "switching"')
    for table in (tmp_path / "out").glob("*.csv"):
        header = table.read_text().partition("\n")[0].split(",")
        assert len(set(header)) == len(header), table
    assert set(pd.read_csv(tmp_path / "out/reliability.csv").parameter_probability) == {0.2}
    assert set(pd.read_csv(tmp_path / "out/summary.csv").probability) == {0.2}


def test_cross_validation_on_two_samples_a_time_is_refused(run):
    study = f'repetitions = 1\n{SMALL}samples_per_time = 2\n[[method]]\nname = "m"\nkind = "graphical-lasso"\n'
    assert "cross-validation needs 3" in run(study, status=2).stderr
    run(study + "penalty = 0.5\nsmoothing = 1")


def test_a_key_of_the_study_below_a_table_is_told_where_to_go(run):
    errors = run(f"{SMALL}repetitions = 3\n{CORRELATION}", status=2).stderr
    assert "line 5" in errors and "below [data]" in errors and "move it above" in errors


def test_shards_that_differ_name_the_key(run, tvnet, tmp_path):
    run(f"repetitions = 2\n{SMALL}{CORRELATION}", "--shard", "1/2", out="one")
    run(f"repetitions = 2\n{SMALL}noise_sd = 0.3\n{CORRELATION}", "--shard", "2/2", out="two")
    errors = tvnet("merge", tmp_path / "one", tmp_path / "two", "--out", tmp_path / "all", status=2).stderr
    assert "(noise_sd is 0.3, not 0.2)" in errors


@pytest.mark.parametrize("kind", long_jobs.KINDS)
@pytest.mark.parametrize("replaced", [False, True])
def test_a_run_whose_folder_is_gone_stops_and_writes_nothing(program, tvnet, tmp_path, kind, replaced):
    out = tmp_path / "out"
    command = long_jobs.COMMANDS[kind](tmp_path, size=100000 if kind == "study" else 300, draws=50000)
    process = long_jobs.start(program, *command, "--threads", 1, "--out", out)
    long_jobs.wait_until(lambda: long_jobs.stored_results(out))
    os.kill(process.pid, signal.SIGSTOP)
    shutil.rmtree(out)
    if replaced:
        tvnet(*long_jobs.COMMANDS[kind](tmp_path, size=6), "--out", out)
    before = long_jobs.tables(out) if replaced else None
    os.kill(process.pid, signal.SIGCONT)
    assert "removed or replaced" in process.communicate()[1] and process.returncode == 1
    assert long_jobs.tables(out) == before if replaced else not out.exists()
