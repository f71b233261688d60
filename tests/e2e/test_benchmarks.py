"""The benchmark's files, and the scripts that run published methods."""
import io
import runpy
import shutil
import subprocess
import sys
import tomllib

import numpy as np
import pandas as pd
import pytest

SMALL_NETWORK = """
[data]
generator = "rewiring"
nodes = 8
persistent_edges = 6
switching_edges = 2
time_points = 4
samples_per_time = 50
"""


@pytest.fixture
def benchmarks(root):
    return root / "experiments" / "configs" / "benchmarks"


@pytest.mark.parametrize("method, package", [("regain", "regain"), ("loggle", "loggle"), ("tvmgm", "mgm"),
                                             ("bdgraph", "BDgraph")])
def test_a_peer_finds_a_small_network_or_names_its_missing_package(tvnet, root, tmp_path, method, package):
    probe = (["python3", "-c", "import regain"] if method == "regain"
             else ["Rscript", "-e", f"loadNamespace('{package}')"])
    installed = subprocess.run(probe, capture_output=True).returncode == 0
    shutil.copytree(root / "experiments" / "configs" / "external", tmp_path, dirs_exist_ok=True)
    blocks = (tmp_path / "peers.toml").read_text().split("[[method]]")
    block, = [text for text in blocks if f'name = "{method}"' in text]
    (tmp_path / "study.toml").write_text(SMALL_NETWORK + "[[method]]" + block)
    tvnet("run", tmp_path / "study.toml", "--repetitions", 1, "--out", tmp_path / "out",
          status=0 if installed else 1)
    if installed:
        assert pd.read_csv(tmp_path / "out" / "summary.csv").auc[0] > 0.85
    else:
        log, = (tmp_path / "out" / "logs").glob("*/log.txt")
        assert f"package {package}, which is not installed" in log.read_text()


def test_the_shipped_benchmarks_are_valid_and_share_their_first_scenario(tvnet, benchmarks, tmp_path):
    # Simulating reads and checks the whole file, without the trial fits of a dry run.
    drawn = set()
    for name in "automatic", "centre", "best-of-grid", "regain":
        tvnet("simulate", benchmarks / f"{name}.toml", "--out", tmp_path / name)
        drawn.add((tmp_path / name / "data.csv").read_text())
    assert len(drawn) == 1

    known = shutil.copy(benchmarks / "known.toml", tmp_path)
    folders = tomllib.loads((benchmarks / "known.toml").read_text())["data"]["folder"]
    assert folders == [f"known/{name}" for name in runpy.run_path(benchmarks / "cut_known.py")["SETS"]]
    for folder in folders:
        (tmp_path / folder).mkdir(parents=True)
        shutil.copy(tmp_path / "centre" / "data.csv", tmp_path / folder / "data1.csv")
        shutil.copy(tmp_path / "centre" / "truth.csv", tmp_path / folder / "reference1.csv")
    tvnet("simulate", known, "--out", tmp_path / "first")


def test_the_benchmark_table_pairs_each_best_setting_with_the_reference(tvnet, benchmarks, tmp_path):
    (tmp_path / "study.toml").write_text("""
        method = [
          { name = "kernel-lasso", kind = "kernel-lasso", penalty = [5, 0.05], bandwidth = 1 },
          { name = "graphical-lasso", kind = "graphical-lasso", penalty = 0.1, smoothing = 1 },
          { name = "correlation", kind = "correlation", per_time = true },
        ]
        evaluate = { metrics = ["timing"] }
    """ + SMALL_NETWORK)
    out = tmp_path / "best-of-grid"
    tvnet("run", tmp_path / "study.toml", "--repetitions", 4, "--out", out)
    text = subprocess.check_output([sys.executable, benchmarks / "make_table.py", out], text=True)
    cells = pd.read_csv(io.StringIO(text), sep=r"\s*\|\s*", engine="python", index_col="method")
    repetitions = pd.read_csv(out / "repetitions.csv")
    ap = repetitions[repetitions.penalty != 5].set_index(["method", "repetition"]).ap
    for method in "kernel-lasso", "correlation":
        lead = ap[method] - ap["graphical-lasso"]
        assert cells.lead[method] == f"{lead.mean():+.3f} ({lead.sem():.3f})"


def test_a_known_set_is_cut_into_bins_with_a_network_for_each(benchmarks, tmp_path):
    pseudotime = np.arange(16.0)[::-1]
    jacobians = np.zeros((16, 3, 3))
    jacobians[:, 1, 1] = 9
    jacobians[pseudotime < 3, 2, 0] = -0.8  # the whole of the first bin, and half of the second
    arrays = {"X": np.arange(48.0).reshape(16, 3), "J": jacobians, "dpt": pseudotime}
    for name, array in arrays.items():
        np.save(tmp_path / name, array)
    script = runpy.run_path(benchmarks / "cut_known.py")
    script["write_set"](tmp_path, script["locate"]("cyc", lambda _, path: tmp_path / path.split("/")[-1]))
    assert (tmp_path / "reference1.csv").read_text() == "gene1,gene2,time\ng1,g3,1\n"
    assert (tmp_path / "data1.csv").read_text().startswith("cell,time,g1,g2,g3\nc1,8,0,1,2\nc2,8,3,4,5\nc3,7")


def test_sets_without_a_clone_are_named(benchmarks, tmp_path):
    result = subprocess.run([sys.executable, benchmarks / "cut_known.py", tmp_path, "--out", tmp_path / "a"],
                            capture_output=True, text=True)
    assert result.returncode == 1 and result.stderr.count("was skipped") == 10
    assert not (tmp_path / "a").exists()
