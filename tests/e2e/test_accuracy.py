"""The accuracy gate: a small study against its committed baseline."""
import shutil
import tomllib

import pandas as pd
import pytest


@pytest.fixture(scope="module")
def baseline(root):
    return root / "tests" / "accuracy"


@pytest.fixture(scope="module")
def rerun(tvnet, baseline, tmp_path_factory):
    """The baseline has seed 1, so only the accuracy, and no random number, is shared with it."""
    folder = tmp_path_factory.mktemp("accuracy")
    tvnet("run", baseline / "study.toml", "--seed", 2, "--out", folder)
    return folder


def test_a_rerun_under_another_seed_is_as_accurate_as_the_baseline(tvnet, rerun, baseline):
    rows = len(pd.read_csv(rerun / "summary.csv"))
    assert f"in {rows} shared rows" in tvnet("check", rerun, "--baseline", baseline, "--strict").stdout


def test_a_small_fall_is_ruled_out_in_every_row_and_metric(tvnet, rerun, baseline):
    """Each tolerance is over six errors of the difference, so that other random numbers pass as well."""
    tolerances = "0.075,auc=0.025,ap=0.05,coefficient_rmse=0.01,coverage=0.015,brier=0.01"
    tvnet("check", rerun, "--baseline", baseline, "--strict", "--tolerance", tolerances)


def test_an_auc_lower_by_five_points_in_any_one_row_fails_and_is_named(tvnet, rerun, baseline, tmp_path):
    shutil.copy(rerun / "manifest.json", tmp_path)
    summary = pd.read_csv(rerun / "summary.csv")
    for index, row in summary.iterrows():
        lowered = summary.copy()
        lowered.loc[index, "auc"] -= 0.05
        lowered.to_csv(tmp_path / "summary.csv", index=False)
        output = tvnet("check", tmp_path, "--baseline", baseline, status=1).stdout
        [line] = [line for line in output.splitlines() if line.startswith("[worse]")]
        assert row["method"] in line and f"scenario {row['scenario']}" in line and ": auc is" in line


def test_a_short_run_agrees_with_the_independent_implementation(tvnet, root, tmp_path):
    """The file's bounds are for 200 repetitions, so each is widened by this run's own error."""
    file = root / "experiments" / "configs" / "agreement.toml"
    tvnet("run", file, "--repetitions", 16, "--out", tmp_path)
    summary = pd.read_csv(tmp_path / "summary.csv")
    claims = tomllib.loads(file.read_text())["expect"]
    assert len(claims) == len(summary)
    for claim in claims:
        [row] = summary[(summary[list(claim["where"])] == pd.Series(claim["where"])).all(axis=1)].itertuples()
        assert claim["min"] - 3 * row.auc_mcse < row.auc < claim["max"] + 3 * row.auc_mcse, claim["claim"]
