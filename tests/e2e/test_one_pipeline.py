"""A study, `fit` and the library run the same estimator on the same data."""
import io
import json
import subprocess

import pandas as pd
import pytest
from sklearn.metrics import average_precision_score

DATA = """
repetitions = 1
[data]
generator = "rewiring"
nodes = 14
persistent_edges = 8
switching_edges = 10
time_points = 4
samples_per_time = 40
"""
SWEEPS = {"burn_in": 200, "draws": 4000}
# A study has random streams of its own. Over 20 seeds of `fit`, average precision had a standard deviation
# of at most 0.002 with the sampler, and the tuned lambda one of 1%.
CASES = {
    "screened": ({"screen": 5, "screen_score": "within-group", **SWEEPS}, 0.015),
    "self-tuned": ({"screen": 6, "lambda": "auto", "k": "auto", **SWEEPS}, 0.015),
    "kernel lasso": ({"kind": "kernel-lasso", "screen": 5, "penalty": 0.05, "bandwidth": 1}, 1e-9),
    "graphical lasso": ({"kind": "graphical-lasso", "screen": "auto", "penalty": 0.05, "smoothing": 2}, 1e-9),
    "partial correlation": ({"kind": "partial-correlation", "screen": 5}, 1e-9),
    "correlation": ({"kind": "correlation", "screen": "auto"}, 1e-9),
}


def study_text(options):
    keys = "".join(f"{key} = {json.dumps(value)}\n" for key, value in options.items())
    return DATA + '[[method]]\nname = "m"\n' + keys


def average_precision(weights, truth):
    nodes = [f"node_{i}" for i in range(1, 15)]
    triples = [(a, b, t) for a in nodes for b in nodes if a != b for t in range(1, 5)]
    edges = set(zip(truth.gene1, truth.gene2, truth.time)) | set(zip(truth.gene2, truth.gene1, truth.time))
    scores = weights.set_index(["target", "predictor", "time"])["median"].abs().to_dict()
    return average_precision_score([triple in edges for triple in triples],
                                   [scores.get(triple, 0) for triple in triples])


@pytest.mark.parametrize("case", CASES)
def test_a_study_a_fit_and_the_library_agree(tvnet, program, tmp_path, case):
    options, tolerance = CASES[case]
    (tmp_path / "study.toml").write_text(study_text(options))
    tvnet("run", "study.toml", "--out", "study", cwd=tmp_path)
    tvnet("simulate", "study.toml", "--out", "data", cwd=tmp_path)
    flags = [part for key, value in options.items() for part in ("--" + key.replace("_", "-"), value)]
    tvnet("fit", "data/data.csv", "--time", "time", "--out", "fit", *flags, cwd=tmp_path)
    arguments = [str(part) for pair in options.items() for part in pair]
    library = subprocess.run([program.parent / "tests" / "library_fit", *arguments], capture_output=True,
                             input=(tmp_path / "data" / "data.csv").read_text(), text=True, check=True)

    fitted = pd.read_csv(tmp_path / "fit" / "coefficients.csv")[["target", "predictor", "time", "median"]]
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(library.stdout)), fitted, check_exact=True)
    study = pd.read_csv(tmp_path / "study" / "summary.csv").iloc[0]
    truth = pd.read_csv(tmp_path / "data" / "truth.csv")
    assert average_precision(fitted, truth) == pytest.approx(study.ap, abs=tolerance)
    if case == "self-tuned":
        chosen = json.loads((tmp_path / "fit" / "manifest.json").read_text())["chosen"]
        assert chosen["lambda"] == pytest.approx(study.chosen_lambda, rel=0.07)


def test_shards_of_a_self_tuned_fit_give_the_whole_fit(tvnet, tmp_path):
    (tmp_path / "study.toml").write_text(DATA)
    tvnet("simulate", "study.toml", "--out", "data", cwd=tmp_path)
    fit = ["fit", "data/data.csv", "--time", "time", "--kind", "lasso"]
    assert "Chosen from the data: penalty" in tvnet(*fit, "--out", "whole", cwd=tmp_path).stdout
    for shard in (1, 2):
        tvnet(*fit, "--shard", f"{shard}/2", "--out", f"part{shard}", cwd=tmp_path)
    tvnet("merge", "part1", "part2", "--out", "merged", cwd=tmp_path)
    merged, whole = ((tmp_path / folder / "coefficients.csv").read_bytes() for folder in ("merged", "whole"))
    assert merged == whole
    assert "lambda" in tvnet(*fit, "--lambda", 3, "--out", "refused", status=2, cwd=tmp_path).stderr


def test_a_study_of_5000_nodes_needs_screening_and_then_finds_edges(tvnet, tmp_path):
    text = """
        repetitions = 1
        [data]
        generator = "rewiring"
        nodes = 5000
        persistent_edges = 2000
        switching_edges = 0
        [[method]]
        name = "m"
        kind = "correlation"
        symmetrize = "mean"
        """
    (tmp_path / "study.toml").write_text(text.replace('kind = "correlation"', 'lambda = "auto"'))
    assert "screen" in tvnet("run", "study.toml", status=2, cwd=tmp_path).stderr
    (tmp_path / "study.toml").write_text(text + "screen = 5")
    tvnet("run", "study.toml", "--out", "out", cwd=tmp_path)
    assert pd.read_csv(tmp_path / "out" / "summary.csv").ap[0] > 0.5
