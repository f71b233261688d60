"""Groups on a tree: --tree, --branch, and a column of pseudotime for each lineage."""
import json

import numpy as np
import pandas as pd
import pytest

TREE = "stem>progenitor,progenitor>neuron,progenitor>glia"
QUICK = ["--no-controls", "--burn-in", 20, "--draws", 40]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """g0 and g1 are always tied, and g2 and g3 in neurons alone. The lineages part between days 1 and 2."""
    rng = np.random.default_rng(1)
    stages = [("stem", 0, None), ("progenitor", 1, None)]
    stages += [(fate, day, fate) for fate in ("neuron", "glia") for day in (2, 3)]
    cells = pd.DataFrame([stage for stage in stages for _ in range(100)], columns=["type", "day", "fate"])
    cells.index = [f"c{i}" for i in range(len(cells))]
    cells["treatment"] = cells.fate.fillna(pd.Series(["neuron", "glia"] * 300, cells.index))
    cells["pt1"] = cells.day.where(cells.fate != "glia")
    cells["pt2"] = cells.day.where(cells.fate != "neuron")
    cells["day,rounded"] = cells.day
    # Orthogonal within each stage, so that no chance correlation stands beside the planted ones.
    noise = np.vstack([10 * np.linalg.qr(rng.normal(size=(100, 8)))[0] for _ in stages])
    genes = pd.DataFrame(noise, cells.index, [f"g{i}" for i in range(8)])
    genes["g1"] = 0.7 * genes.g0 + 0.7 * genes.g1
    genes["g3"] = genes.g3.where(cells.fate != "neuron", 0.7 * genes.g2 + 0.7 * genes.g3)
    folder = tmp_path_factory.mktemp("lineages")
    order = rng.permutation(len(cells))
    genes.iloc[order].to_csv(folder / "data.csv", index_label="cell")
    cells.to_csv(folder / "cells.csv", index_label="cell")
    cells[["day", "fate"]].join(genes).iloc[order].to_csv(folder / "joined.csv", index_label="cell")
    (folder / "tree.csv").write_text("parent,child\nprogenitor,neuron\n\nprogenitor,glia\nstem,progenitor\n")
    return folder


def run(tvnet, folder, out, *flags, command="infer", status=0):
    data = ["joined.csv"] if flags[0] == "joined" else ["data.csv", "--cells", "cells.csv"]
    return tvnet(command, *data, *flags[flags[0] == "joined":], "--out", out, cwd=folder, status=status)


def parents(out):
    groups = json.loads((out / "manifest.json").read_text())["data"]["groups"]
    return {group["label"]: group.get("parent") for group in groups}


BY_TYPE = {"stem": None, "progenitor": "stem", "neuron": "progenitor", "glia": "progenitor"}
TO_NEURON = ["progenitor", "neuron", "progenitor>neuron"]
BY_DAY = {"0": None, "1": "0", "glia:2": "1", "glia:3": "glia:2", "neuron:2": "1", "neuron:3": "neuron:2"}
BY_BIN = {"1": None, "2": "1", "pt1:3": "2", "pt1:4": "pt1:3", "pt2:3": "2", "pt2:4": "pt2:3"}


@pytest.mark.parametrize("flags, tree, own, change", [
    (["--time", "type", "--tree", TREE], BY_TYPE, ["neuron"], TO_NEURON),
    (["--time", "type", "--tree", "tree.csv"], BY_TYPE, ["neuron"], TO_NEURON),
    (["--time", "day", "--branch", "fate"], BY_DAY, ["neuron:2", "neuron:3"], ["1", "neuron:2", "neuron"]),
    (["joined", "--time", "day", "--branch", "fate"], BY_DAY, ["neuron:2", "neuron:3"],
     ["1", "neuron:2", "neuron"]),
    (["--time", "pt1,pt2", "--bins", 12], BY_BIN, ["pt1:3", "pt1:4"], ["2", "pt1:3", "pt1"]),
])
def test_an_edge_is_found_on_its_own_branch_alone(tvnet, folder, tmp_path, flags, tree, own, change):
    run(tvnet, folder, tmp_path, *flags, *QUICK)
    assert parents(tmp_path) == tree
    edges = pd.read_csv(tmp_path / "edges.csv", dtype={"time": str}).query("probability > 0.9")
    times = edges.groupby(["gene1", "gene2"]).time.agg(set).to_dict()
    assert times == {("g0", "g1"): set(tree), ("g2", "g3"): set(own)}
    changes = pd.read_csv(tmp_path / "changes.csv", dtype=str)
    surest = changes.loc[0, ["gene1", "gene2", "change", "from", "to", "branch"]]
    assert list(surest) == ["g2", "g3", "on", *change]


