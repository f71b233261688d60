"""tvnet network, against pandas, networkx and igraph."""
import igraph
import networkx
import pandas as pd
import pytest

from planted import AWKWARD, TIMES, fit_planted, read_table

CHAIN = {frozenset(pair) for pair in zip(AWKWARD, AWKWARD[1:])}


@pytest.fixture(scope="module")
def fit(tvnet, tmp_path_factory):
    return fit_planted(tvnet, tmp_path_factory.mktemp("planted"))


def weights(rows):
    rows = list(rows)
    by_edge = {(frozenset([a, b]), time): weight for a, b, time, weight in rows}
    assert len(by_edge) == len(rows)
    return by_edge


def written_edges(folder):
    return weights(read_table(folder / "edges.csv").values)


def mean(first, second, key):
    return (first + second) / 2


def symmetrised(fit, threshold, choose=min):
    table = read_table(fit / "coefficients.csv")
    medians = table.set_index(["target", "predictor", "time"])["median"].to_dict()
    chosen = {(frozenset([i, j]), t): choose(b, medians[j, i, t], key=abs)
              for (i, j, t), b in medians.items()}
    return {edge: weight for edge, weight in chosen.items() if abs(weight) > threshold}


@pytest.mark.parametrize("threshold, choose", [(0, min), (0.05, min), (0.05, max)])
def test_edges_are_the_symmetrised_coefficients(tvnet, fit, tmp_path, threshold, choose):
    tvnet("network", fit, "--threshold", threshold, "--symmetrize", choose.__name__, "--out", tmp_path)
    assert written_edges(tmp_path) == pytest.approx(symmetrised(fit, threshold, choose), rel=1e-4)


def test_mean_averages_the_two_coefficients(tvnet, fit, tmp_path):
    tvnet("network", fit, "--symmetrize", "mean", "--out", tmp_path)
    assert written_edges(tmp_path) == pytest.approx(symmetrised(fit, 0.05, mean), rel=1e-3)


def test_the_planted_network_is_found_at_its_times(tvnet, fit):
    tvnet("network", fit, "--threshold", 0.2)
    edges = written_edges(fit / "network")
    assert set(edges) == {(pair, time) for pair in CHAIN for time in TIMES} | {(frozenset("AB"), TIMES[-1])}
    assert edges[frozenset("AB"), TIMES[-1]] < 0


def named_graph(folder):
    graph = networkx.read_graphml(folder / "network.graphml")
    return networkx.relabel_nodes(graph, dict(graph.nodes("name")))


def test_every_export_holds_the_same_network_and_names(tvnet, fit, tmp_path):
    tvnet("network", fit, "--threshold", 0.03, "--out", tmp_path)
    edges = written_edges(tmp_path)
    graph = named_graph(tmp_path)
    assert not graph.is_directed() and set(AWKWARD) <= set(graph)
    assert weights((a, b, edge["time"], edge["weight"]) for a, b, edge in graph.edges(data=True)) == edges
    other = igraph.Graph.Read_GraphML(str(tmp_path / "network.graphml"))
    assert weights((*other.vs[e.tuple]["name"], e["time"], e["weight"]) for e in other.es) == edges

    ranked = read_table(tmp_path / "rankedEdges.csv", sep="\t")
    assert list(ranked) == ["Gene1", "Gene2", "EdgeWeight"] and ranked.EdgeWeight.is_monotonic_decreasing
    every = symmetrised(fit, 0)
    assert len(ranked.drop_duplicates(["Gene1", "Gene2"])) == 11 * 10
    for a, b, weight in ranked.values:
        assert weight == pytest.approx(max(abs(every[frozenset([a, b]), time]) for time in TIMES), rel=1e-4)

    sweep = read_table(tmp_path / "sweep.csv")
    assert {0, 0.03} < set(sweep.threshold)
    for level, time, *size in sweep.values:
        graph = networkx.Graph([(*pair,) for (pair, t), w in every.items() if t == time and abs(w) > level])
        largest = max(map(len, networkx.connected_components(graph)), default=0)
        assert size == [graph.size(), graph.order(), largest]


def test_score_reads_our_files_back_with_their_names(tvnet, fit, tmp_path):
    tvnet("network", fit, "--threshold", 0.2, "--out", tmp_path)
    pd.DataFrame([*CHAIN, "AB"], columns=["Gene1", "Gene2"]).to_csv(tmp_path / "truth.csv", index=False)
    tvnet("score", "edges.csv", "--reference", "truth.csv", "--compare", "rankedEdges.csv",
          "--gene", AWKWARD[2], "--out", ".", cwd=tmp_path)
    assert read_table(tmp_path / "scores.csv")[["auroc", "candidates"]].values.tolist() == [[1, 28], [1, 28]]
    assert sorted(read_table(tmp_path / "neighbours.csv").neighbour) == sorted([AWKWARD[1], AWKWARD[3]] * 2)


