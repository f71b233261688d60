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


@pytest.mark.parametrize("keys, idle", [
    ('prior = "switching"\nlambda = [1, 9]\nk = 3\nuneven_time = true', ["lambda", "k"]),
    ("rho = 0\nk = 3\nlambda = 5", ["k"]),
    ('prior = "lasso"\nuneven_time = true', ["uneven_time"]),
    ('prior = ["lasso", "published"]\nk = 3', [])])
def test_a_key_that_no_setting_uses_is_warned_of(run, keys, idle):
    errors = run(f'repetitions = 1\n{SMALL}[[method]]\nname = "m"\ndraws = 20\n{keys}').stderr
    assert [line.split("does not use ")[1].split()[0]
            for line in errors.splitlines() if "not use" in line] == idle


def test_a_chain_that_is_run_longer_than_asked_is_warned_of(run):
    errors = run(
        f"repetitions = 1\n[data]\nnodes_per_type = 2\nchain_steps = [30, 2500]\n{CORRELATION}").stderr
    assert errors.count(
        "chain_steps is") == 1 and "chain_steps is 30" in errors
    assert "take 2500 steps" in errors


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
    study = f"repetitions = 1\n{SMALL}samples_per_time = 2\n"
    study += '[[method]]\nname = "m"\nkind = "graphical-lasso"\n'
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


def test_repetitions_with_the_same_data_are_warned_of(run, tmp_path):
    (tmp_path / "make.py").write_text(GENERATOR.format(seed=SEEDED))
    assert "Warning" not in run(COMMAND + CORRELATION).stdout
    (tmp_path / "make.py").write_text(GENERATOR.format(seed=7))
    assert "in 3 repetitions, the data are those of an earlier one" in run(COMMAND + CORRELATION).stdout


def test_data_that_differ_from_those_of_stored_results_are_warned_of(run, tmp_path):
    second = CORRELATION + CORRELATION.replace('"r"', '"s"') + "per_time = true\n"
    for seed, warned in [(SEEDED, False), ("", True)]:
        (tmp_path / "make.py").write_text(GENERATOR.format(seed=seed))
        run(COMMAND + CORRELATION)
        assert ("in 4 repetitions, the generator gave other data" in run(COMMAND + second).stdout) == warned


def test_a_mean_shows_how_many_repetitions_are_behind_it(run, tmp_path):
    text = run('repetitions = 30\n[data]\ngenerator = "rewiring"\nnodes = 20\npersistent_edges = 2\n'
               f"switching_edges = 2\n[evaluate]\ntargets = 1\n{CORRELATION}").stdout
    count = pd.read_csv(tmp_path / "out/repetitions.csv").auc.count()
    assert 0 < count < 30 and pd.read_csv(tmp_path / "out/summary.csv").auc_count[0] == count
    assert f"undefined in {30 - count} fits" in text and "no true edge" in text
    assert f"(n = {count})" in text and f"(n = {count})" in (tmp_path / "out/tables/summary.md").read_text()


def test_a_score_that_more_draws_would_move_is_warned_of(run, tmp_path):
    study = ('repetitions = 10\n[data]\nsampling = "exact"\n[evaluate]\ntargets = "per-type"\n'
             '[[method]]\nname = "m"\nlambda = 5000\nk = 20\n')
    assert "has not settled" in run(study + 'estimate = ["median", "mean"]').stdout
    noise = pd.read_csv(tmp_path / "out/sampler_noise.csv").query("metric == 'auc'")
    assert list(noise.settled) == [False, True]
    median, mean = pd.read_csv(tmp_path / "out/summary.csv").auc
    assert mean - median > noise.doubling_gain.iloc[0] > 0
    assert "has not settled" not in run(study + 'estimate = "mean"').stdout


def test_the_best_is_judged_on_the_data_sets_that_both_scored(run, tmp_path):
    """Both rank by correlation, but one fails wherever its best pair is not the true one."""
    (tmp_path / "make.py").write_text(GENERATOR.format(seed=SEEDED))
    (tmp_path / "fit.py").write_text("""
import csv, itertools, statistics, sys
rows = list(csv.DictReader(open("data.csv")))
size = {(a, b): abs(statistics.correlation(*([float(row[gene]) for row in rows] for gene in (a, b))))
        for a, b in itertools.permutations("abcd", 2)}
assert sys.argv[1] == "all" or size["a", "b"] == max(size.values())
with open("scores.csv", "w") as scores:
    print("target,predictor,score", file=scores)
    for (a, b), value in size.items():
        print(a, b, value, sep=",", file=scores)
""")
    methods = "".join(f'[[method]]\nname = "{name}"\nkind = "command"\n'
                      f'command = ["{sys.executable}", "-S", "fit.py", "{name}"]\n'
                      for name in ["easy", "all"])
    run(COMMAND + methods, "--repetitions", 10, status=1)
    easy, every = pd.read_csv(tmp_path / "out/summary.csv").itertuples()
    assert easy.failed > 0 and easy.ap > every.ap
    assert "**" not in (tmp_path / "out/tables/summary.md").read_text()
    assert "tie for the highest average precision on the" in (tmp_path / "out/report.html").read_text()


def test_a_large_grid_typesets_only_the_pairs_with_its_leader(run, tmp_path):
    grid = [round(0.01 * i, 2) for i in range(1, 61)]
    run(f'repetitions = 2\n{SMALL}[[method]]\nname = "m"\nkind = "partial-correlation"\nshrinkage = {grid}')
    assert len(pd.read_csv(tmp_path / "out/comparisons.csv")) == 60 * 59
    table = (tmp_path / "out/tables/comparisons.md").read_text()
    assert table.count("\n| m") == 59 and "comparisons.csv has all" in table
    assert "optimistic" in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize("count, share", [(10, "26%"), (30, "10%"), (59, None)])
def test_a_short_study_says_which_breakdowns_it_could_have_missed(run, count, share):
    text = run(f"repetitions = {count}\n{SMALL}{CORRELATION}").stdout
    assert f"in under {share} of data sets" in text if share else "breakdown" not in text
