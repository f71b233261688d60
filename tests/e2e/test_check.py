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


COLLAPSING = """
repetitions = 10
[data]
nodes_per_type = 3
sampling = "exact"
[sampler]
burn_in = 20
draws = 60
[evaluate]
targets = "per-type"
[[method]]
name = "steady"
kind = "correlation"
[[method]]
name = "full"
lambda = 25
"""


def test_a_method_that_collapses_under_a_new_parameter_fails_the_gate(tvnet, tmp_path):
    run_study(tvnet, tmp_path, COLLAPSING)
    baseline = (tmp_path / "out" / "summary.csv").rename(tmp_path / "baseline.csv")
    run_study(tvnet, tmp_path, COLLAPSING.replace("25", "0.1"))
    output = tvnet("check", tmp_path / "out", "--baseline", baseline, status=1).stdout
    assert "[changed] full in scenario 1: lambda was 25 and is 0.1\n" in output
    assert "[worse] full in scenario 1: ap" in output and "steady" not in output


def test_rows_without_a_partner_are_named_and_fail_a_strict_check(tvnet, results, tmp_path):
    tvnet("check", results, "--baseline", results, "--strict")
    baseline = pd.read_csv(results / "summary.csv")
    baseline.loc[0, ["lambda", "setting"]] = [3, "lambda=3"]
    baseline.to_csv(tmp_path / "summary.csv", index=False)
    output = tvnet("check", results, "--baseline", tmp_path).stdout
    assert "[no partner] full (lambda=0.01) in scenario 1 is not in the baseline" in output
    assert "[no partner] full (lambda=3) in scenario 1 (line 2) is only in the baseline" in output
    tvnet("check", results, "--baseline", tmp_path, "--strict", status=1)


def test_a_lead_within_its_error_is_marked_and_fails_once_errors_are_demanded(tvnet, results, tmp_path):
    lead = pd.read_csv(results / "comparisons.csv").query("metric == 'auc'").iloc[0]
    close = STUDY.replace("min = 0", f"min = {-lead.difference - lead.difference_mcse * 2 / 3}")
    run_study(tvnet, tmp_path, close)
    output = tvnet("check", tmp_path / "out").stdout
    assert "[held] shrinking helps (within Monte Carlo error" in output
    assert pd.read_csv(tmp_path / "out" / "expectations.csv").within_error.item()
    run_study(tvnet, tmp_path, close + "errors = 2\n")
    assert "[not held] shrinking helps" in tvnet("check", tmp_path / "out", status=1).stdout


def test_a_folder_without_a_study_is_an_error(tvnet, tmp_path):
    assert "manifest.json" in tvnet("check", tmp_path, status=2).stderr


def test_tables_that_are_older_than_the_store_are_not_checked(tvnet, tmp_path):
    run_study(tvnet, tmp_path, STUDY)
    (tmp_path / "later").mkdir()
    run_study(tvnet, tmp_path / "later", STUDY + FALSE_CLAIM)
    (tmp_path / "later" / "out" / "store.sqlite").replace(tmp_path / "out" / "store.sqlite")
    assert "earlier run" in tvnet("check", tmp_path / "out", status=2).stderr
