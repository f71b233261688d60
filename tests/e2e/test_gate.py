"""The gate catches each kind of regression, and passes honest reruns."""
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from xml.etree import ElementTree

import pandas as pd
import pytest
import yaml

NO_FIGURES = {"PATH": "/nonexistent"}
STUDY = """
name = "gate"
repetitions = 100
[data]
generator = "rewiring"
nodes = 8
persistent_edges = 4
switching_edges = 2
time_points = 2
samples_per_time = 30
[evaluate]
metrics = ["f1"]
[[method]]
name = "plain"
kind = "correlation"
"""
SCRIPTED = STUDY.replace("100", "12") + f"""
[[method]]
name = "mine"
kind = "command"
command = ["{sys.executable}", "-S", "method.py"]
"""
# tvnet sees the script, but not the file that it reads its sign from.
METHOD = """
import csv, pathlib
sign = int((pathlib.Path(__file__).parent / "sign").read_text())
rows = list(csv.DictReader(open("data.csv")))
nodes = list(rows[0])[2:]
with open("scores.csv", "w") as file:
    print("target,predictor,score", file=file)
    for a in nodes:
        for b in set(nodes) - {a}:
            print(a, b, sign * abs(sum(float(row[a]) * float(row[b]) for row in rows)), sep=",", file=file)
"""


def run(tvnet, folder, text, out, *flags, status=0):
    (folder / "study.toml").write_text(text)
    return tvnet("run", "study.toml", "--out", out, *flags, cwd=folder, env=NO_FIGURES, status=status).stdout


def check(tvnet, folder, baseline, *flags, status=0):
    return tvnet("check", folder, "--baseline", baseline, "--strict", *flags, status=status).stdout


