"""Edges between true levels, and hidden factors, on data whose levels and factors NumPy drew."""
import json

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def infer(tvnet, tmp_path):
    """Runs on two equal times, and returns what was printed and a reader of the tables."""
    def run(values, *flags, status=0, **columns):
        frame = pd.DataFrame(values, index=[f"c{i}" for i in range(len(values))]).add_prefix("g")
        frame.assign(time=np.repeat([1, 2], len(values) // 2), **columns).to_csv(tmp_path / "data.csv")
        controls = [] if "--controls" in flags else ["--no-controls"]
        done = tvnet("infer", "data.csv", "--time", "time", "--threads", 1, "--out", "out", "--overwrite",
                     *controls, *flags, cwd=tmp_path, status=status)
        return done.stdout + done.stderr, lambda name: pd.read_csv(tmp_path / "out" / f"{name}.csv")
    return run


def pairs(table):
    return {tuple(sorted(int(gene[1:]) for gene in pair)) for pair in zip(table.gene1, table.gene2)}


def chains(rng, cells, count):
    """Levels in which gene 3k + 1 has a correlation of 0.7 with either neighbour, and stands between them."""
    levels = rng.normal(size=(cells, 3 * count))
    for side in [0, 2]:
        levels[:, side::3] = 0.7 * levels[:, 1::3] + np.sqrt(0.51) * levels[:, side::3]
    return levels


def test_a_noisy_gene_stands_between_its_neighbours(infer):
    rng = np.random.default_rng(1)
    depths = np.exp(rng.normal(0, 0.4, (4000, 1)))
    counts = rng.poisson(1.5 * depths * np.exp(0.9 * chains(rng, 4000, 10)))
    true = {(gene, gene + 1) for gene in range(30) if gene % 3 < 2}
    flags = ["--total", "total", "--fdr", 0.01]
    total = (5000 * depths[:, 0]).round()
    printed, table = infer(counts, *flags, total=total)
    assert true <= pairs(table("edges")) and len(pairs(table("edges")) - true) <= 2
    assert "may not hold" not in printed
    outer = table("edges").query("gene2 in @ends or gene1 in @ends", local_dict={"ends": ["g0", "g3", "g6"]})
    assert outer.weight.median() > 0.5
    assert len(pairs(infer(counts, *flags, "--as-measured", total=total)[1]("edges")) - true) >= 8
    assert "may not hold: 30 genes" in infer(counts)[0]
    total[7] = 0
    assert "must be a number above 0" in infer(counts, *flags, total=total, status=2)[0]


def test_shallow_cells_have_the_same_correlations_whatever_the_seed(infer):
    rng = np.random.default_rng(2)
    levels = rng.normal(size=(3000, 110))
    levels[:, :10] = np.sqrt(0.6) * rng.normal(size=(3000, 1)) + np.sqrt(0.4) * levels[:, :10]
    counts = rng.poisson(np.repeat([[4], [0.4]], 1500, axis=0) * np.exp(0.8 * levels))
    _, table = infer(counts, "--edges", "marginal")
    edges = table("edges")
    within = edges[edges.gene1.str.len().eq(2) & edges.gene2.str.len().eq(2)]
    assert list(within.groupby("time").weight.mean()) == pytest.approx([0.6, 0.6], abs=0.08)
    assert list(table("modules").correlation) == pytest.approx([0.6, 0.6], abs=0.08)
    assert len(table("changes")) == 0
    again = infer(counts, "--edges", "marginal", "--seed", 2)[1]("edges")
    assert again.iloc[:, :6].equals(edges.iloc[:, :6])


def test_a_gene_that_comes_on_gains_no_edge(infer):
    rng = np.random.default_rng(3)
    rates = 5 * np.exp(chains(rng, 1000, 3))
    rates[:500, 1] *= 0.002
    printed, table = infer(rng.poisson(rates), "--fdr", 1)
    assert table("genes").query("barely_seen == 1")[["gene", "time"]].values.tolist() == [["g1", 1]]
    own = table("edges").query("gene1 == 'g1' or gene2 == 'g1'")
    assert set(own.time) == {2} and pairs(own[own.probability > 0.9]) == {(0, 1), (1, 2)}
    assert table("changes").query("(gene1 == 'g1' or gene2 == 'g1') and probability > 1e-4").empty
    assert 'but not at others: 1 gene ("g1")' in printed


def test_a_factor_is_found_and_taken_out_but_a_hub_keeps_its_edges(infer, tmp_path):
    rng = np.random.default_rng(4)
    values = rng.normal(size=(600, 90))
    values[:, 1:26] += 0.6 * values[:, :1]
    factor, loadings = rng.normal(size=600), rng.normal(0, 0.6, 90)
    hub = {(0, gene) for gene in range(1, 26)}
    without = len(hub & pairs(infer(values, "--fdr", 0.02)[1]("edges")))
    values += np.outer(factor, loadings)

    _, table = infer(values, "--hidden-factors", "auto", "--fdr", 0.02)
    assert len(hub & pairs(table("edges"))) >= max(without - 4, 10) and len(pairs(table("edges")) - hub) <= 3
    scores = table("factor_scores")
    assert list(scores) == ["cell", "time", "factor_1"] and list(scores.cell[:2]) == ["c0", "c1"]
    assert abs(np.corrcoef(scores.factor_1, factor)[0, 1]) > 0.95
    assert abs(loadings[int(table("factors").gene[0][1:])]) > np.quantile(abs(loadings), 0.9)
    assert "These were taken out" in (tmp_path / "out" / "report.html").read_text()

    printed, table = infer(values, "--controls", "--fdr", 0.02)
    edges = table("edges")
    false = pairs(edges) - hub
    assert len(false) > 10 and len(pairs(edges[edges.probability_given_factors > 0.9]) & false) <= 2
    left = json.loads((tmp_path / "out" / "manifest.json").read_text())["controls"]["pairs_given_factors"]
    assert f"{left} of the {len(pairs(edges))} pairs survive" in printed and 8 < left <= 28
    assert list(infer(values, "--hidden-factors", 2)[1]("factor_scores"))[2:] == ["factor_1", "factor_2"]


def test_noise_has_no_factor_and_few_genes_cannot_have_many(infer):
    values = np.random.default_rng(5).normal(size=(200, 30))
    printed, table = infer(values, "--hidden-factors", "auto")
    assert "none was taken out" in printed and table("factors").empty and table("factor_scores").empty
    assert "need 40 genes" in infer(values, "--hidden-factors", 20, status=2)[0]
