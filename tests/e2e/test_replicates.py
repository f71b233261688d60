"""Donors and conditions: replicates, what modules do, and the choice of cells. NumPy draws the data."""
import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats


@pytest.fixture
def infer(tvnet, tmp_path):
    """Returns what was printed and a reader of the tables."""
    def run(values, cells, *flags, status=0, command="infer"):
        names = [f"c{i}" for i in range(len(cells))]
        pd.DataFrame(values, index=names).add_prefix("g").to_csv(tmp_path / "data.csv")
        cells.set_axis(names).to_csv(tmp_path / "cells.csv")
        controls = ["--no-controls"] if command == "infer" and "--controls" not in flags else []
        done = tvnet(command, "data.csv", "--cells", "cells.csv", "--time", "time", "--out", "out",
                     "--overwrite", *controls, *flags, cwd=tmp_path, status=status)
        return done.stdout + done.stderr, lambda name: pd.read_csv(tmp_path / "out" / f"{name}.csv")
    return run


def design(rng, donors, each, shared=True):
    """Two times, in a random order of the cells."""
    time, donor = np.divmod(rng.permutation(2 * donors * each) // each, donors)
    return pd.DataFrame({"time": time + 1, "donor": [f"d{d}" for d in donor + (not shared) * donors * time]})


def tie(values, first, second, correlation):
    values[:, second] = correlation * values[:, first] + np.sqrt(1 - correlation ** 2) * values[:, second]


def pairs(table):
    return {(int(a[1:]), int(b[1:])) for a, b in zip(table.gene1, table.gene2)}


@pytest.mark.parametrize("edges", ["direct", "marginal"])
@pytest.mark.parametrize("shared", [True, False])
def test_what_one_donor_has_is_no_edge_and_no_change(infer, edges, shared):
    rng = np.random.default_rng(1)
    cells = design(rng, 6, 200, shared)
    values = rng.normal(size=(len(cells), 48))
    late = (cells.time == 2).to_numpy()
    steady, changing = {(g, g + 1) for g in range(0, 12, 2)}, {(g, g + 1) for g in range(12, 24, 2)}
    for pair in steady | changing:
        tie(values, *pair, 0.45 * (late | (pair in steady)))
    for number, gene in enumerate(range(24, 48, 2)):
        own = (cells.donor == f"d{number if not shared else number % 6}").to_numpy()
        tie(values, gene, gene + 1, 0.9 * (own & (late | (number < 6))))
    flags = ["--edges", edges, "--fdr", 0.03]

    _, table = infer(values, cells, "--covariates", "donor", *flags)
    assert len(pairs(table("edges")) - steady - changing) >= 8
    assert len(pairs(table("changes")) - changing) >= 3
    printed, table = infer(values, cells, "--replicate", "donor", *flags)
    assert pairs(table("edges")) == steady | changing and pairs(table("changes")) == changing
    assert ("compared with itself" in printed) == shared and "only two" not in printed
    assert set(table("edges").query("probability > 0.9").replicates_seen) == {6}
    assert set(table("changes").replicates) == {6 if shared else 12}
    own = infer(values, cells, "--replicate", "donor", "--edges", edges, "--fdr", 1)[1]("edges")
    assert own.query("gene1 == 'g24' and gene2 == 'g25' and time == 1").replicates_seen.item() <= 3


def test_a_change_is_judged_within_donors(infer):
    """Each donor's pairs differ by far more than they change, so only a donor's own two times show it."""
    rng = np.random.default_rng(2)
    cells = design(rng, 6, 1500)
    values = rng.normal(size=(len(cells), 20))
    donor = cells.donor.str[1].astype(int).to_numpy()
    for gene in range(0, 20, 2):
        own = rng.permutation(np.linspace(-0.4, 0.4, 6))[donor]
        tie(values, gene, gene + 1, own + 0.25 * ((cells.time == 2).to_numpy() & (gene < 10)))
    flags = ["--replicate", "donor", "--edges", "marginal", "--fdr", 0.05]
    assert pairs(infer(values, cells, *flags)[1]("changes")) == {(g, g + 1) for g in range(0, 10, 2)}
    apart = cells.assign(donor=cells.donor + cells.time.astype(str))
    assert infer(values, apart, *flags)[1]("changes").empty


def module_counts(rng, cells, shift, together=(0.5, 0.5), depth=1):
    """Genes 0 to 7 and 8 to 15 are modules among 160 genes. The first has the shift of its log level."""
    levels = rng.normal(size=(len(cells), 160))
    for first, share in zip([0, 8], together):
        share = np.broadcast_to(share, len(cells))[:, None]
        levels[:, first:first + 8] *= np.sqrt(1 - share)
        levels[:, first:first + 8] += np.sqrt(share) * rng.normal(size=(len(cells), 1))
    rates = 3 * np.exp(0.7 * levels)
    rates[:, :8] *= np.exp(np.broadcast_to(shift, len(cells)))[:, None]
    return rng.poisson(rates * (rng.lognormal(0, 0.3, len(cells)) * depth)[:, None])


def module_of(table, gene):
    return table("genes").query("gene == @gene").module.iloc[0]


def test_a_module_rises_by_what_was_planted_and_another_falls_apart(infer, tmp_path):
    rng = np.random.default_rng(3)
    cells = design(rng, 4, 250)
    late = (cells.time == 2).to_numpy()
    counts = module_counts(rng, cells, np.log(4) * late, (0.5, 0.6 * ~late), depth=np.where(late, 0.4, 1))
    printed, table = infer(counts, cells, "--replicate", "donor")
    rising, parting = module_of(table, "g0"), module_of(table, "g8")
    changes = table("module_changes")
    assert list(changes)[:6] == ["module", "from", "to", "what", "difference", "fdr"]
    assert changes[["module", "what", "replicates_seen"]].values.tolist() == [[rising, "level", 4],
                                                                              [parting, "coherence", 4]]
    assert list(changes.difference) == pytest.approx([2, -0.6], abs=0.1)
    levels = table("modules").query("module == @rising").level
    assert np.diff(levels) == pytest.approx(changes.difference[0], rel=1e-4)
    fold = float(printed.split(" rises ")[1].split("-fold")[0])
    assert fold == pytest.approx(2 ** changes.difference[0], abs=0.006)
    report = (tmp_path / "out" / "report.html").read_text()
    assert report[report.index('id="findings"'):].split("<li>")[1].startswith("From 1 to 2, the module of g")
    scores = table("cell_scores").set_index("cell").loc[[f"c{i}" for i in range(len(cells))]]
    assert stats.spearmanr(scores[f"module_{rising}"], counts[:, :8].sum(1) / counts[:, 16:].sum(1))[0] > 0.95
    expression = table("genes").pivot(index="gene", columns="time", values="expression")
    assert list((expression[2] / expression[1])[["g0", "g50"]]) == pytest.approx([4, 1], rel=0.2)


def test_a_level_and_its_error_are_those_of_the_donors_means(infer):
    rng = np.random.default_rng(4)
    cells = design(rng, 5, 100)
    values = rng.normal(size=(len(cells), 20))
    values[:, :6] += rng.normal(size=(len(cells), 1))
    block = cells.groupby(["time", "donor"]).ngroup().to_numpy()
    values[:, :6] += (rng.normal(0, 0.4, 10)[block] + 2 * (cells.time == 2).to_numpy())[:, None]
    _, table = infer(values, cells, "--replicate", "donor", "--fdr", 1)
    genes = pd.DataFrame(values[:, :6])
    spread = np.sqrt(((genes - genes.groupby(cells.time).transform("mean")) ** 2).sum() / (len(cells) - 2))
    means = ((genes - genes.mean()) / spread).mean(axis=1).groupby([cells.donor, cells.time]).mean().unstack()
    assert list(table("modules").level) == pytest.approx(list(means.mean()), abs=1e-4)
    assert list(table("modules").level_se) == pytest.approx(list(means.sem()), abs=1e-4)
    # With one module nothing is borrowed. Its level is the surer of two tests.
    p = sum(stats.ttest_1samp(means[2] - means[1], margin, alternative="greater").pvalue
            for margin in (0.1, -0.1))
    assert table("module_changes").query("what == 'level'").fdr.item() == pytest.approx(2 * p, rel=1e-3)


def test_donors_that_differ_and_a_mix_of_types_are_no_module_change(infer):
    rng = np.random.default_rng(5)
    cells = design(rng, 4, 200, shared=False)
    shifts = dict(zip([f"d{d}" for d in range(8)], [-0.6, 0.4, -0.2, 0, 0.9, -0.3, 0.5, 0.1]))
    counts = module_counts(rng, cells, cells.donor.map(shifts).to_numpy())
    printed, table = infer(counts, cells, "--covariates", "donor")
    assert list(table("module_changes").what) == ["level"] and "give --replicate" in printed
    printed, table = infer(counts, cells, "--replicate", "donor")
    assert table("module_changes").empty and "No module is called as changing" in printed

    cells["type"] = np.where(rng.uniform(size=len(cells)) < np.where(cells.time == 2, 0.8, 0.2), "T", "B")
    counts = module_counts(rng, cells, 1.0 * (cells.type == "T").to_numpy())
    assert "level" in set(infer(counts, cells)[1]("module_changes").what)
    assert infer(counts, cells, "--covariates", "type")[1]("module_changes").empty


def test_few_replicates_are_warned_of_and_noise_gives_nothing(infer, tvnet, tmp_path):
    rng = np.random.default_rng(6)
    cells = design(rng, 2, 100)
    values = rng.normal(size=(len(cells), 30))
    printed, table = infer(values, cells, "--replicate", "donor", "--controls")
    assert "only two replicates" in printed
    assert all(table(name).empty for name in ["edges", "changes", "module_changes", "cell_scores"])
    assert len(json.loads((tmp_path / "out" / "manifest.json").read_text())["chosen"]) == 7
    assert "only two replicates" in tvnet("network", tmp_path / "out").stderr
    printed, table = infer(values, cells.assign(donor=cells.time + 10), "--replicate", "donor")
    assert "hold for these samples only" in printed and "replicates" not in table("edges")
    for column, words in [("time", "names the time"), ("cell", "needs 5 cells"), ("donr", '"donor"')]:
        assert words in infer(values, cells.assign(cell=range(400)), "--replicate", column, status=2)[0]
    assert "tvnet infer" in infer(values, cells, "--replicate", "donor", command="fit", status=2)[0]


def test_replicates_give_the_same_files_for_any_threads_and_shards(infer, tvnet, tmp_path):
    rng = np.random.default_rng(7)
    cells = design(rng, 3, 80)
    counts = module_counts(rng, cells, 1.0 * (cells.time == 2).to_numpy())[:, :40]
    names = ["edges", "changes", "modules", "module_changes", "cell_scores", "genes"]
    flags = ["--replicate", "donor", "--edges", "marginal"]
    _, table = infer(counts, cells, *flags, "--threads", 1)
    whole = {name: table(name) for name in names}
    assert len(whole["edges"]) > 20 and len(whole["module_changes"]) > 0
    for shard in "12":
        infer(counts, cells, *flags, "--threads", 2, "--shard", f"{shard}/2")
        (tmp_path / "out").rename(tmp_path / shard)
    tvnet("merge", "1", "2", "--out", "merged", cwd=tmp_path)
    for name in names:
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "merged" / f"{name}.csv"), whole[name])


