"""Tuning a grid on pilot data sets, with the key select."""
import sys

import pandas as pd
import pytest

import long_jobs

DATA = '[data]\nnodes_per_type = 3\ntime_points = 4\nsampling = "exact"\nnoise_sd = [0.1, 0.4]\n'
GRID = '[[method]]\nname = "m"\nlambda = [1, 30, 300]\nestimate = "mean"\nburn_in = 20\ndraws = 40\n'
TUNED = f'repetitions = 8\n{DATA}[evaluate]\npilots = 5\n{GRID}select = "ap"\n'
NO_SIGNAL = """
import random
random.seed(open("seed.txt").read())
with open("data.csv", "w") as data:
    print("time", *"abcdefgh", sep=",", file=data)
    for i in range(20):
        print(i % 2, *(random.gauss(0, 1) for _ in range(8)), sep=",", file=data)
open("truth.csv", "w").write("gene1,gene2\\na,b\\nc,d\\ne,f\\n")
"""


def test_the_winner_of_the_pilots_is_one_row_with_its_own_results(run, tvnet, tmp_path):
    assert "all 30 stored fits were reproduced" in run(TUNED).stdout + run(TUNED, "--recompute").stdout
    tvnet("check", tmp_path / "out", "--baseline", tmp_path / "out", "--strict")
    run(f"repetitions = 8\n{DATA}{GRID}", out="grid")
    tuned, grid = (pd.read_csv(tmp_path / out / "summary.csv") for out in ["out", "grid"])
    pilots = pd.read_csv(tmp_path / "out/tuning.csv")
    assert len(tuned) == 2 and long_jobs.computed(tmp_path / "out")[:2] == [2 * 3 * 5, 2 * 8]
    for row in tuned.itertuples():
        own = pilots[pilots.scenario == row.scenario]
        best = own.loc[own.pilot_score.idxmax()]
        assert best.winner and own.winner.sum() == 1
        assert best.candidate == row.chosen_setting == f"lambda={row.chosen_lambda:g}"
        assert grid[(grid.scenario == row.scenario) & (grid.setting == best.candidate)].auc.item() == row.auc
    assert "with the truth" in (tmp_path / "out/tables/summary.md").read_text()
    assert "optimistic" not in (tmp_path / "out/report.html").read_text()


def test_pilots_have_data_of_their_own(run, tmp_path):
    run(TUNED)
    run(f"repetitions = 5\n{DATA}{GRID}", out="grid")
    scores = pd.read_csv(tmp_path / "out/tuning.csv").pilot_score
    assert (scores != pd.read_csv(tmp_path / "grid/summary.csv").ap).all()


def test_threads_shards_and_resuming_give_the_same_tables(run, tvnet, tmp_path):
    run(TUNED, "--threads", 1)
    run(TUNED, "--threads", 3, "--repetitions", 3, out="resumed")
    run(TUNED, "--threads", 3, out="resumed")
    assert long_jobs.computed(tmp_path / "resumed")[-1] == 2 * 5
    for shard in (1, 2, 3):
        run(TUNED, "--shard", f"{shard}/3", out=f"part{shard}")
    tvnet("merge", *tmp_path.glob("part*"), "--out", tmp_path / "merged")
    for other in ("resumed", "merged"):
        assert long_jobs.tables(tmp_path / other) == long_jobs.tables(tmp_path / "out")


def test_without_signal_the_winner_of_twenty_settings_is_at_chance(run, tmp_path):
    (tmp_path / "make.py").write_text(NO_SIGNAL)
    grid = [round(0.045 * i, 3) for i in range(1, 21)]
    run(f'repetitions = 60\n[data]\ngenerator = "command"\ncommand = ["{sys.executable}", "-S", "make.py"]\n'
        f'[[method]]\nname = "m"\nkind = "partial-correlation"\nshrinkage = {grid}\nselect = "auc"')
    row, = pd.read_csv(tmp_path / "out/summary.csv").itertuples()
    assert abs(row.auc - 0.5) < 4 * row.auc_mcse


