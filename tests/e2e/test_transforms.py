"""Transforms, covariates and the choice of genes in tvnet fit, against NumPy and SciPy."""
import json
import sys

import anndata
import numpy as np
import pandas as pd
import pytest
from scipy import stats

GENES = [f"G{i}" for i in range(5)]


def make_cells():
    """Cells are not in the order of time. All genes follow a batch, a score and pseudotime."""
    rng = np.random.default_rng(1)
    cells = pd.DataFrame({"time": rng.integers(0, 3, 150), "batch": rng.choice(["a", "b", "None"], 150),
                          "score": rng.normal(size=150).round(3), "pseudotime": rng.uniform(size=150)},
                         index=pd.Index([f"c{i}" for i in range(150)], name="cell"))
    shared = 2 * (cells.batch == "a") + cells.score + 9 * cells.pseudotime
    genes = pd.DataFrame(rng.normal(size=(150, 5)), index=cells.index, columns=GENES).add(shared, axis=0)
    return cells, genes.round(3)


@pytest.fixture
def fit(tvnet, tmp_path):
    """Correlations within each time show the values that every method is given."""
    def run(data, *flags, time="time", status=0):
        return tvnet("fit", data, "--time", time, "--kind", "correlation", "--per-time", "--rows", "all",
                     "--threads", 1, "--out", "out", "--overwrite", *flags, cwd=tmp_path, status=status)
    cells, genes = make_cells()
    cells.iloc[::-1].to_csv(tmp_path / "cells.csv")
    genes.to_csv(tmp_path / "genes.csv")
    return run


def coefficients(folder):
    return pd.read_csv(folder / "out" / "coefficients.csv")


def settings(folder):
    return json.loads((folder / "out" / "manifest.json").read_text())["settings"]


def assert_correlations(folder, genes, groups, prepare, tolerance=1e-4):
    rows = coefficients(folder)
    assert len(rows) == 20 * groups.nunique()
    for time, group in genes.groupby(groups):
        expected = prepare(group).corr()
        for row in rows[rows.time == time].itertuples():
            assert row.median == pytest.approx(expected.loc[row.target, row.predictor], abs=tolerance)


def residuals(group, design):
    x = np.c_[np.ones(len(group)), design.loc[group.index]].astype(float)
    return group - x @ np.linalg.lstsq(x, group, rcond=None)[0]


@pytest.mark.parametrize("source", ["table", "columns", "rows", "obs", "both"])
def test_covariates_from_any_source_give_partial_correlations(fit, tmp_path, source):
    cells, genes = make_cells()
    whole = pd.concat([cells.drop(columns="pseudotime"), genes], axis=1)
    whole.to_csv(tmp_path / "columns.csv")
    whole.T.to_csv(tmp_path / "rows.csv", index_label="gene")
    var = pd.DataFrame(index=GENES)
    anndata.AnnData(genes.to_numpy(np.float32), obs=cells, var=var).write(tmp_path / "x.h5ad")
    whole.drop(columns=["time", "batch"]).to_csv(tmp_path / "scored.csv")
    cells.drop(columns="score").to_csv(tmp_path / "unscored.csv")
    data = {"table": ["genes.csv", "--cells", "cells.csv"], "columns": ["columns.csv"], "rows": ["rows.csv"],
            "obs": ["x.h5ad"], "both": ["scored.csv", "--cells", "unscored.csv"]}[source]
    assert 'the levels of "batch"' in fit(*data, "--covariates", "batch,score").stderr
    design = pd.get_dummies(cells[["batch", "score"]])
    assert_correlations(tmp_path, genes, cells.time, lambda group: residuals(group, design))
    assert settings(tmp_path)["covariates"] == ["batch", "score"]


def test_ranks_are_normal_scores_within_each_time(fit, tmp_path):
    cells, genes = make_cells()
    genes = np.exp(genes + np.random.default_rng(2).uniform(size=genes.shape) / 1e2)
    genes.to_csv(tmp_path / "genes.csv")
    printed = fit("genes.csv", "--cells", "cells.csv", "--transform", "auto").stderr
    assert "Transform: ranks" in printed and "--log1p" not in printed
    assert settings(tmp_path)["transform"] == "ranks"

    def scores(column):
        rank, n = stats.rankdata(column), len(column)
        return n * (stats.norm.pdf(stats.norm.ppf((rank - 1) / n)) - stats.norm.pdf(stats.norm.ppf(rank / n)))
    assert_correlations(tmp_path, genes, cells.time, lambda group: group.apply(scores))


@pytest.mark.parametrize("flags, taken_out", [([], []), (["--detrend"], ["pseudotime"]),
                                              (["--covariates", "score"], ["score", "pseudotime"]),
                                              (["--covariates", "score", "--no-detrend"], ["score"])])
def test_the_trend_within_a_bin_is_taken_out_where_that_is_asked_or_implied(fit, tmp_path, flags, taken_out):
    cells, genes = make_cells()
    fit("genes.csv", "--cells", "cells.csv", "--bins", 3, *flags, time="pseudotime")
    bins = pd.qcut(cells.pseudotime, 3, labels=False) + 1
    assert_correlations(tmp_path, genes, bins, lambda group: residuals(group, cells[taken_out]))
    assert settings(tmp_path).get("detrend", False) == ("pseudotime" in taken_out)


def test_a_missing_covariate_is_refused_or_drops_its_cell(fit, tmp_path):
    cells, genes = make_cells()
    cells.loc["c7", "score"] = np.nan
    cells.to_csv(tmp_path / "cells.csv")
    data = ["genes.csv", "--cells", "cells.csv", "--covariates", "score"]
    assert '"score" is missing in 1 cell ("c7")' in fit(*data, status=2).stderr
    fit(*data, "--missing", "drop-cells")
    assert_correlations(tmp_path, genes.drop("c7"), cells.time,
                        lambda group: residuals(group, cells[["score"]]))


