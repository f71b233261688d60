"""tvnet fit, against pandas, exact posteriors and fresh runs of itself."""
import json
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

TIMES = [0, 1, 2, 6]
SHORT = ["--burn-in", 50, "--draws", 200]
TABLES = ["coefficients.csv", "parameters.csv"]


def make_cells(genes=16, per_time=60):
    """G0 follows G1 throughout, and G2 at the last two times only."""
    rng = np.random.default_rng(1)
    time = np.repeat(TIMES, per_time)
    x = rng.normal(size=(len(time), genes))
    x[:, 0] = 0.8 * x[:, 1] - 0.8 * x[:, 2] * (time >= 2) + 0.4 * x[:, 0]
    cells = pd.DataFrame(x.round(3), columns=[f"G{i}" for i in range(genes)],
                         index=pd.Index([f"c{i}" for i in range(len(time))], name="cell"))
    cells.insert(0, "time", time)
    return cells


@pytest.fixture
def fit(tvnet, tmp_path):
    """Fits data.csv, which starts as make_cells(), into the named folder."""
    make_cells().to_csv(tmp_path / "data.csv")

    def run(out, *flags, sweeps=SHORT, status=0):
        return tvnet("fit", "data.csv", "--time", "time", "--out", out, *sweeps, *flags, cwd=tmp_path,
                     status=status)
    return run


def table(folder, name="coefficients.csv"):
    return pd.read_csv(folder / name)


def manifest(folder):
    return json.loads((folder / "manifest.json").read_text())


def computed(folder):
    return sum(run["results"] for run in manifest(folder)["runs"])


def assert_same_tables(a, b, names=TABLES):
    for name in names:
        assert (a / name).read_bytes() == (b / name).read_bytes(), name


def test_a_default_fit_finds_the_edge_that_switches_on_and_does_not_warn(fit, tmp_path):
    result = fit("out", "--targets", "G0,G5", sweeps=[])
    assert "not converged" not in result.stderr
    rows = table(tmp_path / "out")
    assert ",".join(rows.columns) == "target,predictor,time,median,mean,sd,q05,q95,ess,rhat,geweke_p,heidel_p"
    assert len(rows) == 2 * 15 * 4 and rows.notna().all().all()
    paths = rows[rows.target == "G0"].pivot(index="predictor", columns="time", values="median")
    assert (paths.loc["G1"] > 0.5).all()
    assert (paths.loc["G2", [2, 6]] < -0.4).all() and (paths.loc["G2", [0, 1]].abs() < 0.15).all()
    assert paths.drop(["G1", "G2"]).abs().max().max() < 0.15
    parameters = table(tmp_path / "out", "parameters.csv")
    assert ",".join(parameters.columns) == "target,parameter,predictor,median,mean,sd"
    assert parameters.parameter.value_counts().to_dict() == {"rho": 30, "a": 2, "tau": 2}
    settings = manifest(tmp_path / "out")["settings"]
    assert [settings[key] for key in ["lambda", "k", "burn_in", "draws", "chains"]] == [20, 1, 1000, 10000, 1]
    assert "G0" in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.parametrize("standardize", [True, False])
def test_a_flat_prior_gives_least_squares_in_each_group(fit, tmp_path, standardize):
    cells = make_cells(genes=3)
    cells["G0"] = 3 * cells.G0 + cells.time / 6
    cells.to_csv(tmp_path / "data.csv")
    fit("out", "--targets", "G0", "--lambda", 0.01, "--rho", 0, "--group-intercepts",
        *([] if standardize else ["--no-standardize"]), sweeps=["--draws", 4000])
    genes = cells.drop(columns="time")
    if standardize:
        genes = (genes - genes.mean()) / genes.std()
    rows, parameters = table(tmp_path / "out"), table(tmp_path / "out", "parameters.csv")
    assert set(parameters.parameter) == {"a", "tau"}
    for time, group in genes.groupby(cells.time):
        expected = np.linalg.lstsq(np.c_[group.G1, group.G2, np.ones(len(group))], group.G0, rcond=None)[0]
        found = rows[rows.time == time]
        assert (abs(found["mean"] - expected[:2]) < 0.15 * found.sd).all()
        intercept = parameters[parameters.time == time].iloc[0]
        assert abs(intercept["mean"] - expected[2]) < 0.3 * intercept.sd


