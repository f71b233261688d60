"""target_mcse: as many repetitions as an error needs."""
import numpy as np
import pandas as pd
import pytest

NO_FIGURES = {"PATH": "/nonexistent"}
STUDY = """
name = "precise"
repetitions = 150
target_mcse = { ap = 0.008 }
[data]
generator = "rewiring"
nodes = 12
persistent_edges = 4
switching_edges = 4
time_points = 4
samples_per_time = [15, 120]
[[method]]
name = "correlation"
kind = "correlation"
"""


def run(tvnet, folder, out, *flags):
    (folder / "study.toml").write_text(STUDY)
    return tvnet("run", folder / "study.toml", "--out", folder / out, *flags, env=NO_FIGURES).stdout


def tables(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.csv")}


@pytest.fixture(scope="module")
def folder(tvnet, tmp_path_factory):
    place = tmp_path_factory.mktemp("target")
    assert "within its target_mcse" in run(tvnet, place, "whole", "--threads", 1)
    return place


def test_each_scenario_stops_soon_after_it_meets_the_target(tvnet, folder):
    summary = pd.read_csv(folder / "whole" / "summary.csv")
    assert (summary.ap_mcse <= 0.008).all() and 10 < summary.repetitions.max() < 150
    arm = np.maximum(summary.ap - summary.ap_lower, summary.ap_upper - summary.ap)
    assert (arm <= 1.96 * 0.008).all() and (arm > 0.008).all()
    tvnet("check", folder / "whole")


def test_threads_earlier_runs_and_shards_change_no_table(tvnet, folder):
    run(tvnet, folder, "threads", "--threads", 3)
    assert "still above its target_mcse" in run(tvnet, folder, "resumed", "--repetitions", 12)
    run(tvnet, folder, "resumed")
    for shard in (1, 2):
        run(tvnet, folder, f"shard{shard}", "--shard", f"{shard}/2")
    tvnet("merge", folder / "shard1", folder / "shard2", "--out", folder / "merged", env=NO_FIGURES)
    for name in ["threads", "resumed", "merged"]:
        assert tables(folder / name) == tables(folder / "whole"), name


def test_a_rare_false_call_is_waited_for_and_refutes_the_claim(tvnet, tmp_path):
    """About 3% of these data sets give a false call, so the first ten usually give none."""
    (tmp_path / "study.toml").write_text("""seed = 2
repetitions = 400
target_mcse = { false_share = 0.01 }
data = { generator = "rewiring", nodes = 10, persistent_edges = 0, switching_edges = 0, time_points = 3, \
samples_per_time = 20 }
method = [{ name = "switching", prior = "switching" }]
expect = [{ claim = "rare", metric = "false_share", max = 0.01, errors = 2 }]
""")
    for limit in (10, 400):
        tvnet("run", "study.toml", "--out", "out", "--repetitions", limit, cwd=tmp_path, env=NO_FIGURES)
        assert "[not held] rare" in tvnet("check", tmp_path / "out", status=1).stdout
    [row] = pd.read_csv(tmp_path / "out" / "summary.csv").itertuples()
    assert row.repetitions > 150 and row.false_share_lower < 0.033 < row.false_share_upper


def test_a_study_at_the_ceiling_does_not_stop_on_equal_values(tvnet, tmp_path):
    """84% of the repetitions have an average precision of 1, and its mean is 0.9886."""
    (tmp_path / "study.toml").write_text("""repetitions = 5000
target_mcse = 0.001
data = { nodes_per_type = 2, time_points = 4, samples_per_time = 40, noise_sd = 0.3, sampling = "exact" }
method = [{ name = "pc", kind = "partial-correlation" }]
""")
    tvnet("run", "study.toml", "--out", "out", cwd=tmp_path, env=NO_FIGURES)
    [row] = pd.read_csv(tmp_path / "out" / "summary.csv").itertuples()
    assert 500 < row.repetitions < 2000 and abs(row.ap - 0.9886) < 0.003
