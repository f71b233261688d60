"""Data that are read without fault but mean something else get a warning, and clean data get none."""
import json
import os

import anndata
import numpy as np
import pandas as pd
import pytest

from clean_data import clean_data, counts_of, log_normalised

LEAD = "Check the data. "
CELLS, GENES = 420, 48
DAYS = np.repeat([0, 3, 7], CELLS // 3)
NAMES = [f"g{gene}" for gene in range(GENES)]


def table(values, **columns):
    return pd.DataFrame(values, columns=NAMES).assign(**{"day": np.resize(DAYS, len(values)), **columns})


@pytest.fixture
def random():
    return np.random.default_rng(28)


@pytest.fixture
def normal(random):
    return random.normal(size=(CELLS, GENES))


@pytest.fixture
def counts(random, normal):
    return counts_of(random, normal, 0.5, 0.5)


@pytest.fixture
def doubts(tvnet, tmp_path):
    """The warnings of the checks on a table, an AnnData or a file."""
    def run(data, *flags, time="day"):
        if isinstance(data, pd.DataFrame):
            data.rename_axis("cell").to_csv(data := tmp_path / "data.csv")
        elif isinstance(data, anndata.AnnData):
            data.write_h5ad(data := tmp_path / "data.h5ad")
        said = tvnet("fit", data, "--time", time, "--dry-run", "--threads", 1, "--variable-genes", 2,
                     "--draws", 10, "--burn-in", 10, *flags).stderr
        return [line.split(LEAD)[1] for line in said.splitlines() if LEAD in line]
    return run


def only(warnings):
    assert len(warnings) == 1, warnings
    return warnings[0]


def annotated(values, obs):
    genes = pd.DataFrame(index=[f"g{gene}" for gene in range(values.shape[1])])
    return anndata.AnnData(values.astype("float32"), obs=obs.rename(index=str), var=genes)


def test_clean_data_of_all_kinds_and_sizes_are_hardly_ever_doubted(doubts):
    first = int(os.environ.get("TVNET_CLEAN_SEED", 0))
    warned = {}
    for seed in range(first, first + 200):
        scale, values, cells = clean_data(seed)
        if np.sum(values.std(0) > 0) > 1 and (warnings := doubts(annotated(values, cells))):
            warned[seed, scale, values.shape] = warnings
    print(f"{len(warned)} of 200:", *warned.items(), sep="\n")
    assert len(warned) <= 2


def neighbours(values, count):
    centred = values - values.mean(0)
    leading = centred @ np.linalg.svd(centred, full_matrices=False)[2][:15].T
    distances = (leading ** 2).sum(1) - 2 * leading @ leading.T + 1e9 * (DAYS[:, None] != DAYS)
    return np.argsort(distances, 1)[:, :count]


def diffused(values):
    near = neighbours(values, 8)
    for _ in range(3):
        values = values[near].mean(1)
    return values


@pytest.mark.parametrize("smooth", [
    lambda counts: log_normalised(counts)[neighbours(log_normalised(counts), 20)].mean(1),
    lambda counts: counts[neighbours(log_normalised(counts), 6)].sum(1),
    lambda counts: diffused(log_normalised(counts)),
    lambda counts: pd.DataFrame(log_normalised(counts)).rolling(9, min_periods=1).mean().to_numpy(),
], ids=["means", "sums", "diffusion", "window"])
def test_smoothed_values(doubts, counts, smooth):
    assert doubts(table(log_normalised(counts))) == []
    assert "smoothed" in only(doubts(table(smooth(counts))))


def test_metacells_only_if_they_overlap(doubts, random):
    pool = counts_of(random, random.normal(size=(CELLS * 20, GENES)), 0, 0.3)
    assert doubts(table(pool.reshape(CELLS, 20, GENES).sum(1))) == []
    members = random.integers(0, 200, (CELLS, 20)) + 200 * DAYS[:, None]
    assert "not independent" in only(doubts(table(pool[members].sum(1))))


def test_copies_are_counted_also_at_other_times(doubts, counts, normal):
    assert doubts(table(counts)) == []
    for values in counts, normal:
        values[-60:] = values[5:65]
        assert only(doubts(table(values))).startswith(
            '60 of the 420 cells are copies of others, as "360" is of "5"')


def test_near_copies(doubts, random, normal):
    counts = counts_of(random, normal, 3, 0.3).astype(int)[::2].repeat(2, 0)
    assert "come twice" in only(doubts(table(random.binomial(counts, 0.8))))


def test_residuals_and_scaled_counts(doubts, counts, normal):
    expected = np.outer(counts.sum(1), counts.sum(0)) / counts.sum()
    assert "Pearson" in only(doubts(table((counts - expected) / np.sqrt(expected + expected ** 2 / 10))))
    roots = np.sqrt(counts)
    assert "scaled" in only(doubts(table(np.minimum((roots - roots.mean(0)) / roots.std(0), 4))))
    assert doubts(table(np.exp(normal / 2) - np.exp(1 / 8))) == []


def test_empty_droplets(doubts, random, normal):
    counts = counts_of(random, normal, 2, 0.3)
    empty = np.arange(CELLS) % 4 > 0
    counts[empty] = random.poisson(0.06, (empty.sum(), GENES))
    assert only(doubts(table(counts))).startswith("315 of the 420 cells have under")


def test_samples_within_a_time_wherever_they_are_listed(doubts, random, normal, tmp_path):
    litter = np.arange(CELLS) % 3
    counts = counts_of(random, normal + random.normal(0, 1, (3, GENES))[litter], 1.5, 0.3)
    labels = np.array(["x", "y", "z"])[litter]
    remedy = "give --covariates litter."
    assert only(doubts(table(counts, litter=labels))).endswith(remedy)
    assert only(doubts(table(counts, litter=labels).T, "--genes-in", "rows")).endswith(remedy)
    obs = pd.DataFrame({"day": DAYS, "litter": pd.Categorical(litter), "leiden": pd.Categorical(litter)})
    assert only(doubts(annotated(counts, obs))).endswith(remedy)
    assert doubts(annotated(counts, obs), "--covariates", "litter") == []
    pd.DataFrame({"day": DAYS, "donor_id": litter})[::-1].to_csv(tmp_path / "cells.csv")
    assert '"donor_id"' in only(doubts(table(counts)[NAMES], "--cells", tmp_path / "cells.csv"))
    prefixed = table(counts).set_axis([f"{label}_cell{cell}" for cell, label in enumerate(labels)])
    assert '("x_cell*", "y_cell*", "z_cell*")' in only(doubts(prefixed))
    deeper = random.binomial(counts_of(random, normal, 2, 0.3).astype(int), (litter[:, None] + 1) / 3)
    assert doubts(table(deeper, litter=labels)) == []


@pytest.mark.parametrize("code, of_counts", [(-9, False), (777, False), (-12345, False), (-1, True)])
def test_a_code_is_named_and_can_be_declared(doubts, tvnet, tmp_path, counts, normal, code, of_counts):
    values = counts if of_counts else normal + 5
    lacking = np.zeros(values.shape, bool)
    lacking[::20, 3:7] = True
    assert f"give --missing-code {code} with" in only(doubts(table(np.where(lacking, code, values))))
    results = []
    for mark, flags in [(code, ["--missing-code", code]), (np.nan, [])]:
        table(np.where(lacking, mark, values)).to_csv(tmp_path / "coded.csv")
        tvnet("fit", tmp_path / "coded.csv", "--time", "day", "--missing", "drop-cells", "--targets", "g3",
              "--draws", 20, "--burn-in", 5, "--out", tmp_path / str(mark), *flags)
        results.append((tmp_path / str(mark) / "coefficients.csv").read_text())
    assert results[0] == results[1]


def test_codes_among_times_and_covariates(doubts, normal):
    lacking = np.arange(CELLS) % 30 == 0
    timeless = table(normal, day=np.where(lacking, 999, DAYS))
    assert only(doubts(timeless)).startswith("The time 999")
    ageless = table(normal, weight=np.where(lacking, -99, np.linspace(20, 30, CELLS)))
    assert only(doubts(ageless, "--covariates", "weight")).startswith('In covariate "weight", -99')
    assert doubts(timeless, "--missing-code", "999,-99") == []
    assert doubts(ageless, "--covariates", "weight", "--missing-code=-99", "--missing", "drop-cells") == []


@pytest.mark.parametrize("name, labels, form", [
    ("t", ["30.11", "2.12", "9.12"], "day.month"), ("t", ["3.28", "4.4", "4.11"], "month.day"),
    ("t", ["12.2019", "1.2020", "2.2020"], "month.year"),
    ("t", ["2020.1", "2020.2", "2020.10"], "year.month"),
    ("t", ["12302020", "1062021", "1132021"], "mmddyyyy"), ("t", ["301120", "21220", "91220"], "ddmmyy"),
    ("harvest_date", ["9.12", "30.11", "2.12"], "day.month"),
    ("t", ["8.5", "9.25", "9.5"], None), ("t", ["8.5", "9.5", "9.25"], None),
    ("t", ["0.5", "1.25", "1.5"], None),
    ("date", ["20201230", "20210106", "20210113"], None), ("t", ["-1", "0", "96"], None)])
def test_times_that_are_dates(doubts, normal, name, labels, form):
    data = pd.DataFrame(normal[:30, :3], columns=NAMES[:3]).assign(**{name: np.repeat(labels, 10)})
    warnings = doubts(data, time=name)
    assert f"({form})" in only(warnings) if form else warnings == []
    if form and form != "year.month":
        assert doubts(data, "--order", ",".join(labels), time=name) == []


@pytest.mark.parametrize("names, said", [
    (["Sep-15", "3/1/2019", "01.Mrz", "2-Sep-21", "43525", "01.09.2020"], "Found 6 gene names"),
    (["ERCC.00130", "SIRV101", "ERCC_00002"], "Read 3 spike-ins"),
    (["chr2-100-900", "CD4_TotalSeqC"], "2 genes are named like antibodies"),
    ([f"g{gene}_unspliced" for gene in range(20, 40)], "20 genes seem to have their spliced"),
    (["ERCC1", "ERCC6L2", "Oct-4", "sep-1", "MARCH1", "SEPT2", "HLA-A", "HLA-U", "Mar", "ADTRP"], None)])
def test_names_of_genes(doubts, counts, names, said):
    warnings = doubts(table(counts).rename(columns=dict(zip(NAMES, names))))
    assert only(warnings).startswith(said) if said else warnings == []


def test_columns_that_are_no_genes_show_by_their_values(doubts, random, counts):
    extras = {"a": counts.sum(1), "b": (counts > 0).sum(1), "c": random.random(CELLS), "d": np.arange(CELLS)}
    assert '--ignore): "a", "b", "c", "d".' in only(doubts(table(counts, **extras)))
    assert '--ignore): "a".' in only(doubts(table(counts, a=np.round(3.3 * counts.sum(1)))))
    assert '--ignore): "e".' in only(doubts(table(log_normalised(counts), e=random.normal(size=CELLS))))


@pytest.mark.parametrize("levels, said", [
    (["ANN", "Ann", "Bo"], '"ANN" and "Ann"'), (["donor 1", "donor_2", "Donor1"], '"donor 1" and "Donor1"'),
    (["(0.5)", "1", "2", "3"], 'the text "(0.5)"'), (["<0.1", "0.5", "2.5"], 'the text "<0.1"'),
    (["CD4+", "CD4-", "CD4", "1_11", "11_1"], None)])
def test_levels_of_a_covariate(doubts, normal, levels, said):
    warnings = doubts(table(normal, given=np.resize(levels, CELLS)), "--covariates", "given")
    assert said in only(warnings) if said else warnings == []


def test_a_warning_is_in_every_output_and_in_a_study(tvnet, run, tmp_path, normal):
    data = table(normal).iloc[np.arange(0, CELLS, 10).repeat(2), -7:]
    data.to_csv(tmp_path / "data.csv", index=False)
    out = tmp_path / "fit"
    said = LEAD + "42 of the 84 cells are copies"
    tvnet("infer", tmp_path / "data.csv", "--time", "day", "--no-controls", "--out", out)
    assert "Warning: " + said in tvnet("report", out).stderr
    assert json.loads((out / "manifest.json").read_text())["warnings"][0].startswith(said)
    assert (out / "report.html").read_text().count(said) == 1 and said in (out / "network.html").read_text()

    (tmp_path / "truth.csv").write_text("gene1,gene2\ng45,g46\n")
    data.iloc[::6, 0] = -999
    data.to_csv(tmp_path / "coded.csv", index=False)
    study = ("[[method]]\nname = 'r'\nkind = 'correlation'\n"
             "[data]\ngenerator = 'files'\ntruth = 'truth.csv'\ntime = 'day'\n")
    assert said in run(study + "data = 'data.csv'").stderr
    assert said in (tmp_path / "out" / "report.html").read_text()
    assert said in (tmp_path / "out" / "manifest.json").read_text()
    declared = run(study + "data = 'coded.csv'\nmissing_code = ['-999']\nmissing = 'drop-cells'", out="coded")
    assert "Left out 14 cells" in declared.stderr