def test_screening_keeps_what_pandas_ranks_highest(fit, tmp_path):
    cells = make_cells(genes=80)
    cells.to_csv(tmp_path / "data.csv")
    genes = cells.drop(columns="time")
    pooled = genes.corrwith(genes.G0).abs().drop("G0")
    within = sum(group.corrwith(group.G0) ** 2 for _, group in genes.groupby(cells.time)).drop("G0")
    (tmp_path / "regulators.txt").write_text("G0\nG2\nG7\nG9\nabsent\n")
    for flags, expected in [([], pooled.nlargest(round(240 / np.log(240)))),
                            (["--screen", 5, "--screen-score", "within-group"], within.nlargest(5)),
                            (["--screen", 2, "--regulators", "regulators.txt"],
                             pooled[["G2", "G7", "G9"]].nlargest(2))]:
        fit("out", "--targets", "G0", *flags)
        assert set(table(tmp_path / "out").predictor) == set(expected.index)


def test_a_target_that_is_its_only_regulator_has_no_coefficients(fit, tmp_path):
    (tmp_path / "regulators.txt").write_text("G1\n")
    fit("out", "--targets", "G0,G1", "--regulators", "regulators.txt", "--stability", "--add-neighbours")
    assert set(table(tmp_path / "out").target) == {"G0"}
    assert set(table(tmp_path / "out", "parameters.csv").target) == {"G0", "G1"}


def test_every_format_and_orientation_gives_the_same_bytes(fit, tvnet, tmp_path):
    import anndata
    import scipy.io
    import scipy.sparse
    cells = make_cells().clip(lower=0)
    cells.to_csv(tmp_path / "data.csv")
    flags = ["--targets", "G0,G3", "--screen", 6, "--stability"]
    fit("clean", *flags)
    genes = cells.drop(columns="time")
    cells[["time"]].iloc[::-1].to_csv(tmp_path / "cells.csv")
    genes.T.to_csv(tmp_path / "rows.tsv.gz", sep="\t")
    values = genes.to_numpy("float32")
    for name, x in [("dense", values), ("csr", scipy.sparse.csr_matrix(values)),
                    ("csc", scipy.sparse.csc_matrix(values))]:
        anndata.AnnData(x, obs=cells[["time"]], var=pd.DataFrame(index=genes.columns)).write(
            tmp_path / f"{name}.h5ad")
    (tmp_path / "tenx").mkdir()
    scipy.io.mmwrite(tmp_path / "tenx" / "matrix.mtx", scipy.sparse.coo_matrix(genes.to_numpy().T))
    (tmp_path / "tenx" / "genes.tsv").write_text("".join(f"id{gene}\t{gene}\n" for gene in genes))
    (tmp_path / "tenx" / "barcodes.tsv").write_text("".join(f"{cell}\n" for cell in genes.index))
    for data, *more in [("rows.tsv.gz", "--cells", "cells.csv"), ("tenx", "--cells", "cells.csv"),
                        ("dense.h5ad",), ("csr.h5ad",), ("csc.h5ad",)]:
        tvnet("fit", data, *more, "--time", "time", *SHORT, *flags, "--out", f"from-{data}", cwd=tmp_path)
        assert_same_tables(tmp_path / "clean", tmp_path / f"from-{data}")


def test_an_extended_fit_computes_only_what_is_new_and_equals_a_fresh_one(fit, tmp_path):
    grown, fresh = tmp_path / "grown", tmp_path / "fresh"
    fit("grown", "--targets", "G9,G0", "--threads", 1)
    fit("grown", "--targets", "G0,G4,G9", "--stability", "--threads", 1)
    assert computed(grown) == 3 + 3
    fit("fresh", "--targets", "G0,G4,G9", "--stability", "--threads", 2)
    assert_same_tables(grown, fresh, TABLES + ["stability.csv"])
    fit("grown", "--rows", "strongest")
    assert computed(grown) == 16 + 3 and not (grown / "stability.csv").exists()
    fit("compact", "--rows", "strongest")
    assert_same_tables(grown, tmp_path / "compact")


def test_each_setting_and_the_data_key_the_results(fit, tmp_path):
    (tmp_path / "regulators.txt").write_text("G1\nG2\n")
    changes = [[], ["--seed", 2], ["--lambda", 5], ["--k", 9], ["--rho", 0.5], ["--screen", 3],
               ["--screen", 3, "--screen-score", "within-group"], ["--regulators", "regulators.txt"],
               ["--chains", 2], ["--no-standardize"], ["--uneven-time"], ["--group-intercepts"],
               ["--prior", "laplace-neg", "--neg-shape", 2], ["--prior", "laplace-neg", "--neg-scale", 2]]
    changes += [["--prior", prior] for prior in ["laplace", "copula", "lasso", "horseshoe", "laplace-neg"]]
    for count, flags in enumerate(changes, 1):
        fit("out", "--targets", "G0", *flags)
        assert computed(tmp_path / "out") == count, flags
        rows = table(tmp_path / "out")
        assert (rows[rows.predictor == "G1"]["median"] > 0.3).all(), flags
    cells = make_cells()
    cells.loc["c7", "G1"] += 1
    cells.to_csv(tmp_path / "data.csv")
    fit("out", "--targets", "G0")
    fit("fresh", "--targets", "G0")
    assert_same_tables(tmp_path / "out", tmp_path / "fresh")


