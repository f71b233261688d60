"""Selections, the partial AUC and Matthews' coefficient against scikit-learn, and a sampler's speed."""
import json
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import Lasso
from sklearn.metrics import f1_score, matthews_corrcoef, precision_score, roc_auc_score

FILES = '[data]\ngenerator = "files"\ndata = "data.csv"\ntruth = "truth.csv"\n'
SMALL = ('repetitions = 4\n[data]\ngenerator = "rewiring"\nnodes = 8\npersistent_edges = 4\n'
         'switching_edges = 2\ntime_points = 3\n')
LASSO = '[[method]]\nname = "lasso"\nkind = "lasso"\npenalty = 0.12\n'
NODES = 12
UPPER = np.triu_indices(NODES, 1)


@pytest.fixture
def run(tvnet, tmp_path):
    def study(text, status=0):
        (tmp_path / "study.toml").write_text(text)
        result = tvnet("run", tmp_path / "study.toml", "--out", tmp_path / "out", "--threads", 1,
                       status=status, env={"PATH": str(tmp_path)})
        return result.stdout + result.stderr
    return study


def summary(folder):
    return pd.read_csv(folder / "out/summary.csv", index_col="method")


def manifest(folder):
    return json.loads((folder / "out/manifest.json").read_text())


def write_chain(folder):
    """Standardised data of a weak chain, and its adjacency matrix."""
    x = np.random.default_rng(3).normal(size=(80, NODES))
    for j in range(1, NODES):
        x[:, j] += 0.25 * x[:, j - 1]
    pd.DataFrame(x).add_prefix("g").assign(time=1).to_csv(folder / "data.csv", index=False)
    (folder / "truth.csv").write_text("gene1,gene2\n" + "".join(f"g{j - 1},g{j}\n" for j in range(1, NODES)))
    return (x - x.mean(0)) / x.std(0, ddof=1), np.eye(NODES, k=1) + np.eye(NODES, k=-1)


def assert_calls(row, truth, called):
    assert 0 < row.called_pairs == called.sum()
    assert row.mcc == pytest.approx(matthews_corrcoef(truth, called))
    assert row.called_f1 == pytest.approx(f1_score(truth, called))
    assert row.false_share == pytest.approx(1 - precision_score(truth, called))


def test_the_lassos_calls_are_its_selection_and_the_partial_auc_is_scikit_learns(run, tmp_path):
    x, truth = write_chain(tmp_path)
    b = np.zeros((NODES, NODES))
    for j in range(NODES):
        others = np.arange(NODES) != j
        b[j, others] = abs(Lasso(0.12, tol=1e-10).fit(x[:, others], x[:, j]).coef_)
    methods = (LASSO + LASSO.replace('name = "lasso"', 'name = "both"') + 'symmetrize = "min"\n'
               + '[[method]]\nname = "glasso"\nkind = "graphical-lasso"\npenalty = 0.2\n'
               + 'time_penalty = "none"\n'
               + '[[method]]\nname = "dense"\nkind = "partial-correlation"\n')
    off = ~np.eye(NODES, dtype=bool)
    for rate in 0.1, 0.3:
        run(FILES + f'[evaluate]\nmetrics = "all"\nmax_fpr = {rate}\n' + methods)
        rows = summary(tmp_path)
        assert rows.partial_auc["lasso"] == pytest.approx(roc_auc_score(truth[off], b[off], max_fpr=rate))
    assert_calls(rows.loc["lasso"], truth[UPPER], np.maximum(b, b.T)[UPPER] > 0)
    assert_calls(rows.loc["both"], truth[UPPER], np.minimum(b, b.T)[UPPER] > 0)
    assert 0 < rows.called_pairs["glasso"] < len(UPPER[0]) / 2 and np.isnan(rows.called_pairs["dense"])
    assert "brier" not in rows and not (tmp_path / "out/reliability.csv").exists()


