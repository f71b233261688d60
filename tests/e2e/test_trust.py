"""Studies of calls at a stated rate: a small version of the shipped ones, and the data that they need."""
import shutil
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

SWITCHING = """
[[method]]
name = "switching"
prior = "switching"
transform = "auto"
burn_in = 30
draws = 60
"""

SMALL = """
[[data]]
generator = "rewiring"
nodes = 20
samples_per_time = 100
time_points = 5
"""
NETWORK = "persistent_edges = 10\nswitching_edges = 20\n"
NOISE = "persistent_edges = 0\nswitching_edges = 0\n"


def summary_of(tvnet: Any, folder: Path, study: str) -> pd.DataFrame:
    (folder / "study.toml").write_text(study)
    tvnet("run", "study.toml", "--out", "out", cwd=folder)
    return pd.read_csv(folder / "out" / "summary.csv")


def test_calls_keep_their_rate_and_the_report_shows_their_reliability(tvnet: Any, tmp_path: Path) -> None:
    study = f'repetitions = 8\n{SMALL}{NETWORK}weakest_weight = 0.35\n{SWITCHING}'
    study += '[evaluate]\nmetrics = "all"\n'
    [row] = summary_of(tvnet, tmp_path, study).itertuples()
    assert row.false_share < 0.13 + 3 * row.false_share_mcse
    assert row.change_false_share < 0.13 + 3 * row.change_false_share_mcse
    assert row.recall > 0.7
    bins = pd.read_csv(tmp_path / "out" / "reliability.csv")
    assert bins.true_share.iloc[0] < 0.05 and bins.true_share.iloc[-1] > 0.95
    assert "Reliability of probabilities" in (tmp_path / "out" / "report.html").read_text()

    [strict] = summary_of(tvnet, tmp_path, study + "fdr = 0.01\n").itertuples()
    assert strict.ap == row.ap and strict.recall < row.recall and strict.false_share < row.false_share


def test_batches_are_taken_for_edges_unless_they_are_a_covariate(tvnet: Any, tmp_path: Path) -> None:
    told = SWITCHING.replace('name = "switching"', 'name = "told"') + 'covariates = ["batch"]\n'
    study = f'repetitions = 4\n{SMALL}{NOISE}batches = 3\ntrend_sd = 1\n{SWITCHING}{told}'
    study += '[evaluate]\nmetrics = ["called_pairs"]\n'
    untold, given = summary_of(tvnet, tmp_path, study).called_pairs
    assert given <= 1 and untold > 10


def test_edges_of_one_branch_are_found_on_it_together_or_alone(tvnet: Any, tmp_path: Path) -> None:
    study = (f'repetitions = 4\n{SMALL}{NETWORK}parents = [0, 1, 2, 1, 4]\n{SWITCHING}'
             'lineages = ["together", "alone"]\n[evaluate]\nmetrics = ["branch_recall", "branch_leak"]\n')
    summary = summary_of(tvnet, tmp_path, study)
    assert (summary.branch_recall > 0.8).all() and (summary.branch_leak < 0.35).all()
    assert summary.ap.min() > 0.9 and summary.ap.nunique() == 2


def test_all_metrics_leave_out_calls_where_no_method_has_probabilities(tvnet: Any, tmp_path: Path) -> None:
    study = f'repetitions = 1\n{SMALL}[[method]]\nname = "r"\nkind = "correlation"\n'
    study += '[evaluate]\nmetrics = "all"\n'
    columns = set(summary_of(tvnet, tmp_path, study).columns)
    assert {"edge_coverage", "f1"} <= columns and not {"false_share", "batches", "lineages"} & columns


def test_simulate_writes_batches_groups_and_modules(tvnet: Any, tmp_path: Path) -> None:
    keys = "parents = [0, 1, 2, 1, 4]\nbatches = 2\nmodules = 1\n"
    (tmp_path / "data.toml").write_text(SMALL + NETWORK + keys)
    tvnet("simulate", "data.toml", "--out", "out", cwd=tmp_path)
    cells = pd.read_csv(tmp_path / "out" / "cells.csv")
    assert (cells.groupby(["group", "batch"]).size() == 50).all()
    assert list(cells.groupby("group").parent.first()) == [0, 1, 2, 1, 4]
    assert list(pd.read_csv(tmp_path / "out" / "modules.csv").module) == [1] * 10 + [0] * 10
    assert set(pd.read_csv(tmp_path / "out" / "truth.csv").group) == {1, 2, 3, 4, 5}


LIKE = """
[data]
generator = "rewiring"
like = { data = "expression.csv", cells = "cells.csv", time = "hours" }
"""


def test_counts_like_the_myoblasts_have_their_groups_levels_and_zeros(
        tvnet: Any, root: Path, tmp_path: Path) -> None:
    shutil.copytree(root / "experiments" / "examples" / "myoblast", tmp_path, dirs_exist_ok=True)
    (tmp_path / "like.toml").write_text(LIKE)
    tvnet("simulate", "like.toml", "--out", "out", cwd=tmp_path)
    made = pd.read_csv(tmp_path / "out" / "data.csv", index_col=0)
    real = pd.read_csv(tmp_path / "expression.csv", index_col=0).T.round()
    assert list(made.pop("time")) == sorted(pd.read_csv(tmp_path / "cells.csv").hours)
    assert made.shape == real.shape and (made == made.round()).all(axis=None)
    assert np.corrcoef(np.log(made.mean()), np.log(real.mean()))[0, 1] > 0.95
    assert np.corrcoef((made == 0).mean(), (real == 0).mean())[0, 1] > 0.9
    assert abs((made == 0).to_numpy().mean() - (real == 0).to_numpy().mean()) < 0.05


def test_the_content_of_the_matrix_is_part_of_the_key_and_its_path_is_not(
        tvnet: Any, root: Path, tmp_path: Path) -> None:
    shutil.copytree(root / "experiments" / "examples" / "myoblast", tmp_path, dirs_exist_ok=True)
    study = f'repetitions = 1\n{LIKE}nodes = 20\n[[method]]\nname = "r"\nkind = "correlation"\n'
    first = summary_of(tvnet, tmp_path, study).auc[0]
    matrix = pd.read_csv(tmp_path / "expression.csv", index_col=0)
    shutil.copy(tmp_path / "expression.csv", tmp_path / "copy.csv")
    assert summary_of(tvnet, tmp_path, study.replace("expression.csv", "copy.csv")).auc[0] == first
    (2 * matrix).to_csv(tmp_path / "expression.csv")
    assert summary_of(tvnet, tmp_path, study).auc[0] != first

    (-matrix).to_csv(tmp_path / "negative.csv")
    for old, new, message in [("expression.csv", "negative.csv", "never negative"),
                              ("expression.csv", "absent.csv", "absent.csv"),
                              ("nodes = 20", "nodes = 201", "only 200 genes"),
                              ("nodes = 20", "counts = true", "counts is set, but like")]:
        (tmp_path / "bad.toml").write_text(study.replace(old, new))
        assert message in tvnet("run", "bad.toml", cwd=tmp_path, status=2).stderr


def test_the_shipped_studies_can_be_read(tvnet: Any, root: Path, tmp_path: Path) -> None:
    files = sorted((root / "experiments" / "configs" / "trust").glob("*.toml"))
    assert files
    for file in files:
        tvnet("simulate", file, "--out", tmp_path / file.stem)
        assert (tmp_path / file.stem / "truth.csv").exists()