def test_treatments_share_their_first_time_and_the_controls_keep_the_tree(tvnet, folder, tmp_path):
    run(tvnet, folder, tmp_path, "--time", "day", "--branch", "treatment", *QUICK[1:])
    assert parents(tmp_path) == {"0": None, **{f"{fate}:{day}": f"{fate}:{day - 1}" if day > 1 else "0"
                                               for fate in ("glia", "neuron") for day in (1, 2, 3)}}
    assert json.loads((tmp_path / "manifest.json").read_text())["controls"]["called_in_both_halves"] >= 2


def test_another_tree_on_the_same_groups_is_computed_anew(tvnet, folder, tmp_path):
    run(tvnet, folder, tmp_path, "--time", "type", "--tree", "stem>progenitor>neuron,progenitor>glia", *QUICK)
    other = "stem>progenitor>neuron,stem>glia"
    result = run(tvnet, folder, tmp_path, "--time", "type", "--tree", other, *QUICK)
    assert "Resuming" not in result.stderr and parents(tmp_path)["glia"] == "stem"


def test_the_papers_priors_take_a_chain_but_no_tree(tvnet, folder, tmp_path):
    refused = run(tvnet, folder, tmp_path, "--time", "type", "--tree", TREE, command="fit", status=2)
    assert "switching" in refused.stderr
    run(tvnet, folder, tmp_path, "--time", "type", "--tree", "stem>progenitor", *QUICK[1:], command="fit")


def test_a_time_column_may_still_have_a_comma_in_its_name(tvnet, folder, tmp_path):
    run(tvnet, folder, tmp_path, "--time", "day,rounded", "--bins", 2, *QUICK)
    assert parents(tmp_path) == {"1": None, "2": None}


@pytest.mark.parametrize("flags, message", [
    (["--time", "type", "--tree", "stem"], "neither a file nor steps"),
    (["--time", "type", "--tree", "stem>,stem>glia"], "no step"),
    (["--time", "type", "--tree", "stem>glia,glia>stem"], "loop"),
    (["--time", "type", "--tree", "stem>glia,neuron>glia"], "two parents"),
    (["--time", "type", "--tree", "stem>nueron"], '--tree has "nueron", but no cell'),
    (["--time", "type", "--tree", TREE, "--order", "stem,glia"], "--tree"),
    (["--time", "day", "--branch", "fait"], "fait"),
    (["--time", "day", "--branch", "day"], "--branch"),
    (["--time", "day", "--bins", 1, "--branch", "fate"], "more than one time"),
    (["--time", "pt1,pt2"], "--bins"),
    (["--time", "pt1,type", "--bins", 3], "must be a number"),
])
def test_bad_trees_are_refused(tvnet, folder, tmp_path, flags, message):
    assert message in run(tvnet, folder, tmp_path, *flags, status=2).stderr


@pytest.mark.parametrize("text", [
    "stem>progenitor\nprogenitor>neuron,progenitor>glia\n",
    "stem\tprogenitor\nprogenitor\tneuron\nprogenitor\tglia\n",
    "My tree;;\nnote;Child;Parent\n;progenitor;stem\n;;\nlate;neuron;progenitor\n;glia;progenitor\n",
    "parent,child,note\nstem,progenitor,\nprogenitor,neuron,day > 3\nprogenitor,glia,\n",
    "parent,child,\nstem,progenitor,\nprogenitor,neuron,\nprogenitor,glia,\n",
])
def test_a_tree_is_read_as_people_save_it(tvnet, tmp_path, text):
    labels = ["stem", "progenitor", "neuron", "glia"] * 4
    cells = pd.DataFrame(np.random.default_rng(1).normal(size=(16, 3)), columns=list("ABC"))
    cells.assign(type=labels).to_csv(tmp_path / "data.csv", index=False)
    (tmp_path / "tree.txt").write_text(text)
    told = tvnet("infer", "data.csv", "--time", "type", "--tree", "tree.txt", "--dry-run", cwd=tmp_path)
    steps = [line.split() for line in (told.stdout + told.stderr).splitlines() if ", after " in line]
    assert {step[0]: step[-1] for step in steps} == {
        "progenitor:": "stem", "neuron:": "progenitor", "glia:": "progenitor"}
