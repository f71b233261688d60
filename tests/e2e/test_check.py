"""Expectations and tvnet check."""
import pandas as pd
import pytest

STUDY = """
name = "claims"
repetitions = 10
[data]
time_points = 3
nodes_per_type = 3
sampling = "exact"
[sampler]
burn_in = 10
draws = 40
[[method]]
name = "full"
lambda = [0.01, 20]
[[expect]]
claim = "shrinking helps"
where = { lambda = 20 }
versus = { lambda = 0.01 }
min = 0
"""
FALSE_CLAIM = '[[expect]]\nclaim = "=perfect"\nmin = 0.99999\n'


def run_study(tvnet, folder, text):
    (folder / "study.toml").write_text(text)
    return tvnet("run", folder / "study.toml", "--out", folder / "out").stdout


@pytest.fixture(scope="module")
def results(tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("claims")
    run_study(tvnet, folder, STUDY)
    return folder / "out"


def test_a_false_claim_fails_the_check_but_not_the_run_unless_it_is_known(tvnet, tmp_path):
    assert "[not held] =perfect" in run_study(tvnet, tmp_path, STUDY + FALSE_CLAIM)
    output = tvnet("check", tmp_path / "out", status=1).stdout
    assert "[held] shrinking helps" in output and "full (lambda=0.01) in scenario 1" in output
    claims = pd.read_csv(tmp_path / "out" / "expectations.csv")
    assert list(claims["held"]) == [True, False] and claims["claim"][1] == "'=perfect"
    assert claims["observed"][0] in output

    run_study(tvnet, tmp_path, STUDY + FALSE_CLAIM + "known_to_fail = true\n")
    assert "[not held, as known] =perfect" in tvnet("check", tmp_path / "out").stdout


def test_a_baseline_is_matched_by_parameters_even_after_a_spreadsheet_saved_it(tvnet, results, tmp_path):
    baseline = pd.read_csv(results / "summary.csv").drop(columns=["scenario", "gated"]).assign(draws=5000)
    baseline.loc[0, "ap"] += 0.5
    baseline[::-1].to_csv(tmp_path / "summary.csv", index=False, sep=";", decimal=",", encoding="utf-8-sig")
    output = tvnet("check", results, "--baseline", tmp_path, status=1).stdout
    assert "[worse] full (lambda=0.01) in scenario 1: ap" in output and "1 of 4 values" in output


def test_being_better_than_the_baseline_passes(tvnet, results, tmp_path):
    pd.read_csv(results / "summary.csv").assign(auc=0.1).to_csv(tmp_path / "summary.csv", index=False)
    tvnet("check", results, "--baseline", tmp_path / "summary.csv")


@pytest.mark.parametrize("change, complaint", [({"noise_sd": 7}, "no row in common"),
                                               ({"auc_mcse": None}, "at least 2 repetitions"),
                                               ({"auc": "high"}, "line 2")])
def test_a_baseline_that_cannot_be_compared_is_an_error(tvnet, results, tmp_path, change, complaint):
    pd.read_csv(results / "summary.csv").assign(**change).to_csv(tmp_path / "summary.csv", index=False)
    assert complaint in tvnet("check", results, "--baseline", tmp_path, status=2).stderr


def test_a_folder_without_a_study_is_an_error(tvnet, tmp_path):
    assert "manifest.json" in tvnet("check", tmp_path, status=2).stderr


def test_tables_that_are_older_than_the_store_are_not_checked(tvnet, tmp_path):
    run_study(tvnet, tmp_path, STUDY)
    (tmp_path / "later").mkdir()
    run_study(tvnet, tmp_path / "later", STUDY + FALSE_CLAIM)
    (tmp_path / "later" / "out" / "store.sqlite").replace(tmp_path / "out" / "store.sqlite")
    assert "earlier run" in tvnet("check", tmp_path / "out", status=2).stderr