@pytest.fixture(scope="module")
def good(tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("gate")
    run(tvnet, folder, STUDY, "good")
    return folder / "good"


def altered(source, folder, change, count=None):
    """The tables that a method would give whose AUC is `change` of the source's."""
    folder.mkdir()
    shutil.copy(source / "manifest.json", folder)
    values = pd.read_csv(source / "repetitions.csv")
    values = values.assign(auc=change(values)).iloc[:count]
    values.to_csv(folder / "repetitions.csv", index=False)
    summary = pd.read_csv(source / "summary.csv").filter(regex="(?<!_count)$").assign(repetitions=len(values))
    for name in ["auc", "ap", "f1"]:
        summary[[name, name + "_mcse"]] = values[name].mean(), values[name].sem()
    summary.to_csv(folder / "summary.csv", index=False)
    return folder


def test_honest_reruns_pass(tvnet, good, tmp_path):
    run(tvnet, tmp_path, STUDY, "same", "--repetitions", 10)
    assert "3 unchanged" in check(tvnet, tmp_path / "same", good, "--tolerance", 0.001)
    output = run(tvnet, tmp_path, STUDY, "other", "--seed", 2,
                 "--baseline", good, "--strict", "--tolerance", 0.1)
    assert "None is paired" in output and "The check passed" in output and "means little" not in output


def test_a_small_fall_in_most_repetitions_fails_when_paired(tvnet, good, tmp_path):
    worse = altered(good, tmp_path / "worse", lambda it: it.auc - 0.004 * (it.repetition <= 91))
    assert "and in 91 of 100" in check(tvnet, worse, good, status=1)
    check(tvnet, worse, good / "summary.csv")
    assert "[tolerated]" in check(tvnet, worse, good, "--tolerance", "auc=0.01")
    assert "[worse]" in check(tvnet, worse, good, "--tolerance", "0.1,auc=0.002", status=1)


def test_two_repetitions_mean_little_and_fail_with_a_tolerance(tvnet, tmp_path):
    run(tvnet, tmp_path, STUDY, "two", "--repetitions", 2)
    worse = altered(tmp_path / "two", tmp_path / "worse", lambda it: it.auc - 0.1 - 0.06 * it.repetition)
    assert "This pass means little" in check(tvnet, worse, tmp_path / "two")
    assert "[not ruled out]" in check(tvnet, worse, tmp_path / "two", "--tolerance", 0.02, status=1)


def test_the_repetitions_that_a_tolerance_asks_for_are_about_enough(tvnet, good, tmp_path):
    summary = pd.read_csv(good / "summary.csv")
    output = check(tvnet, good, good / "summary.csv", "--tolerance", "auc=0.005", status=1)
    needed = int(re.search(r"about (\d+) repetitions", output)[1])
    assert needed == pytest.approx(2 * 100 * (1.96 * summary.auc_mcse[0] / 0.005) ** 2, rel=0.15)


def test_a_ranking_that_is_reversed_now_and_then_fails(tvnet, good, tmp_path):
    worse = altered(good, tmp_path / "worse", lambda it: it.auc.where(it.repetition % 20 != 0, 1 - it.auc))
    for baseline in [good, good / "summary.csv"]:
        assert "below 0.4 in 5 of 100" in check(tvnet, worse, baseline, status=1)
        check(tvnet, worse, baseline, "--tolerance", "auc=0.02", status=1)


def test_a_removed_metric_fails_a_strict_check(tvnet, good, tmp_path):
    run(tvnet, tmp_path, STUDY.replace('metrics = ["f1"]', ""), "out", "--baseline", good)
    assert "the metric f1 is only in the baseline" in check(tvnet, tmp_path / "out", good, status=1)


def test_a_changed_rate_is_noted(tvnet, good, tmp_path):
    run(tvnet, tmp_path, STUDY.replace("[evaluate]", "[evaluate]\nfdr = 0.2"), "out")
    for baseline in [good, good / "summary.csv"]:
        assert "[changed] the study: fdr was 0.1 and is 0.2" in check(tvnet, tmp_path / "out", baseline)
    assert "fdr was 0.2 and is 0.1" in check(tvnet, good, tmp_path / "out" / "summary.csv")


def test_results_of_another_file_are_stale_even_after_a_move(tvnet, good, tmp_path):
    (tmp_path / "old").mkdir()
    run(tvnet, tmp_path / "old", STUDY, "out", "--seed", 3, "--repetitions", 20)
    project = (tmp_path / "old").rename(tmp_path / "new")
    (project / "study.toml").write_text(STUDY + "# a comment\n")
    assert "stale" not in check(tvnet, project / "out", good)
    run(tvnet, project, STUDY + "misspelt = 1\n", "out", status=2)
    assert "no longer runs" in check(tvnet, project / "out", good, status=1)
    (project / "study.toml").write_text(STUDY.replace("= 30", "= 31"))
    assert "of the data have changed" in tvnet("check", project / "out", "--strict", status=1).stdout
    assert "would fail under --strict" in tvnet("check", project / "out").stdout


def test_changed_code_is_seen_by_check_or_by_recompute(tvnet, tmp_path):
    (tmp_path / "method.py").write_text(METHOD)
    (tmp_path / "sign").write_text("1")
    run(tvnet, tmp_path, SCRIPTED, "out")
    out, baseline = tmp_path / "out", shutil.copytree(tmp_path / "out", tmp_path / "baseline")
    assert "all 24 stored fits were reproduced" in run(tvnet, tmp_path, SCRIPTED, "out", "--recompute")

    (tmp_path / "method.py").write_text(METHOD + "# edited\n")
    assert 'script or files of "mine"' in check(tvnet, out, baseline, status=1)
    (tmp_path / "method.py").write_text(METHOD)
    (tmp_path / "sign").write_text("-1")
    run(tvnet, tmp_path, SCRIPTED, "out", "--baseline", baseline, "--strict")
    output = run(tvnet, tmp_path, SCRIPTED, "out", "--recompute", "mine", "--repetitions", 10)
    assert "10 of 10 stored fits were not reproduced" in output
    assert "[worse] mine" in check(tvnet, out, baseline, status=1)
    changes = pd.read_csv(out / "recomputed.csv").query("measure == 'auc'")
    assert list(changes.recomputed) == pytest.approx(list(1 - changes.stored))

    # The two repetitions that were left out are not taken from the old code, and no result was lost.
    run(tvnet, tmp_path, SCRIPTED, "out")
    assert (pd.read_csv(out / "repetitions.csv").query("method == 'mine'").auc < 0.5).all()
    old, new = ({*sqlite3.connect(it / "store.sqlite").execute("SELECT CAST(value AS BLOB) FROM records")}
                for it in [baseline, out])
    assert old < new and len(new) == 36


def test_junit_and_markdown_hold_every_case_and_keep_text_as_text(tvnet, good, tmp_path):
    text = STUDY + '[[expect]]\nclaim = "<b>&</b> | `x` ]]>"\nmin = 0.999\n'
    run(tvnet, tmp_path, text, "out", "--baseline", good, "--junit", "a.xml", "--markdown", "a.md", status=1)
    suites = ElementTree.parse(tmp_path / "a.xml").getroot()
    cases = {case.get("name"): case.find("failure") is not None for case in suites.iter("testcase")}
    assert [name for name in cases if cases[name]] == ["<b>&</b> | `x` ]]>"]
    assert "plain in scenario 1: ap" in cases and (suites.get("tests"), suites.get("failures")) == ("6", "1")
    markdown = (tmp_path / "a.md").read_text()
    assert "the check failed" in markdown and r"&lt;b&gt;&amp;&lt;/b&gt; \| \`x\`" in markdown


@pytest.mark.parametrize("flags, complaint", [
    (["--tolerance", "0.1"], "needs --baseline"), (["--baseline", "absent"], "does not exist"),
    (["--baseline", ".", "--tolerance", "0"], "above 0"),
    (["--baseline", ".", "--tolerance", "brier=1"], "auc, ap"),
    (["--recompute", "other"], '"plain"'), (["--check", "--shard", "1/2"], "whole run"),
    (["--baseline", ".", "--out", "."], "its own --baseline")])
def test_bad_flags_are_refused_before_any_fit(tvnet, tmp_path, flags, complaint):
    (tmp_path / "study.toml").write_text(STUDY)
    assert complaint in tvnet("run", "study.toml", *flags, cwd=tmp_path, status=2).stderr
    assert os.listdir(tmp_path) == ["study.toml"]


def test_the_workflow_runs_and_checks_the_study(tvnet, program, good, tmp_path):
    (tmp_path / "my study.toml").write_text(STUDY)
    tvnet("init", "my study.toml", "--workflow", cwd=tmp_path)
    assert (tmp_path / "my study.toml").read_text() == STUDY
    workflow = yaml.safe_load((tmp_path / ".github/workflows/tvnet.yml").read_text())
    steps = workflow["jobs"]["study"]["steps"]
    [script] = [step["run"] for step in steps if step.get("name") == "Run and check"]
    (tmp_path / ".tvnet").mkdir()
    (tmp_path / ".tvnet/tvnet").symlink_to(program)
    shutil.copytree(good, tmp_path / "baseline")
    subprocess.run(["/bin/bash", "-ec", script], cwd=tmp_path, env=NO_FIGURES | workflow["env"], check=True)
    assert "3 unchanged" in (tmp_path / "check.md").read_text()
