"""Covariates and warnings reach a study from its own data, and a declared category stays one."""
import json
import sys

import anndata
import numpy as np
import pandas as pd
import pytest

# Nodes 0 and 1 are tied. The batch moves all the others together.
GENERATOR = """
import random, sys
random.seed(int(open("seed.txt").read()))
with open("data.csv", "w") as data:
    print("time,batch," + ",".join(f"n{i}" for i in range(6)), file=data)
    for cell in range(240):
        batch, x = cell % 2, [random.gauss(0, 1) for _ in range(6)]
        x = [x[0], x[0] + x[1], *(value + 6 * batch for value in x[2:])]
        print(cell // 120 + 1, sys.argv[1:][batch], *x, sep=",", file=data)
open("truth.csv", "w").write("gene1,gene2\\nn0,n1\\n")
"""
METHODS = """
[[method]]
name = "plain"
kind = "correlation"
[[method]]
name = "adjusted"
kind = "correlation"
covariates = ["{}"]
"""


def command_block(folder, labels, keys=""):
    (folder / "generate.py").write_text(GENERATOR)
    command = json.dumps([sys.executable, "generate.py", *labels])
    return f'repetitions = 3\n[data]\ngenerator = "command"\ncommand = {command}\n{keys}\n'


def run(tvnet, folder, text):
    (folder / "study.toml").write_text(text)
    result = tvnet("run", "study.toml", "--out", "out", cwd=folder)
    return pd.read_csv(folder / "out" / "summary.csv").set_index("method"), result.stdout + result.stderr


@pytest.mark.parametrize("labels", [["a", "b"], ["1", "2"]])
def test_a_covariate_is_taken_out_of_a_commands_data_and_of_files(tvnet, tmp_path, labels):
    summary, _ = run(tvnet, tmp_path, command_block(tmp_path, labels) + METHODS.format("batch"))
    assert summary.auc["adjusted"] == 1 and summary.auc["plain"] == pytest.approx(8 / 14)
    tvnet("simulate", "study.toml", "--out", "data", cwd=tmp_path)
    files = '[data]\ngenerator = "files"\nfolder = "data"\n'
    files += "".join(f'{name} = "{name}.csv"\n' for name in ("data", "truth", "cells"))
    summary, _ = run(tvnet, tmp_path, files + METHODS.format("batch"))
    assert summary.auc["adjusted"] == 1 and summary.auc["plain"] == pytest.approx(8 / 14)


def test_a_generators_data_get_a_files_warnings_once_each(tvnet, tmp_path):
    _, printed = run(tvnet, tmp_path, command_block(tmp_path, ["1", "2"]) + METHODS.format("donor"))
    assert printed.count('no column "donor"') == printed.count("list it in ignore") == 1
    assert "list it in ignore" in (tmp_path / "out" / "report.html").read_text()
    assert tvnet("report", tmp_path / "out").stdout.count('data.csv: There is no column "donor"') == 1
    _, printed = run(tvnet, tmp_path, command_block(tmp_path, ["1", "2"], 'ignore = ["batch"]') +
                     METHODS.split("[[method]]\nname = \"adjusted\"")[0])
    assert "Warning" not in printed


@pytest.mark.parametrize("label", [lambda donor: 101 +
                                   donor, lambda donor: f"{1 + donor // 9}.{1 + donor % 9}"])
def test_a_stored_category_is_no_slope_whatever_its_labels(tvnet, tmp_path, label):
    rng = np.random.default_rng(1)
    donors = np.tile(np.arange(60), 20)
    values = rng.normal(size=(1200, 8)) + 2 * rng.normal(size=(60, 1))[donors]
    obs = pd.DataFrame({"day": np.repeat([1, 2], 600), "donor": pd.Categorical(map(label, donors)),
                        "number": donors + 101}, index=[f"c{cell}" for cell in range(1200)])
    anndata.AnnData(values.astype(np.float32), obs).write_h5ad(tmp_path / "data.h5ad")

    def edges(covariate):
        tvnet(
            "infer",
            "data.h5ad",
            "--time",
            "day",
            "--covariates",
            covariate,
            "--no-controls",
            "--out",
            covariate,
            cwd=tmp_path)
        return len(pd.read_csv(tmp_path / covariate / "edges.csv"))
    assert edges("donor") == 0 and edges("number") > 10


def test_the_kind_infer_is_the_commands_defaults_spelled_out(tvnet, tmp_path):
    tvnet("simulate", "/dev/stdin", "--out", "data", cwd=tmp_path,
          input='[data]\ngenerator = "rewiring"\nnodes = 16')
    tvnet("infer", "data/data.csv", "--time", "time", "--no-controls", "--out", "infer", cwd=tmp_path)
    used = json.loads((tmp_path / "infer" / "manifest.json").read_text())["settings"]
    summary, _ = run(tvnet, tmp_path, f"""
        repetitions = 2
        data = {{ generator = "rewiring", nodes = 16, counts = true }}
        method = [{{ name = "infer", kind = "infer" }},
                  {{ name = "spelled", prior = "{used['prior']}", burn_in = {used['burn_in']}, \
                     draws = {used['draws']}, screen = "auto", transform = "auto" }}]""")
    assert summary.kind.tolist() == ["infer", "two-way"]
    assert summary.ap["infer"] == summary.ap["spelled"] > 0.3