def test_merged_shards_equal_one_run_with_neighbours_and_stability(fit, tvnet, tmp_path):
    flags = ["--targets", "G0,G3,G8,G11", "--add-neighbours", "--stability"]
    fit("whole", *flags)
    for shard in [1, 2, 3]:
        assert f"shard {shard}/3" in fit(f"part{shard}", *flags, "--shard", f"{shard}/3").stdout
    assert manifest(tmp_path / "part1")["partial"]
    tvnet("merge", "part1", "part2", "part3", "--out", "merged", cwd=tmp_path)
    assert not manifest(tmp_path / "merged")["partial"]
    assert_same_tables(tmp_path / "whole", tmp_path / "merged", TABLES + ["stability.csv"])


def test_neighbours_are_the_predictors_above_the_threshold(fit, tmp_path):
    fit("out", "--targets", "G0", "--add-neighbours", "--threshold", 0.2)
    assert table(tmp_path / "out").groupby("target").size().to_dict() == {"G0": 60, "G1": 40, "G2": 40}


def test_many_targets_list_the_strongest_rows_and_say_so(fit, tmp_path):
    make_cells(genes=101).to_csv(tmp_path / "data.csv")
    assert "only the 10 predictors" in fit("many", "--screen", 14).stdout
    fit("one", "--screen", 14, "--targets", "G0")
    many, one = table(tmp_path / "many"), table(tmp_path / "one")
    assert len(many) == 101 * 10 * 4
    peaks = one.loc[one["median"].abs().groupby(one.predictor).idxmax()]
    peaks = peaks.loc[peaks["median"].abs().nlargest(10).index].sort_index()
    pd.testing.assert_frame_equal(many[many.target == "G0"].dropna().reset_index(drop=True),
                                  peaks.reset_index(drop=True))


def test_stability_agrees_with_the_medians_in_the_table(fit, tmp_path):
    assert "Stability" in fit("out", "--targets", "G0", "--stability").stdout
    rows, found = table(tmp_path / "out"), table(tmp_path / "out", "stability.csv").iloc[0]
    edges = rows[rows["median"].abs() > 0.05]
    kept = edges.half_median * np.sign(edges["median"])
    assert [found.correlation, found.edges, found.same_sign, found.recovered] == pytest.approx(
        [rows["median"].corr(rows.half_median), len(edges), (kept > 0).mean(), (kept > 0.05).mean()])
    assert 0.9 < found.correlation < 0.9999


def test_short_chains_get_a_plain_warning(fit, tmp_path):
    for draws in [3, 40]:
        assert "have not converged for G0" in fit("out", "--targets", "G0", sweeps=["--draws", draws]).stderr
        assert manifest(tmp_path / "out")["convergence"]["unconverged_targets"] == ["G0"]
        assert "have not converged" in (tmp_path / "out" / "report.html").read_text()


def test_values_that_would_overflow_are_standardized_or_refused(fit, tmp_path):
    cells = make_cells()
    cells["G1"] *= 1e30
    cells.to_csv(tmp_path / "data.csv")
    assert '"G1"' in fit("out", "--targets", "G0", "--no-standardize", status=2).stderr
    fit("out", "--targets", "G0", "--screen", 1)
    assert (table(tmp_path / "out").set_index("predictor").loc["G1", "median"] > 0.4).all()


def test_a_lambda_table_shrinks_its_pair_in_both_directions(fit, tmp_path):
    fit("plain", "--targets", "G0,G1")
    (tmp_path / "equal.csv").write_text("regulator,target,lambda\nG1,G0,20\n")
    fit("equal", "--targets", "G0,G1", "--lambda-table", "equal.csv")
    assert_same_tables(tmp_path / "plain", tmp_path / "equal")
    (tmp_path / "large.csv").write_text("regulator,target,lambda\nG1,G0,5000\nother,G0,1\n")
    assert "1 of the 2 pairs" in fit("plain", "--targets", "G0,G1", "--lambda-table", "large.csv").stderr
    peaks = table(tmp_path / "plain").groupby(["target", "predictor"])["median"].agg(lambda m: m.abs().max())
    assert peaks["G0", "G1"] < 0.01 and peaks["G1", "G0"] < 0.01 and peaks["G0", "G2"] > 0.2
    for rows, message in [("G1,G0,-1", "line 2"), ("G1,G0,1\nG1,G0,2", "line 3"), ("g1,g0,1", "letter case")]:
        (tmp_path / "bad.csv").write_text(f"regulator,target,lambda\n{rows}\n")
        assert message in fit("bad", "--lambda-table", "bad.csv", status=2).stderr