def typed_cells(rng):
    cells = design(rng, 2, 150)
    cells["type"] = rng.choice(["B", "T, CD4", "NK"], len(cells))
    values = rng.normal(size=(len(cells), 12)) + 2 * rng.normal(size=(3, 12))[pd.factorize(cells.type)[0]]
    tie(values, 0, 1, 0.8 * ((cells.type == "B") & (cells.time == 2)).to_numpy())
    return values, cells


def test_kept_cells_give_what_a_file_of_them_gives(infer):
    values, cells = typed_cells(np.random.default_rng(8))
    kept = (cells.type.isin(["B", "T, CD4"]) & (cells.donor == "d1")).to_numpy()
    alone = infer(values[kept], cells[kept], "--fdr", 1)[1]("edges")
    printed, table = infer(values, cells, "--fdr", 1, "--keep", "type=T, CD4,B", "--keep", "donor=d1")
    assert table("edges").equals(alone) and f"{kept.sum()} cells" in printed
    assert "in 1 time group" in infer(values, cells, "--keep", "time=2.0")[0]
    for keep, words in [("type=b", 'did you mean "B"'), ("B", "COLUMN=A,B"), ("typ=B", '"type"'),
                        ("type=", "only")]:
        assert words in infer(values, cells, "--keep", keep, status=2)[0]
    cells.loc[cells.type == "B", "donor"] = "d0"
    assert "no cell has" in infer(values, cells, "--keep", "type=B,donor=d1", status=2)[0]


