"""target_mcse: as many repetitions as an error needs."""
import math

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


def test_each_scenario_stops_at_the_first_look_that_meets_the_target(tvnet, folder):
    summary = pd.read_csv(folder / "whole" / "summary.csv")
    assert (summary.ap_mcse <= 0.008).all() and 10 < summary.repetitions.max() < 150
    for scenario, rows in pd.read_csv(folder / "whole" / "repetitions.csv").groupby("scenario"):
        count = 10
        while (excess := rows.ap.iloc[:count].sem() / 0.008) > 1:
            assert count < len(rows)
            count = math.ceil(count * min(max(excess ** 2, 1.1), 2))
        assert count == len(rows) == summary.repetitions[scenario - 1]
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
