"""tvnet infer, its controls, and network --fdr."""
import io
import json
import subprocess
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from long_jobs import computed, start, tables, workflow

STEADY = {(f"g{i}", f"g{i + 1}") for i in range(0, 12, 2)}
CHANGES = {("g12", "g13"): ("on", 1, 2), ("g14", "g15"): ("off", 2, 3), ("g16", "g17"): ("sign", 0, 1)}
PATHS = {**{pair: [1, 1, 1, 1] for pair in STEADY},
         ("g12", "g13"): [0, 0, 1, 1], ("g14", "g15"): [1, 1, 1, 0], ("g16", "g17"): [1, -1, -1, -1]}


def write_data(path, paths=PATHS, cells=100, times=4, genes=20):
    """Each listed pair has a correlation of 0.7 times its path. All genes share a trend."""
    rng = np.random.default_rng(1)
    time = np.repeat(np.arange(times), cells)
    values = {f"g{i}": rng.normal(size=len(time)) for i in range(genes)}
    for (a, b), signs in paths.items():
        r = 0.7 * np.array(signs)[time]
        values[b] = r * values[a] + np.sqrt(1 - r ** 2) * values[b]
    table = pd.DataFrame(values).add(time, axis=0).round(4)
    table.insert(0, "time", time)
    table.rename(index=lambda i: f"c{i}").to_csv(path, index_label="cell")
    return ["infer", path, "--time", "time"]


def manifest(folder):
    return json.loads((folder / "manifest.json").read_text())


def pairs(table):
    return set(zip(table.gene1, table.gene2))


@pytest.fixture(scope="module")
def inferred(tvnet, tmp_path_factory):
    """The command, its folder and what it printed."""
    folder = tmp_path_factory.mktemp("infer")
    command = write_data(folder / "data.csv")
    return command, folder / "out", tvnet(*command, "--out", folder / "out").stdout


def test_planted_edges_and_changes_are_called(inferred):
    _, out, _ = inferred
    edges = pd.read_csv(out / "edges.csv")
    assert list(edges) == ["gene1", "gene2", "time", "weight", "probability", "fdr", "q05", "q95",
                           "probability_given_factors"]
    true = {(*pair, t): sign for pair, path in PATHS.items() for t, sign in enumerate(path) if sign}
    sure = edges[edges.probability > 0.99]
    assert {(e.gene1, e.gene2, e.time): np.sign(e.weight) for e in sure.itertuples()} == true
    assert np.allclose(sure.weight.abs(), 0.7, atol=0.15)
    assert ((sure.q05 < sure.weight) & (sure.weight < sure.q95)).all()
    expected_false = (1 - edges.probability).expanding().mean()
    assert edges.fdr.max() <= 0.1 and np.allclose(edges.fdr, expected_false, atol=1e-4)

    changes = pd.read_csv(out / "changes.csv")
    assert list(changes)[:7] == ["gene1", "gene2", "probability", "fdr", "change", "from", "to"]
    assert {tuple(row[:2]): tuple(row[4:7]) for row in changes[changes.probability > 0.9].values} == CHANGES

    ranked = pd.read_csv(out / "rankedEdges.csv", sep="\t")
    assert ranked.EdgeWeight.is_monotonic_decreasing
    assert set(zip(ranked.Gene1[:18:2], ranked.Gene2[:18:2])) == set(PATHS)
    graph = ElementTree.parse(out / "network.graphml").findall(".//{*}edge")
    probabilities = [float(edge.find("*[@key='probability']").text) for edge in graph]
    assert probabilities == pytest.approx(list(edges.probability))


def test_the_controls_lead_the_summary_and_the_report(inferred):
    _, out, printed = inferred
    controls = manifest(out)["controls"]
    assert controls["shuffled_pairs"] <= 1
    assert min(controls["half_confirmed"]) >= len(PATHS) <= controls["called_in_both_halves"]
    lead = printed.split("\n\n")[0].splitlines()
    assert [line.split(":")[0] for line in lead[2:]] == ["Control for hidden factors", "Control by shuffling",
                                                         "Control by halves", "Modules"]
    assert f"{len(pairs(pd.read_csv(out / 'edges.csv')))} pairs" in lead[0]
    report = (out / "report.html").read_text()
    assert report.index("Control by halves") < report.index("<h2")