def test_saved_draws_give_the_table_and_never_stand_beside_other_settings(fit, tmp_path):
    flags = ["--targets", "G0", "--screen", 3, "--chains", 2]
    fit("out", *flags)
    fit("out", *flags, "--save-draws")
    file = tmp_path / "out" / "draws" / "1_G0.csv"
    draws = pd.read_csv(file)
    assert draws.groupby(".chain")[".iteration"].max().to_dict() == {1: 200, 2: 200}
    for row in table(tmp_path / "out").itertuples():
        b = draws[f"b[{TIMES.index(row.time) + 1},{row.predictor}]"]
        assert [row.median, row.mean, row.sd, row.q05, row.q95] == pytest.approx(
            [b.median(), b.mean(), b.std(), b.quantile(0.05), b.quantile(0.95)], abs=1e-6)
    for row in table(tmp_path / "out", "parameters.csv").itertuples():
        x = draws[f"rho[{row.predictor}]" if row.parameter == "rho" else row.parameter]
        assert [row.median, row.mean, row.sd] == pytest.approx([x.median(), x.mean(), x.std()], abs=1e-5)
    fit("out", *flags, "--seed", 2)
    assert not file.exists()
    fit("out", *flags)
    pd.testing.assert_frame_equal(pd.read_csv(file), draws)


def test_r_reads_saved_draws_and_finds_the_same_diagnostics(fit, tmp_path):
    probe = ["Rscript", "-e", "find.package('posterior')"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        pytest.skip("needs R's posterior package")
    fit("out", "--targets", "G0", "--screen", 2, "--chains", 2, "--save-draws")
    subprocess.run(["Rscript", "-e", """
        draws <- posterior::as_draws_df(read.csv("out/draws/1_G0.csv", check.names = FALSE))
        b <- posterior::as_draws_array(posterior::subset_draws(draws, "b"))
        write.csv(cbind(ess_bulk = apply(b, 3, posterior::ess_bulk), rhat = apply(b, 3, posterior::rhat)),
                  "r.csv")"""],
                   cwd=tmp_path, check=True)
    ours, theirs = table(tmp_path / "out"), table(tmp_path, "r.csv")
    assert list(ours.ess) == pytest.approx(list(theirs.ess_bulk), rel=1e-6)
    # Printing can part the two draws that are equally far from the median.
    assert list(ours.rhat) == pytest.approx(list(theirs.rhat), abs=1e-3)


def test_awkward_gene_names_stay_text(fit, tmp_path):
    names = ["<b>x</b>", "=1+1", 'a,"b"', "`id`", "../up"]
    cells = make_cells(genes=5)
    cells.columns = ["time"] + names
    cells.to_csv(tmp_path / "data.csv")
    pd.Series(names, name="gene").to_csv(tmp_path / "targets.csv", index=False)
    fit("out", "--targets-file", "targets.csv", "--save-draws", "--stability")
    out = tmp_path / "out"
    guarded = {"'=1+1" if name == "=1+1" else name for name in names}
    for name in TABLES + ["stability.csv"]:
        assert set(table(out, name).target) == guarded
    assert set(table(out).predictor) == guarded
    assert manifest(out)["targets"] == names
    assert "<b>x</b>" not in (out / "report.html").read_text()
    files = sorted((out / "draws").glob("*.csv"))
    assert len(files) == 5
    assert {f"b[1,{name}]" for name in names[1:]} <= set(pd.read_csv(files[0]).columns)


@pytest.mark.parametrize("flags, message", [
    (["--targets", "g0"], "G0"), (["--screen", 0], "--screen is 0"), (["--screen-score", "x"], "pooled"),
    (["--prior", "normal"], "published"), (["--lambda", -1], "lambda"), (["--rho", 1.5], "rho"),
    (["--chains", 0], "chains"), (["--rows", "few"], "strongest"), (["--threshold", "nan"], "--threshold"),
    (["--shard", "4/3"], "4/3"), (["--draws", 9000000, "--chains", 8], "draws"),
    (["--regulators", "absent.txt"], "absent.txt")])
def test_bad_flags_are_refused_before_anything_is_written(fit, tmp_path, flags, message):
    assert message in fit("out", *flags, sweeps=[], status=2).stderr
    assert not (tmp_path / "out").exists()
