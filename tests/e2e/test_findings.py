"""An inference's modules, genes, figures and table for Cytoscape, and the tutorial for biologists."""
import json
import os
import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

from planted import AWKWARD, TIMES, read_table, write_planted


@pytest.fixture(scope="module")
def tutorial(root, program, tmp_path_factory):
    """The folder in which the tutorial has run as written."""
    folder = tmp_path_factory.mktemp("tutorial")
    page = (root / "docs/guides/single-cell.md").read_text()
    (folder / "simulate.py").write_text(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0])
    (folder / "bin").mkdir()
    (folder / "bin" / "tvnet").symlink_to(program)
    script = "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    path = f"{folder / 'bin'}:/usr/bin:{os.environ['PATH']}"
    result = subprocess.run(["sh", "-ec", script], cwd=folder, capture_output=True, text=True,
                            env={**os.environ, "PATH": path})
    assert result.returncode == 0, result.stdout + result.stderr
    return folder


def svg_texts(path):
    return {"".join(text.itertext()).strip() for text in ElementTree.parse(path).findall(".//{*}text")}


def test_the_tutorial_finds_what_it_planted_and_draws_it(tutorial):
    changes = pd.read_csv(tutorial / "course" / "changes.csv")
    assert len(changes) <= 20
    assert set(map(tuple, changes[["gene1", "gene2", "change", "from", "to"]].values)) >= {
        (f"{name}{i}a", f"{name}{i}b", kind, 2, 4) for name, kind in [("EARLY", "off"), ("LATE", "on")]
        for i in range(8)}
    genes = pd.read_csv(tutorial / "course" / "genes.csv").query("module > 0")
    assert {frozenset(names) for _, names in genes.groupby("module").gene} == {
        frozenset(f"{name}{i}" for i in range(6)) for name in ("CYCLE", "IFN")}
    assert "OWNa" not in set(pd.read_csv(tutorial / "course" / "edges.csv").query("gene2 == 'OWNb'").gene1)
    rise = pd.read_csv(tutorial / "course" / "module_changes.csv").iloc[0]
    assert list(rise[["from", "to", "what", "replicates_seen"]]) == [2, 4, "level", 4]
    assert rise.difference == pytest.approx(1.4 / np.log(2), abs=0.2)
    figures = tutorial / "paper" / "figures"
    assert {"CYCLE0", "LATE3b", "module 2"} <= svg_texts(figures / "network.svg")
    assert "EARLY2a – EARLY2b" in svg_texts(figures / "changes.svg")
    assert all((figures / f"{name}.pdf").read_bytes().startswith(b"%PDF") for name in ("network", "changes"))
    report = (tutorial / "course" / "report.html").read_text()
    lead = report[report.index("<body>"):report.index("<h2")]
    for words in ("the module of IFN", "Edges at each time",
                  "Control by halves", "between 2 and 4", "rewire most", "has 6 genes"):
        assert words in lead


def test_the_figures_and_cytoscape_hold_the_called_edges(tutorial):
    key = ["gene1", "gene2", "time"]
    edges = pd.read_csv(tutorial / "paper" / "edges.csv").set_index(key).weight.sort_index()
    drawn = pd.read_csv(tutorial / "paper" / "figures" / "network.csv").query("called == 1")
    pd.testing.assert_series_equal(drawn.set_index(key).weight.sort_index(), edges)
    table = pd.read_csv(tutorial / "paper" / "cytoscape.csv").set_index(["source", "target"])
    weights = table.filter(like="weight_").rename(columns=lambda name: int(name[7:])).stack()
    assert weights[weights != 0].to_dict() == pytest.approx(edges.to_dict(), abs=1e-4)
    assert (table.interaction == "changing").sum() == len(pd.read_csv(tutorial / "paper" / "changes.csv"))


def test_a_genes_row_adds_up_its_pairs(tvnet, tutorial, tmp_path):
    tvnet("network", tutorial / "course", "--fdr", 1, "--out", tmp_path)
    edges = pd.read_csv(tmp_path / "edges.csv")
    edges = edges.melt(["time", "probability"], ["gene1", "gene2"], value_name="gene")
    sums = edges.assign(variance=edges.probability * (1 - edges.probability)).groupby(["gene", "time"])
    genes = pd.read_csv(tutorial / "course" / "genes.csv").set_index(["gene", "time"]).sort_index()
    assert np.allclose(genes.degree, sums.probability.sum(), atol=1e-3)
    assert np.allclose(genes.degree_sd ** 2, sums.variance.sum(), atol=1e-3)
    assert all(re.match("EARLY|LATE", gene) and time == 4 for gene, time in genes.rewiring.nlargest(24).index)


def test_modules_of_uneven_size_are_recovered_whatever_the_order_of_the_genes(tvnet, tmp_path):
    rng = np.random.default_rng(1)
    planted = np.repeat(np.arange(6), [60, 70, 30, 20, 12, 8])
    values = rng.normal(size=(300, 200)) + 0.7 * (planted > 0) * rng.normal(size=(300, 6))[:, planted]
    data = pd.DataFrame(values.round(3)).add_prefix("g").rename("c{}".format).assign(time=np.arange(300) % 3)
    found = []
    for name, table in (("first", data), ("second", data.iloc[:, ::-1])):
        table.to_csv(tmp_path / f"{name}.csv", index_label="cell")
        tvnet("infer", f"{name}.csv", "--time", "time", "--targets", "g0", "--out", name, cwd=tmp_path)
        found.append(pd.read_csv(tmp_path / name / "genes.csv").groupby("gene").module.first())
    assert adjusted_rand_score(planted, found[0][data.columns[:-1]]) >= 0.9 and found[0].equals(found[1])
    modules = pd.read_csv(tmp_path / "first" / "modules.csv").set_index(["module", "time"])
    cells = data.loc[data.time == 1, found[0].index[found[0] == 2]]
    correlations = cells.corr().values[np.triu_indices(cells.shape[1], 1)]
    assert modules.correlation[2, 1] == pytest.approx(correlations.mean(), abs=0.01)
    controls = json.loads((tmp_path / "first" / "manifest.json").read_text())["controls"]
    assert controls["shuffled_modules"] == 0 and controls["module_agreement"] >= 0.9


def test_names_stay_text_in_the_figures(tvnet, tmp_path):
    tvnet("infer", write_planted(tmp_path), "--time", "time", "--order", ",".join(TIMES), "--no-controls",
          "--out", tmp_path / "out")
    assert {*AWKWARD, f"Time {TIMES[1]}"} <= svg_texts(tmp_path / "out" / "figures" / "network.svg")
    assert {"A – B", *TIMES} <= svg_texts(tmp_path / "out" / "figures" / "changes.svg")
    table = read_table(tmp_path / "out" / "cytoscape.csv", keep_default_na=False)
    assert set(AWKWARD) <= {*table.source, *table.target}
