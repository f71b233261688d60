"""tvnet run, simulate and init."""
import json
import shlex
import shutil
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import average_precision_score, roc_auc_score

DATA = """
name = "small"
repetitions = 5
[sampler]
burn_in = 10
draws = 40
[data]
time_points = 3
samples_per_time = 10
nodes_per_type = 3
sampling = "exact"
noise_sd = [0.2, 0.4]
"""
FULL = '[[method]]\nname = "full"\nlambda = [5, 20]\n'
CORRELATION = '[[method]]\nname = "correlation"\nkind = "correlation"\n'
SMALL = DATA + FULL + CORRELATION


def write(folder, text, name="study.toml"):
    (folder / name).write_text(text)
    return folder / name


def tables(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.csv")}


def fits_computed(folder):
    return [run["results"] for run in json.loads((folder / "manifest.json").read_text())["runs"]]


@pytest.fixture(scope="module")
def small(tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    tvnet("run", write(folder, SMALL), "--out", folder / "out", "--threads", 1)
    return folder / "out"


def test_the_quick_study_ends_in_a_table_and_a_roc_figure(tvnet, root, tmp_path):
    result = tvnet("run", root / "experiments/configs/quick.toml", cwd=tmp_path)
    folder = tmp_path / "results" / "quick"
    assert all(word in result.stdout for word in ["auc", "full", "no-time", "no-sparsity"])
    assert "<svg" in (folder / "figures" / "roc.svg").read_text()
    assert "both ablations" in (folder / "report.html").read_text()
    assert tvnet("check", folder).stdout.count("[held]") == 3


def test_one_thread_and_two_give_the_same_bytes(tvnet, small, tmp_path):
    tvnet("run", write(tmp_path, SMALL), "--out", tmp_path / "out", "--threads", 2)
    assert len(tables(small)) >= 8
    assert tables(tmp_path / "out") == tables(small)


def test_adding_a_method_or_a_grid_value_changes_no_other_number(tvnet, small, tmp_path):
    larger = DATA.replace("[0.2, 0.4]", "[0.3, 0.4, 0.2]")
    larger += '[[method]]\nname = "new"\nrho = 0\n' + CORRELATION
    tvnet("run", write(tmp_path, larger + FULL.replace("[5,", "[1, 5,")), "--out", tmp_path / "out")
    before = pd.read_csv(small / "repetitions.csv")
    after = pd.read_csv(tmp_path / "out" / "repetitions.csv")
    same = before.merge(after, on=["noise_sd", "method", "lambda", "repetition", "auc", "ap"])
    assert len(same) == len(before) == 30


def test_a_grown_study_computes_only_what_is_new_and_equals_a_fresh_one(tvnet, small, tmp_path):
    tvnet("run", write(tmp_path, DATA + FULL), "--out", tmp_path / "out", "--repetitions", 2)
    file = write(tmp_path, SMALL)
    plan = tvnet("run", file, "--out", tmp_path / "out", "--dry-run").stdout
    assert "compute: 22. Already stored: 8." in plan
    tvnet("run", file, "--out", tmp_path / "out")
    assert fits_computed(tmp_path / "out") == [8, 22]
    assert tables(tmp_path / "out") == tables(small)


def test_results_of_changed_settings_are_not_mixed_in(tvnet, small, tmp_path):
    shutil.copytree(small, tmp_path / "out")
    tvnet("run", write(tmp_path, SMALL.replace("draws = 40", "draws = 41")), "--out", tmp_path / "out")
    assert fits_computed(tmp_path / "out") == [30, 20]
    before, after = (pd.read_csv(folder / "summary.csv") for folder in (small, tmp_path / "out"))
    assert list(before["ap"] == after["ap"]) == list(before["method"] == "correlation")


def test_a_shard_says_that_it_is_partial_and_does_not_pass_the_check(tvnet, tmp_path):
    result = tvnet("run", write(tmp_path, SMALL), "--out", tmp_path / "out", "--shard", "1/5")
    assert "partial: 6 of 30" in result.stdout
    assert "partial" in (tmp_path / "out" / "report.html").read_text()
    assert "partial" in tvnet("check", tmp_path / "out", status=1).stdout


def test_means_and_paired_errors_are_those_of_the_repetitions(small):
    repetitions = pd.read_csv(small / "repetitions.csv").fillna({"setting": ""})
    row_columns = ["scenario", "method", "setting"]
    auc = {key: rows.set_index("repetition")["auc"] for key, rows in repetitions.groupby(row_columns)}
    summary = pd.read_csv(small / "summary.csv").fillna({"setting": ""})
    assert len(summary) == 6 and set(summary["repetitions"]) == {5}
    assert set(summary["dropout_omega"]) == {np.inf}
    for row in summary.itertuples():
        values = auc[row.scenario, row.method, row.setting]
        assert (row.auc, row.auc_mcse) == pytest.approx((values.mean(), values.sem()))
    comparisons = pd.read_csv(small / "comparisons.csv").fillna({"setting": "", "versus_setting": ""})
    assert len(comparisons) == 2 * 3 * 2
    for row in comparisons.query("metric == 'auc'").itertuples():
        lead = auc[row.scenario, row.method, row.setting] - auc[row.scenario, row.versus, row.versus_setting]
        assert (row.difference, row.difference_mcse) == pytest.approx((lead.mean(), lead.sem()))
    curves = pd.read_csv(small / "roc.csv").groupby(row_columns, dropna=False, sort=False)
    areas = [np.trapz(curve["tpr"], curve["fpr"]) for _, curve in curves]
    assert areas == pytest.approx(list(summary["auc"]), abs=0.01)


def test_simulate_writes_the_data_that_the_run_scored(tvnet, small, tmp_path):
    file = write(tmp_path, DATA)
    tvnet("simulate", file, "--scenario", 2, "--repetition", 4, "--out", tmp_path)
    data = pd.read_csv(tmp_path / "data.csv")
    assert list(data.columns[:2]) == ["cell", "time"] and data.shape == (30, 14)
    edges = {frozenset(pair) for pair in pd.read_csv(tmp_path / "truth.csv")[["gene1", "gene2"]].to_numpy()}
    correlations = data.iloc[:, 2:].corr().abs().stack()
    scores = {pair: score for pair, score in correlations.items() if pair[0] != pair[1]}
    truth, values = [frozenset(pair) in edges for pair in scores], np.round(list(scores.values()), 9)
    rows = pd.read_csv(small / "repetitions.csv")
    row = rows.query("scenario == 2 and repetition == 4 and method == 'correlation'")
    assert row["auc"].item() == pytest.approx(roc_auc_score(truth, values))
    assert row["ap"].item() == pytest.approx(average_precision_score(truth, values))

    assert "--overwrite" in tvnet("simulate", file, "--out", tmp_path, status=2).stderr
    assert "from 1 to 2" in tvnet("simulate", file, "--scenario", 3, "--out", tmp_path, status=2).stderr


def test_a_failure_is_counted_replayed_and_tried_again(tvnet, tmp_path):
    write(tmp_path, "import csv, sys\n"
                    "rows = list(csv.reader(open('data.csv')))\n"
                    "if float(rows[1][-1]) < 0: sys.exit('negative')\n"
                    "reply = f'target,predictor,score\\n{rows[0][2]},{rows[0][3]},1\\n'\n"
                    "open('scores.csv', 'w').write(reply)\n",
          "picky.py")
    picky = '[[method]]\nname = "it\'s picky"\nkind = "command"\n'
    picky += f'command = ["{sys.executable}", "picky.py"]\n'
    file = write(tmp_path, DATA + picky + CORRELATION)
    result = tvnet("run", file, "--out", tmp_path / "out", "--seed", 3, status=1)
    summary = pd.read_csv(tmp_path / "out" / "summary.csv")
    failures = pd.read_csv(tmp_path / "out" / "failures.csv")
    assert 0 < len(failures) == summary["failed"].sum() < 10
    assert set(summary["repetitions"] + summary["failed"]) == {5}
    assert set(failures["method"]) == {"it's picky"} and failures["replay"][0] in result.stdout
    for replay in failures["replay"]:
        assert "failed" in tvnet(*shlex.split(replay)[1:], status=1, cwd=tmp_path).stdout
    assert "failures.csv" in tvnet("check", tmp_path / "out", status=1).stdout
    tvnet("run", file, "--out", tmp_path / "out", "--seed", 3, status=1)
    assert fits_computed(tmp_path / "out") == [20, len(failures)]


def test_a_replay_prints_the_stored_score(tvnet, small, tmp_path):
    rows = pd.read_csv(small / "repetitions.csv", dtype=str)
    row = rows.query("scenario == '2' and repetition == '3'").iloc[1]
    result = tvnet("run", write(tmp_path, SMALL), "--replay", "2:3:full", cwd=tmp_path)
    assert f"auc {row['auc']}\n" in result.stdout


def test_chosen_values_dropout_and_pair_lambdas_reach_the_tables(tvnet, tmp_path):
    write(tmp_path, "gene1,gene2,lambda\nnull_1,null_2,20\n", "same.csv")
    write(tmp_path, "gene1,gene2,lambda\n" + "".join(
        f"{kind}_{i},{kind}_{j},0.5\n" for kind in ["decreasing", "increasing", "peak", "null"]
        for i in (1, 2, 3) for j in (1, 2, 3) if i != j), "oracle.csv")
    methods = ('dropout_omega = 2\n[[method]]\nname = "auto"\nlambda = "auto"\nwhere = {scenario = 1}\n'
               '[[method]]\nname = "plain"\n[[method]]\nname = "same"\nlambda_table = "same.csv"\n'
               '[[method]]\nname = "oracle"\nlambda_table = "oracle.csv"\n')
    tvnet("run", write(tmp_path, DATA + methods), "--out", tmp_path / "out", "--repetitions", 2)
    rows = pd.read_csv(tmp_path / "out" / "summary.csv").query("scenario == 1").set_index("method")
    assert rows["chosen_lambda"]["auto"] > 0 and rows["chosen_lambda"].count() == 1
    assert 0.5 < rows["dropout_rate"]["plain"] < 0.9
    assert rows["auc"]["same"] == rows["auc"]["plain"] < rows["auc"]["oracle"] - 0.1


def test_a_dry_run_lists_the_grid_and_writes_nothing(tvnet, tmp_path):
    result = tvnet("run", write(tmp_path, SMALL), "--dry-run", cwd=tmp_path)
    assert result.stdout.count("lambda=20") == 2 and "Estimated time" in result.stdout
    assert [file.name for file in tmp_path.iterdir()] == ["study.toml"]


def test_one_bad_file_stops_all_before_any_work(tvnet, tmp_path):
    bad = write(tmp_path, SMALL.replace("noise_sd", "noise_ds"), "bad.toml")
    message = tvnet("run", write(tmp_path, SMALL), bad, "--out", tmp_path / "out", status=2).stderr
    assert "bad.toml, line 12" in message and 'did you mean "noise_sd"' in message
    assert not (tmp_path / "out").exists()


def test_another_study_does_not_overwrite_a_folder(tvnet, small, tmp_path):
    shutil.copytree(small, tmp_path / "out")
    other = write(tmp_path, SMALL.replace('"small"', '"other"'))
    assert "--overwrite" in tvnet("run", other, "--out", tmp_path / "out", status=2).stderr
    assert tables(tmp_path / "out") == tables(small)


def test_a_file_saved_on_windows_gives_the_same_results(tvnet, small, tmp_path):
    text = SMALL.replace("[5, 20]", "[5.0, 20.0]").replace("\n", "\r\n")
    (tmp_path / "study.toml").write_bytes(text.encode("utf-16"))
    tvnet("run", tmp_path / "study.toml", "--out", tmp_path / "out")
    assert tables(tmp_path / "out") == tables(small)


def test_init_writes_a_file_that_runs_beside_others_in_its_own_subfolder(tvnet, tmp_path):
    tvnet("init", cwd=tmp_path)
    assert "exists" in tvnet("init", cwd=tmp_path, status=2).stderr
    write(tmp_path, 'name = "../paths"\n[[figure]]\nkind = "prior-paths"\n', "figure.toml")
    tvnet("run", "study.toml", "figure.toml", "--repetitions", 2, "--out", "out", cwd=tmp_path)
    assert len(pd.read_csv(tmp_path / "out" / "study" / "summary.csv")) == 6
    assert list((tmp_path / "out" / "_._paths" / "figures").glob("*.svg"))


def test_whole_numbers_on_the_command_line_are_decimal(tvnet, tmp_path):
    study = write(tmp_path, SMALL)
    for number in "10", "010":
        tvnet("simulate", study, "--repetition", number, "--out", tmp_path / number)
    assert tables(tmp_path / "10") == tables(tmp_path / "010")
    assert "--seed" in tvnet("run", study, "--seed", "9" * 20, "--dry-run", status=2).stderr