def test_each_type_goes_through_the_times_by_itself(infer, tmp_path):
    values, cells = typed_cells(np.random.default_rng(9))
    printed, table = infer(values, cells, "--branch", "type")
    assert "--within follows each label" in printed and len(table("changes")) > 3
    cells.loc[:4, "type"] = np.nan
    printed, table = infer(values, cells, "--within", "type", "--fdr", 0.05)
    assert table("changes")[["gene1", "gene2", "change", "from", "to"]].values.tolist() == [
        ["g0", "g1", "on", "B:1", "B:2"]]
    assert "Left out 5 cells" in printed and "shared start" not in printed
    groups = json.loads((tmp_path / "out" / "manifest.json").read_text())["data"]["groups"]
    assert [group.get("parent") for group in groups] == [None, "B:1", None, "NK:1", None, "T, CD4:1"]


def test_a_generators_replicates_have_just_their_own_edges(tvnet, tmp_path):
    (tmp_path / "study.toml").write_text(
        '[data]\ngenerator = "rewiring"\nnodes = 12\npersistent_edges = 10\nswitching_edges = 0\n'
        'time_points = 1\nsamples_per_time = 30000\nreplicates = 3\nreplicate_edges = 2\n'
        '[[method]]\nname = "a"')
    tvnet("simulate", "study.toml", "--out", ".", cwd=tmp_path)
    data, cells, truth = (pd.read_csv(tmp_path / f"{name}.csv") for name in ["data", "cells", "truth"])
    true = {(int(a[5:]) - 1, int(b[5:]) - 1) for a, b in zip(truth.gene1, truth.gene2)}
    extra = []
    for _, own in data.filter(like="node").groupby(cells.replicate):
        precision = np.linalg.inv(own.cov())
        partial = precision / np.sqrt(np.outer(np.diag(precision), np.diag(precision)))
        extra.append(frozenset(zip(*np.nonzero(np.triu(abs(partial), 1) > 4.5 / np.sqrt(len(own))))) - true)
    assert all(len(own) <= 2 for own in extra) and len(frozenset.union(*extra)) >= 4


def test_a_study_scores_replicates_and_module_changes(run, tmp_path):
    study = """
        repetitions = 2
        [data]
        generator = "rewiring"
        nodes = 40
        persistent_edges = 5
        switching_edges = 0
        modules = 4
        module_size = 6
        changing_modules = 2
        time_points = 3
        samples_per_time = 900
        replicates = 6
        shared_replicates = false
        replicate_sd = 0.2
        [evaluate]
        keep_estimates = true
        metrics = ["change_false_share", "module_false_share", "module_recall"]
        [[method]]
        name = "infer"
        kind = "infer"
        replicate = ["replicate", ""]
        """
    run(study)
    summary = pd.read_csv(tmp_path / "out" / "summary.csv").set_index("replicate")
    assert list(summary.module_recall) == [1, 1]
    assert summary.module_false_share.iloc[0] + 0.2 < summary.module_false_share.iloc[1]
    run(study.replace("[evaluate]", "[evaluate]\nfdr = 1e-300"))
    assert pd.read_csv(tmp_path / "out" / "summary.csv").module_recall[0] == 0
    assert "switching" in run(study.replace('kind = "infer"', 'kind = "lasso"'), status=2).stderr