@pytest.mark.parametrize("grid, edge", [("[-1, 1]", "largest"),
                         ("[1, 2, 3]", "smallest"), ("[-1, 1, 2]", "")])
def test_an_outside_method_is_tuned_and_a_winner_on_the_edge_is_warned_of(run, tmp_path, grid, edge):
    (tmp_path / "make.py").write_text(NO_SIGNAL)
    (tmp_path / "fit.py").write_text("""
import itertools, sys
with open("scores.csv", "w") as scores:
    print("target,predictor,score", file=scores)
    for a, b in itertools.permutations("abcdefgh", 2):
        print(a, b, 5 + float(sys.argv[1]) * (a + b in "ab ba cd dc ef fe"), sep=",", file=scores)
""")
    python = f'"{sys.executable}", "-S"'
    text = run(f'repetitions = 2\n[data]\ngenerator = "command"\ncommand = [{python}, "make.py"]\n'
               f'[evaluate]\npilots = 2\n[[method]]\nname = "m"\nkind = "command"\nselect = "auc"\n'
               f'command = [{python}, "fit.py", "{{sign}}"]\nparameters = {{ sign = {grid} }}').stdout
    row, = pd.read_csv(tmp_path / "out/summary.csv").itertuples()
    assert (row.chosen_sign, row.auc) == (1, 1)
    assert f"at the {edge} sign" in text if edge else "edge of its grid" not in text


def test_blocks_share_a_name_only_in_different_scenarios(run, tmp_path):
    block = '[[method]]\nname = "m"\nkind = "partial-correlation"\n'
    block += "shrinkage = {}\nwhere = {{ noise_sd = {} }}\n"
    run(f"repetitions = 2\n{DATA}{block.format(0.2, 0.1)}{block.format(0.5, 0.4)}")
    assert list(pd.read_csv(tmp_path / "out/summary.csv").shrinkage) == [0.2, 0.5]
    overlapping = f"{DATA}{block.format(0.2, 0.1)}{block.format(0.5, [0.1, 0.4])}"
    assert "again in scenario 1" in run(overlapping, status=2).stderr


def test_a_method_that_tunes_itself_is_marked_so(run, tmp_path):
    run(f'repetitions = 2\n{DATA}[[method]]\nname = "m"\nkind = "lasso"\n')
    assert "by itself" in (tmp_path / "out/tables/summary.md").read_text()
    run(f'repetitions = 2\n{DATA}dropout_share = 0.3\n[[method]]\nname = "m"\nkind = "correlation"\n')
    assert "by itself" not in (tmp_path / "out/tables/summary.md").read_text()


def test_the_pilots_of_a_command_have_a_fixed_network_of_their_own(run, tmp_path):
    network = 'random.seed(open("network_seed.txt").read())\n'
    network += 'open("truth.csv", "w").write(f"gene1,gene2,weight\\na,b,{random.random()}\\n")'
    (tmp_path / "make.py").write_text(NO_SIGNAL + network)
    run(f'repetitions = 2\n[data]\ngenerator = "command"\ncommand = ["{sys.executable}", "-S", "make.py"]\n'
        f'fixed_network = true\ntrue_coefficients = true\n[evaluate]\npilots = 2\n{GRID}select = "auc"')


def test_select_needs_a_grid_and_data_of_its_own(run, tvnet, tmp_path):
    assert "needs a grid" in run('[[method]]\nname = "m"\nselect = "auc"', status=2).stderr
    (tmp_path / "study.toml").write_text(DATA)
    tvnet("simulate", tmp_path / "study.toml", "--out", tmp_path / "set")
    files = '[data]\ngenerator = "files"\ndata = "set/data.csv"\ntruth = "set/truth.csv"\n'
    assert "read from files" in run(f'{files}{GRID}select = "auc"', status=2).stderr


def test_a_dry_run_counts_the_pilots_and_a_replay_shows_every_setting(run):
    assert "Fits to compute: 30." in run(TUNED, "--dry-run").stdout
    run(TUNED)
    assert run(TUNED, "--dry-run").stdout.count("Fits to compute: 0.") == 2
    assert run(TUNED, "--replay", "1:2:m").stdout.count("repetition 2") == 3