def test_noise_gives_an_empty_network_in_plain_words(tvnet, tmp_path):
    command = write_data(tmp_path / "noise.csv", paths={})
    assert "the network is empty" in tvnet(*command, "--out", tmp_path / "out").stdout
    assert all(pd.read_csv(tmp_path / "out" / name).empty for name in ("edges.csv", "changes.csv"))
    assert pd.read_csv(tmp_path / "out" / "modules.csv").empty and not (tmp_path / "out" / "figures").exists()
    for page in ("report.html", "network.html"):
        assert "the network is empty" in (tmp_path / "out" / page).read_text()


def test_network_calls_again_as_infer_would(tvnet, inferred, tmp_path):
    command, out, _ = inferred
    tvnet("network", out, "--out", tmp_path / "same")
    assert (tmp_path / "same" / "edges.csv").read_bytes() == (out / "edges.csv").read_bytes()
    printed = tvnet("network", out, "--fdr", 1, "--out", tmp_path / "again").stdout
    direct = tvnet(*command, "--fdr", 1, "--out", tmp_path / "direct").stdout
    assert printed.splitlines()[:4] == direct.splitlines()[:4]
    assert tables(tmp_path / "again").items() <= tables(tmp_path / "direct").items()
    assert len(pairs(pd.read_csv(tmp_path / "again" / "edges.csv"))) > 100

    tvnet("network", out, "--fdr", 0.001, "--gene", "g12", "--out", tmp_path / "part")
    for name in ("edges.csv", "changes.csv"):
        assert pairs(pd.read_csv(tmp_path / "part" / name)) == {("g12", "g13")}
    assert "--fdr" in tvnet("network", out, "--threshold", 0.3, "--out", tmp_path / "part").stdout
    assert not (tmp_path / "part" / "changes.csv").exists() and not (tmp_path / "part" / "figures").exists()


def test_controls_can_be_added_later_and_nothing_is_computed_twice(tvnet, inferred, tmp_path):
    command, out, _ = inferred
    assert "No controls were run" in tvnet(*command, "--no-controls", "--out", tmp_path).stdout
    assert "controls" not in manifest(tmp_path)
    assert tables(tmp_path) | {"edges.csv": None} == tables(out) | {"edges.csv": None}
    assert pd.read_csv(tmp_path / "edges.csv").equals(pd.read_csv(out / "edges.csv").iloc[:, :-1])
    for _ in range(2):
        tvnet(*command, "--threads", 2, "--out", tmp_path)
        assert sum(computed(tmp_path)) == 4 * 20
        assert manifest(tmp_path)["controls"] == manifest(out)["controls"]
        assert not manifest(tmp_path)["partial"]


def test_merged_shards_equal_the_whole(tvnet, inferred, tmp_path):
    command, out, printed = inferred
    for index in (1, 2):
        tvnet(*command, "--shard", f"{index}/2", "--out", tmp_path / str(index))
    assert not (tmp_path / "1" / "edges.csv").exists()
    partial = tvnet("merge", 1, "--allow-partial", "--out", "merged", cwd=tmp_path).stdout
    assert "partial" in partial and "Control by" not in partial
    assert printed.split("\n\n")[0] in tvnet("merge", 2, 1, "--out", "merged", cwd=tmp_path).stdout
    assert tables(tmp_path / "merged") == tables(out)


def test_the_workflow_runs_infer(root, program, inferred, tmp_path):
    command, out, _ = inferred
    process = start(*workflow(root, program, command, "out=results"), "--cores", 2, cwd=tmp_path)
    errors = process.communicate()[1]
    assert process.returncode == 0, errors
    assert tables(tmp_path / "results" / "merged") == tables(out)
    assert manifest(tmp_path / "results" / "merged")["controls"] == manifest(out)["controls"]


