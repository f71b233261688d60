"""Baselines and outside methods in whole studies."""
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import average_precision_score, roc_auc_score

SMALL_NETWORK = """
[data]
generator = "rewiring"
nodes = 10
persistent_edges = 8
switching_edges = 2
"""


def run_study(tvnet, folder, text, repetitions, status=0):
    (folder / "study.toml").write_text(text)
    tvnet("run", folder / "study.toml", "--repetitions", repetitions, "--out", folder / "out", status=status)
    return pd.read_csv(folder / "out" / "summary.csv").set_index("method")


def test_plain_correlation_scores_what_an_independent_implementation_found(tvnet, tmp_path):
    summary = run_study(tvnet, tmp_path, """
        data = { noise_sd = [0.1, 0.2, 0.3] }
        evaluate = { targets = "per-type" }
        method = [{ name = "correlation", kind = "correlation" }]
    """, 200)
    assert list(summary.auc) == pytest.approx([0.930, 0.957, 0.996], abs=0.015)


def test_the_documented_outside_method_is_short_and_scores_as_in_scikit_learn(tvnet, root, tmp_path):
    guide = (root / "docs/reference/functions.md").read_text().split("## Commands")[1]
    script, experiment = re.findall(r"```\w+\n(.*?)```", guide, re.DOTALL)[:2]
    assert len((script + experiment).splitlines()) < 20
    (tmp_path / "partial.py").write_text(script)
    result = run_study(tvnet, tmp_path, experiment, 1).loc["partial-correlation"]

    tvnet("simulate", tmp_path / "study.toml", "--out", tmp_path / "data")
    subprocess.run([sys.executable, tmp_path / "partial.py"], cwd=tmp_path / "data", check=True)
    scores = pd.read_csv(tmp_path / "data" / "scores.csv").query("target != predictor")
    truth = pd.read_csv(tmp_path / "data" / "truth.csv").query("weight != 0")
    edges = {(frozenset((a, b)), t) for a, b, t in zip(truth.gene1, truth.gene2, truth.time)}
    pairs = map(frozenset, zip(scores.target, scores.predictor))
    labels = [(pair, t) in edges for pair in pairs for t in range(1, 9)]
    assert result.auc == pytest.approx(roc_auc_score(labels, np.repeat(scores.score, 8)), abs=1e-5)
    assert result.ap == pytest.approx(average_precision_score(labels, np.repeat(scores.score, 8)), abs=1e-3)


def test_the_shipped_outside_methods_find_a_small_network(tvnet, root, tmp_path):
    shutil.copytree(root / "experiments" / "configs" / "external", tmp_path, dirs_exist_ok=True)
    methods = (tmp_path / "example.toml").read_text().split("[[method]]", 2)[2].replace('"100"', '"20"')
    summary = run_study(tvnet, tmp_path, SMALL_NETWORK + "[[method]]" + methods, 1)
    assert summary.auc.gt(0.85).to_dict() == {"glmnet": True, "genie3": True}


def test_failures_of_a_command_are_counted_and_their_logs_kept(tvnet, tmp_path):
    summary = run_study(tvnet, tmp_path, """
        method = [
          { name = "crash", kind = "command", command = ["sh", "-c", "printf 'last %s' words >&2; exit 7"] },
          { name = "slow", kind = "command", command = ["sleep", "600"], timeout = 0.1 },
          { name = "malformed", kind = "command", command = ["cp", "data.csv", "scores.csv"] },
          { name = "sound", kind = "correlation" },
        ]
    """ + SMALL_NETWORK, 2, status=1)
    assert summary.failed.to_dict() == {"crash": 2, "slow": 2, "malformed": 2, "sound": 0}
    logs = [log.read_text() for log in (tmp_path / "out" / "logs").glob("*/log.txt")]
    for cause in "last words", "timed out", "malformed reply":
        assert sum(cause in log for log in logs) == 2


def test_results_of_two_versions_of_a_script_are_never_mixed(tvnet, tmp_path):
    script = tmp_path / "method.sh"
    study = SMALL_NETWORK + f'[[method]]\nname = "mine"\nkind = "command"\ncommand = ["{script}"]\n'
    script.write_text("#!/bin/sh\necho target,predictor,score > scores.csv\n")
    script.chmod(0o755)
    assert run_study(tvnet, tmp_path, study, 1).auc["mine"] == 0.5
    script.write_text(script.read_text() + "echo '# edited' >> \"$0\"\n")
    assert run_study(tvnet, tmp_path, study, 1, status=1).failed["mine"] == 1
    assert "changed during the run" in (tmp_path / "out" / "failures.csv").read_text()


def test_no_k_is_reported_as_chosen_where_there_is_no_rho(tvnet, tmp_path):
    method = '[[method]]\nname = "flat"\nrho = 0\nk = "auto"\ndraws = 20\n'
    assert run_study(tvnet, tmp_path, SMALL_NETWORK + method, 1).chosen_k.isna().all()