@pytest.mark.parametrize("flags, message", [
    (["--covariates", "bach"], '"batch"'), (["--covariates", "score,score"], "twice"),
    (["--covariates", "time"], "names the time"), (["--covariates", "cell"], "nothing to fit"),
    (["--detrend"], "needs --bins"), (["--transform", "counts"], "negative"),
    (["--variable-genes", 1], "from 2 to"), (["--genes", "absent.txt"], "is no file"),
    (["--genes", "G0,other"], "needs two"), (["--genes-column", "use"], "table of genes"),
    (["--genes", "G0,G1", "--targets", "G2"], "not among the chosen")])
def test_mistakes_are_named(fit, flags, message):
    assert message in fit("genes.csv", "--cells", "cells.csv", *flags, status=2).stderr


def test_chosen_genes_keep_the_depth_of_all_and_the_same_scores(fit, tmp_path):
    rng = np.random.default_rng(3)
    rates = np.exp(rng.normal(0, 0.7, (300, 1))) * np.full(60, 3.0)
    rates[:, [4, 20, 41]] *= rng.gamma(0.7, 1 / 0.7, (300, 3))
    var = pd.DataFrame({"use": np.isin(range(60), [4, 20, 41])}, index=[f"G{i}" for i in range(60)])
    obs = pd.DataFrame({"time": np.repeat([1, 2], 150)}, index=[f"c{i}" for i in range(300)])
    anndata.AnnData(rng.poisson(rates).astype(np.float32), obs=obs, var=var).write(tmp_path / "x.h5ad")
    (tmp_path / "list.txt").write_text("gene\nG41\nG4\nG20\n")
    fit("x.h5ad", "--transform", "auto", "--screen", "none")
    rows = coefficients(tmp_path)
    expected = rows[rows.target.isin(var.index[var.use]) & rows.predictor.isin(var.index[var.use])]["median"]
    assert len(expected) == 12 and expected.abs().max() < 4 / np.sqrt(150)
    for flags in [["--genes", "G4,G41,G20"], ["--genes", "list.txt"], ["--genes-column", "use"],
                  ["--variable-genes", 3], ["--variable-genes", 3, "--normalize", "--log1p"]]:
        assert "judged by 60 genes" in fit("x.h5ad", "--transform", "auto", *flags).stderr
        tolerance = 0.03 if "--log1p" in flags else 1e-4
        found = coefficients(tmp_path)["median"].to_numpy()
        assert found == pytest.approx(expected.to_numpy(), abs=tolerance)


def test_results_of_other_settings_are_not_resumed(tvnet, fit, tmp_path):
    command = ["fit", "genes.csv", "--cells", "cells.csv", "--time", "time", "--kind", "correlation",
               "--out", "a"]
    tvnet(*command, cwd=tmp_path)
    assert "differ" not in tvnet(*command, "--transform", "none", cwd=tmp_path).stderr
    for flags in [["--transform", "ranks"], ["--covariates", "score"], ["--variable-genes", 4]]:
        assert "differ" in tvnet(*command, *flags, cwd=tmp_path).stderr
        tvnet(*command, cwd=tmp_path)


def test_an_outside_method_is_given_what_a_built_in_one_is(tvnet, tmp_path):
    (tmp_path / "plain.py").write_text("""import numpy as np
names = open("data.csv").readline().strip().split(",")[2:]
r = np.corrcoef(np.loadtxt("data.csv", delimiter=",", skiprows=1, usecols=range(2, 2 + len(names))).T)
rows = [f"{a},{b},{abs(r[i, j]):.6f}" for i, a in enumerate(names) for j, b in enumerate(names) if i != j]
open("scores.csv", "w").write("\\n".join(["target,predictor,score", *rows]))
""")
    both = 'transform = ["none", "auto"], covariates = ["batch"]'
    (tmp_path / "study.toml").write_text(f"""
        data = {{ generator = "rewiring", counts = true, zero_share = 0.5, batches = 2 }}
        method = [{{ name = "inside", kind = "correlation", {both} }},
                  {{ name = "out", kind = "command", command = ["{sys.executable}", "plain.py"], {both} }}]
    """)
    tvnet("run", "study.toml", "--repetitions", 1, "--out", "out", cwd=tmp_path)
    summary = pd.read_csv(tmp_path / "out" / "summary.csv")
    ap = summary.pivot(index="transform", columns="method", values="ap")
    assert ap.out.to_numpy() == pytest.approx(ap.inside.to_numpy(), abs=1e-3)
    assert abs(ap.inside["auto"] - ap.inside["none"]) > 0.01


def test_covariates_come_from_a_sample_sheet_and_from_each_sample(fit, tmp_path):
    cells, genes = make_cells()
    (tmp_path / "samples").mkdir()
    sheet = []
    for (time, batch), part in cells.groupby(["time", "batch"]):
        sheet.append({"sample": f"{batch}{time}", "time": time, "batch": batch})
        anndata.AnnData(genes.loc[part.index].to_numpy(np.float32), obs=part[["score"]],
                        var=pd.DataFrame(index=GENES)).write(tmp_path / "samples" / f"{batch}{time}.h5ad")
    pd.DataFrame(sheet).to_csv(tmp_path / "sheet.csv", index=False)
    fit("samples", "--samples", "sheet.csv", "--covariates", "batch,score")
    design = pd.get_dummies(cells[["batch", "score"]])
    assert_correlations(tmp_path, genes, cells.time, lambda group: residuals(group, design))