def test_the_library_infers_the_same(program, inferred):
    command, out, printed = inferred
    library = subprocess.run([program.parent / "tests" / "library_fit", "fdr", "0.1"],
                             input=command[1].read_text(), capture_output=True, text=True, check=True)
    findings, edges, changes = library.stdout.split("\n\n")
    assert findings == printed.split("\n\n")[0]
    for text, name in ((edges, "edges.csv"), (changes, "changes.csv")):
        ours = pd.read_csv(out / name).drop(columns="probability_given_factors", errors="ignore")
        pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(text)), ours, check_exact=True)


@pytest.mark.parametrize("cells, times", [(40, 1), (7, 6)])
def test_one_time_and_tiny_groups_are_inferred(tvnet, tmp_path, cells, times):
    command = write_data(tmp_path / "data.csv", {("g0", "g1"): [1.4] * times}, cells, times, genes=4)
    printed = tvnet(*command, "--out", tmp_path / "out").stdout
    assert ("g0", "g1") in pairs(pd.read_csv(tmp_path / "out" / "edges.csv"))
    assert ("no time has the 8 cells" in printed) == (cells < 8)


def test_fit_shuffle_counts_what_a_threshold_lets_through(tvnet, inferred, tmp_path):
    fit = ["fit", *inferred[0][1:], "--kind", "correlation", "--per-time", "--out", tmp_path]
    tvnet(*fit)
    printed = tvnet("network", tmp_path).stdout
    assert all(words in printed for words in ("controls no error", "--shuffle", "tvnet infer"))
    assert "tvnet infer" in tvnet("network", tmp_path, "--fdr", 0.1, status=2).stderr

    assert tvnet(*fit, "--shuffle", "--threshold", 0.2).stdout.startswith("Control by shuffling")
    # |r| passes 0.2 in 100 cells with probability 0.046, so at one of four times for 33 +- 5 of 190 pairs.
    assert 13 <= manifest(tmp_path)["controls"]["shuffled_pairs"] <= 53
    assert "gives 0 pairs, all false, against 9 " in tvnet("network", tmp_path, "--threshold", 0.5).stdout


def test_a_new_fit_moves_the_old_network_aside(tvnet, inferred, tmp_path):
    command = [*inferred[0], "--no-controls", "--out", tmp_path]
    tvnet(*command)
    tvnet("network", tmp_path)
    tvnet(*command, "--fdr", 0.2)
    tvnet("report", tmp_path)
    old = tables(tmp_path / "network")
    assert "network-outdated" in tvnet(*command, "--seed", 2).stderr
    assert not (tmp_path / "network").exists() and tables(tmp_path / "network-outdated") == old
    tvnet("fit", *inferred[0][1:], "--kind", "correlation", "--out", tmp_path)
    assert not (tmp_path / "edges.csv").exists() and (tmp_path / "network-outdated-2" / "edges.csv").exists()


@pytest.mark.parametrize("flags, message", [
    (["--fdr", 0], "--fdr is 0"), (["--fdr", "nan"], "--fdr is nan"), (["--fdr", 10], "at most 1"),
    (["--controls", "--no-controls"], "excludes"),
])
def test_bad_flags_are_refused_before_anything_is_written(tvnet, inferred, tmp_path, flags, message):
    assert message in tvnet(*inferred[0], *flags, "--out", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("flags", [["--fdr", 0.1, "--threshold", 0.1], ["--symmetrize", "min"]])
def test_a_rate_takes_no_threshold_and_no_other_rule(tvnet, inferred, flags):
    assert "--threshold" in tvnet("network", inferred[1], *flags, status=2).stderr


@pytest.mark.parametrize("name, runs", [("fit", 1), ("infer", 5)])
def test_a_dry_run_gives_the_size_and_writes_nothing(tvnet, inferred, tmp_path, name, runs):
    printed = tvnet(name, *inferred[0][1:], "--draws", 50, "--dry-run", "--shard", "1/2",
                    "--out", tmp_path / "out").stdout
    assert "Groups: 0 (100 cells), 1 (100 cells)" in printed
    assert f"Genes: 20. Targets in each shard: 10. Runs on each, with controls: {runs}." in printed
    assert "Estimated memory: about" in printed and "Estimated time" in printed
    assert not (tmp_path / "out").exists()