def test_an_outside_method_says_what_it_selects_whatever_its_scores(run, tmp_path):
    _, truth = write_chain(tmp_path)
    rng = np.random.default_rng(1)
    selected = rng.random((NODES, NODES)) < 0.1 + 0.3 * truth
    pairs = [(f"g{i}", f"g{j}", rng.random(), selected[i, j]) for i in range(NODES) for j in range(NODES)]
    pd.DataFrame(pairs, columns=["target", "predictor", "score", "selected"]).to_csv(tmp_path / "reply.csv")
    run(FILES + '[evaluate]\nmetrics = ["mcc", "called_f1", "false_share", "called_pairs"]\n'
        '[[method]]\nname = "m"\nkind = "command"\ncommand = ["/bin/cp", "reply.csv", "scores.csv"]\n')
    assert_calls(summary(tmp_path).loc["m"], truth[UPPER], (selected | selected.T)[UPPER])


def test_without_signal_the_new_measures_are_at_chance(run, tmp_path):
    run(SMALL.replace("repetitions = 4", "repetitions = 200") + "strength = 1e-6\n"
        '[evaluate]\nmetrics = ["mcc", "partial_auc"]\n' + LASSO)
    row = summary(tmp_path).loc["lasso"]
    assert abs(row.mcc) < 4 * row.mcc_mcse and abs(row.partial_auc - 0.5) < 4 * row.partial_auc_mcse


def test_only_the_fits_that_a_newer_measure_concerns_get_new_keys(run, tmp_path):
    ids = []
    for metric in "f1", "recall", "partial_auc":
        run(SMALL + f'[evaluate]\nmetrics = "{metric}"\n' + LASSO
            + '[[method]]\nname = "r"\nkind = "correlation"\n')
        ids.append([method["id"] for method in manifest(tmp_path)["settings"]["methods"]])
        ids[-1].append(list(summary(tmp_path).auc))
    assert [a == b for a, b in zip(ids[0], ids[1])] == [False, True, True]
    assert [a == b for a, b in zip(ids[0], ids[2])] == [False, False, True]


@pytest.mark.parametrize("name", ["auprc", "AUPR"])
def test_other_names_of_average_precision_are_pointed_to_it(run, name):
    for text in '[evaluate]\nmetrics = ["{}"]\n', '[[expect]]\nclaim = "c"\nmin = 0\nmetric = "{}"\n':
        assert 'did you mean "ap"?' in run(SMALL + LASSO + text.format(name), status=2)


def test_every_sampler_has_its_ess_per_cpu_second_and_a_wait_costs_no_cpu_time(run, tmp_path):
    (tmp_path / "wait.py").write_text("import time\ntime.sleep(0.3)\nwhile time.process_time() < 0.1: pass\n"
                                      "open('scores.csv', 'w').write('target,predictor,score\\n')\n")
    run(SMALL + '[evaluate]\ntargets = 4\n[sampler]\ndraws = 400\n'
        # So strong a prior leaves the data no say, and Gibbs' draws of a lasso are then nearly independent.
        '[[method]]\nname = "free"\nprior = "lasso"\nlambda = 5000\n'
        '[[method]]\nname = "switching"\nprior = "switching"\n'
        '[[method]]\nname = "exact"\nprior = "switching"\nedges = "marginal"\n' + LASSO
        + f'[[method]]\nname = "wait"\nkind = "command"\ncommand = ["{sys.executable}", "-S", "wait.py"]\n')
    times = {row["method"]: row for row in manifest(tmp_path)["timings"]}
    assert times["free"]["ess"] == pytest.approx(400, rel=0.2) and 10 < times["switching"]["ess"] < 500
    for row in times["free"], times["switching"]:
        assert 0 < row["ess_per_cpu_second_mcse"] < row["ess_per_cpu_second"]
        per_target = row["cpu_seconds_per_fit"] / 4
        assert row["ess_per_cpu_second"] == pytest.approx(row["ess"] / per_target, rel=0.6)
    assert "ess" not in times["exact"] and "ess" not in times["lasso"]
    assert 0.1 <= times["wait"]["cpu_seconds_per_fit"] < times["wait"]["seconds_per_fit"] - 0.2
    assert "ESS per CPU second" in (tmp_path / "out/tables/timings.md").read_text()
    assert not any("cpu" in file.read_text().lower() for file in (tmp_path / "out").glob("*.csv"))
