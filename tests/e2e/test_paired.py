"""Scenarios that share their random numbers, claims by readings, and figures of chosen rows."""
import csv
import math
import re
import statistics

import pytest

DROPOUT = """
repetitions = 150
[data]
nodes_per_type = 4
samples_per_time = 5
dropout_omega = [inf, 300]
[[method]]
name = "c"
kind = "correlation"
[[expect]]
claim = "dropout costs little"
where = { dropout_omega = 300 }
versus = { dropout_omega = inf }
min = -0.5
[[figure]]
kind = "difference"
versus = { dropout_omega = inf }
"""


def table(file):
    return list(csv.DictReader(file.open()))


def study(tvnet, folder, text, status=0):
    folder.mkdir(exist_ok=True)
    (folder / "study.toml").write_text(text)
    return tvnet("run", "study.toml", "--out", "out", cwd=folder, status=status)


def test_pairing_keeps_the_means_and_shrinks_the_error_of_differences(tvnet, tmp_path):
    study(tvnet, tmp_path / "apart", DROPOUT)
    study(tvnet, tmp_path / "paired", "paired = true" + DROPOUT)
    apart, paired = tmp_path / "apart/out", tmp_path / "paired/out"
    for one, other in zip(table(apart / "summary.csv"), table(paired / "summary.csv")):
        error = math.hypot(float(one["auc_mcse"]), float(other["auc_mcse"]))
        assert 0 < abs(float(one["auc"]) - float(other["auc"])) < 4 * error

    values = [float(row["auc"]) for row in table(paired / "repetitions.csv")]
    costs = [plain - dropped for plain, dropped in zip(values[:150], values[150:])]
    error = statistics.stdev(costs) / math.sqrt(150)
    listed = table(paired / "between_scenarios.csv")[0]
    assert (listed["scenario"], listed["versus_scenario"], listed["metric"]) == ("1", "2", "auc")
    assert float(listed["difference"]) == pytest.approx(statistics.mean(costs))
    assert float(listed["difference_mcse"]) == pytest.approx(error)
    assert not (apart / "between_scenarios.csv").exists()

    def claimed_error(folder):
        observed = table(folder / "expectations.csv")[0]["observed"].lstrip("'")
        assert observed in tvnet("check", folder).stdout
        return float(observed.split()[2])
    assert claimed_error(paired) == pytest.approx(error, rel=0.5)
    assert claimed_error(apart) > 3 * error
    point, = [row for row in table(paired / "figures/auc-difference.csv") if row["label"] == "c"]
    assert float(point["y"]) == pytest.approx(-statistics.mean(costs), rel=1e-4)
    assert float(point["upper"]) - float(point["lower"]) < 6 * error


def test_paired_scenarios_have_the_same_noise(tvnet, tmp_path):
    (tmp_path / "study.toml").write_text("paired = true\n[data]\namplitude = 0\nnoise_sd = [0.1, 0.3]\n")
    for scenario in (1, 2):
        tvnet("simulate", "study.toml", "--scenario", scenario, "--out", scenario, cwd=tmp_path)
    low, high = ([float(row["peak_3"]) for row in table(tmp_path / name / "data.csv")] for name in "12")
    assert high == pytest.approx([3 * value for value in low])


READINGS = """
repetitions = 3
[data]
nodes_per_type = 2
dropout_share = [0.2, 0.4, 0.6]
connect_null = [true, false]
noise_sd = [0.1, 0.2]
[[method]]
name = "c"
kind = "correlation"
"""


def test_a_claim_holds_under_all_readings_some_or_none(tvnet, tmp_path):
    claims = "".join(f"[[expect]]\nclaim = 'over {least}'\nmetric = 'dropout_rate'\nmin = {least}\n"
                     "readings = ['dropout_share', 'connect_null']\n" for least in (0.1, 0.3, 0.7))
    panels = "[[figure]]\nkind = 'roc-panels'\nname = 'mine'\n" + "".join(
        f"[[figure.panel]]\ntitle = 'at {share}'\nwhere = {{ dropout_share = {share}, noise_sd = 0.1 }}\n"
        for share in (0.6, 0.2))
    printed = study(tvnet, tmp_path, READINGS + claims + panels).stdout
    out = tmp_path / "out"
    which = "dropout_share: 0.2 0/2, 0.4 2/2, 0.6 2/2; connect_null: true 2/3, false 2/3"
    for text in (printed, tvnet("check", out, status=1).stdout, (out / "report.html").read_text()):
        assert all(part in text for part in ("all: 6 of 6", "some: 4 of 6", which, "none: 0 of 6"))
    failed = [row["reading"] for row in table(out / "readings.csv")
              if row["claim"] == "over 0.3" and row["held"] == "false"]
    assert failed == ["dropout_share=0.2, connect_null=true", "dropout_share=0.2, connect_null=false"]

    drawn = [row for row in table(out / "figures/mine.csv") if row["title"] == "at 0.6"]
    own = [row for row in table(out / "roc.csv") if row["scenario"] == "11"]
    assert [float(row["y"]) for row in drawn if "false" in row["label"]] == pytest.approx(
        [float(row["tpr"]) for row in own], abs=1e-5)


def test_the_study_of_readings_is_valid_and_the_manual_has_each_claim(tvnet, root, tmp_path):
    file = root / "experiments/configs/readings.toml"
    tvnet("simulate", file, "--out", tmp_path)
    claims = re.findall(r'^claim = "(.*)"', file.read_text(), re.M)
    assert len(claims) == 14
    page = (root / "docs/evidence/paper.md").read_text()
    assert [claim for claim in claims if f"| {claim} |" not in page] == []


@pytest.mark.parametrize("block, message", [
    ("[[expect]]\nclaim = 'x'\nmin = 0\nreadings = ['conect_null']", 'did you mean "connect_null"'),
    ("[[figure]]\nkind = 'difference'\nversus = { dropout_share = [0.2, 0.4] }", "2 rivals"),
    ("[[figure]]\nkind = 'roc-panels'\n[[figure.panel]]\nwhere = { noise_sd = 7 }", "matches 0 rows")])
def test_refusals(tvnet, tmp_path, block, message):
    assert message in study(tvnet, tmp_path, READINGS + block, status=2).stderr
