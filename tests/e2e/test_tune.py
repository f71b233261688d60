"""tvnet tune, on data drawn from the prior with numpy."""
import json

import numpy as np
import pandas as pd
import pytest

TARGETS, REGULATORS, TIMES, PER_TIME = 24, 16, 8, 50


def write_data_from_the_prior(folder, lambda_, k):
    """Returns the flags that make each target's regression the one that it was drawn from."""
    rng = np.random.default_rng(1)
    shape = (TARGETS, REGULATORS)
    rho = np.log1p(rng.uniform(size=shape) * np.expm1(k)) / k
    paths = [rng.normal(size=shape)]
    while len(paths) < TIMES:
        paths.append(rho * paths[-1] + np.sqrt(1 - rho**2) * rng.normal(size=shape))
    b = np.array(paths) * np.sqrt(rng.gamma((TIMES + 1) / 2, 2 / lambda_**2, size=shape))
    time = np.repeat(range(TIMES), PER_TIME)
    x = 10 * rng.normal(size=(len(time), REGULATORS))
    y = np.einsum("cij,cj->ci", b[time], x) + rng.normal(size=(len(time), TARGETS))
    regulators, targets = [f"x{j}" for j in range(REGULATORS)], [f"y{i}" for i in range(TARGETS)]
    cells = pd.DataFrame(np.c_[x, y], columns=regulators + targets, index=[f"c{i}" for i in range(len(time))])
    cells.assign(time=time).to_csv(folder / "data.csv", index_label="cell", float_format="%.4f")
    (folder / "regulators.txt").write_text("\n".join(regulators))
    return [folder / "data.csv", "--time", "time", "--no-standardize", "--targets", ",".join(targets),
            "--regulators", folder / "regulators.txt"]


@pytest.mark.parametrize("lambda_, k", [(6, 8), (40, 3)])
def test_tune_recovers_lambda_and_k(tvnet, tmp_path, lambda_, k):
    flags = write_data_from_the_prior(tmp_path, lambda_, k)
    result = tvnet("tune", *flags, "--iterations", 100, "--out", tmp_path / "out")
    found = pd.read_csv(tmp_path / "out" / "tuning.csv").iloc[0]
    # Three standard errors from 384 paths. Were scales and rhos seen, those would be 1.2% of lambda and about
    # 6% of k; the paths tell about a quarter as much.
    assert found["lambda"] == pytest.approx(lambda_, rel=0.07)
    assert found["k"] == pytest.approx(k, rel=0.35)
    assert result.stdout.split()[::2] == ["--lambda", "--k"]
    assert [float(word) for word in result.stdout.split()[1::2]] == pytest.approx(list(found), rel=1e-3)
    assert "not settled" not in result.stderr
    assert len(pd.read_csv(tmp_path / "out" / "trace.csv")) == 100
    assert (tmp_path / "out" / "figures" / "grid.svg").stat().st_size > 0


def test_tune_is_the_same_on_any_threads_and_keeps_what_it_is_not_to_tune(tvnet, tmp_path):
    flags = write_data_from_the_prior(tmp_path, 6, 8) + ["--iterations", 4, "--only", "lambda", "--k", 2.5]
    one, two = [tvnet("tune", *flags, "--threads", threads) for threads in [1, 2]]
    assert one.stdout == two.stdout and one.stdout.endswith("--k 2.5\n")
    assert "lambda had not settled" in one.stderr


@pytest.mark.parametrize("flags", [["--prior", "lasso"], ["--only", "lambda"]])
def test_tune_does_not_warn_of_a_k_that_it_kept(tvnet, tmp_path, flags):
    flags = [*write_data_from_the_prior(tmp_path, 6, 8), *flags, "--k", 6000, "--iterations", 2]
    warnings = tvnet("tune", *flags).stderr
    assert "lambda had not settled" in warnings
    assert "upper limit" not in warnings and "k had not settled" not in warnings


def test_tune_samples_targets_and_spares_other_files(tvnet, tmp_path):
    flags = write_data_from_the_prior(tmp_path, 6, 8)[:3] + ["--sample", 3, "--iterations", 4]
    assert "--overwrite" in tvnet("tune", *flags, "--out", tmp_path, status=2).stderr
    assert '"lambda", "k"' in tvnet("tune", *flags, "--only", "rho", status=2).stderr
    assert "nothing to tune" in tvnet("tune", *flags, "--only", "k", "--prior", "lasso", status=2).stderr
    assert "k stays as given" in tvnet("tune", *flags, "--rho", 0.5).stderr
    assert "3 genes were picked at random" in tvnet("tune", *flags, "--out", tmp_path / "out").stderr
    assert len(json.loads((tmp_path / "out" / "manifest.json").read_text())["targets"]) == 3