@pytest.mark.parametrize("flags, genes", [
    (["--gene", AWKWARD[2]], AWKWARD[1:4]),
    (["--gene", AWKWARD[2], "--depth", 2], AWKWARD[:5]),
    (["--gene", "N1"], ["N1"]),
    (["--largest-component"], AWKWARD),
])
def test_a_part_of_the_network_can_be_chosen(tvnet, fit, tmp_path, flags, genes):
    tvnet("network", fit, "--threshold", 0.2, "--out", tmp_path, *flags)
    assert set(named_graph(tmp_path)) == set(genes)
    assert set(written_edges(tmp_path)) == {edge for edge in symmetrised(fit, 0.2) if edge[0] <= set(genes)}


def test_missing_neighbours_are_named_until_the_fit_adds_them(tvnet, tmp_path):
    fit = fit_planted(tvnet, tmp_path, "--targets", "A")
    message = tvnet("network", fit, "--threshold", 0.2).stderr
    assert "(B)" in message and "--add-neighbours" in message
    assert written_edges(fit / "network") == {}
    assert "is no target" in tvnet("network", fit, "--gene", "B", status=2).stderr

    fit_planted(tvnet, tmp_path, "--targets", "A", "--add-neighbours")
    assert "missing" not in tvnet("network", fit, "--threshold", 0.2).stderr
    assert (frozenset("AB"), TIMES[-1]) in written_edges(fit / "network")


def test_an_empty_network_and_a_limited_file_are_announced(tvnet, fit, tmp_path):
    message = tvnet("network", fit, "--threshold", 5, "--max-ranked", 3, "--out", tmp_path).stderr
    assert "No edge passes" in message and "3 strongest of 55" in message
    assert len(read_table(tmp_path / "rankedEdges.csv", sep="\t")) == 6


@pytest.mark.parametrize("flags, message", [
    (["--threshold", -1], "at least 0"),
    (["--threshold", "nan"], "--threshold is nan"),
    (["--gene", "n1"], 'did you mean "N1"'),
    (["--symmetrize", "none"], '"min", "mean", "max"'),
    (["--depth", 2], "--gene"),
])
def test_bad_flags_are_refused_before_anything_is_written(tvnet, fit, tmp_path, flags, message):
    assert message in tvnet("network", fit, "--out", tmp_path / "out", *flags, status=2).stderr
    assert not (tmp_path / "out").exists()


def test_simulate_fit_network_and_score_recover_a_changing_network(tvnet, tmp_path):
    (tmp_path / "study.toml").write_text(
        'name = "recovery"\nseed = 1\nrepetitions = 1\n[data]\ngenerator = "rewiring"\nnodes = 20\n'
        'persistent_edges = 10\nswitching_edges = 20\ntime_points = 4\nsamples_per_time = 200\n'
        '[[method]]\nname = "full"\n')
    tvnet("simulate", "study.toml", "--out", "sim", cwd=tmp_path)
    tvnet("fit", "sim/data.csv", "--time", "time", "--burn-in", 200, "--draws", 500, "--out", "fit",
          cwd=tmp_path)
    tvnet("network", "fit", "--threshold", 0, "--out", "net", cwd=tmp_path)
    tvnet("score", "net/edges.csv", "--compare", "net/rankedEdges.csv", "--reference", "sim/truth.csv",
          "--genes", "all", "--out", "net", cwd=tmp_path)
    timed, static = pd.read_csv(tmp_path / "net" / "scores.csv").itertuples()
    assert timed.candidates == 190 * 4
    assert timed.auroc > 0.95 and timed.ap > 0.9 and timed.early_precision > 0.85
    assert timed.ap > static.ap


def test_the_myoblast_example_finds_genes_that_are_known_to_work_together(tvnet, root, tmp_path):
    example = root / "experiments" / "examples" / "myoblast"
    tvnet("fit", example / "expression.csv", "--cells", example / "cells.csv", "--time", "hours", "--log1p",
          "--burn-in", 200, "--draws", 1000, "--out", tmp_path)
    assert "missing" not in tvnet("network", tmp_path, "--threshold", 0.12).stderr
    graph = networkx.read_graphml(tmp_path / "network" / "network.graphml")
    assert graph.has_edge("MYOG", "MYOD1") and graph.has_edge("CCNB1", "CCNB2")
    assert 100 < graph.order() < graph.size() < 600


def test_a_fit_with_regulators_says_which_edges_min_cannot_keep(tvnet, fit, tmp_path):
    (tmp_path / "regulators.txt").write_text("A\nN1\n")
    restricted = fit_planted(tvnet, tmp_path, "--regulators", tmp_path / "regulators.txt")
    assert "--regulators" in tvnet("network", restricted).stderr
    assert "--regulators" not in tvnet("network", restricted, "--symmetrize", "max").stderr
    assert (frozenset("AB"), TIMES[-1]) in written_edges(restricted / "network")
    assert "--regulators" not in tvnet("network", fit, "--out", tmp_path / "whole").stderr
