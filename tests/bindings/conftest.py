"""The tests of the packages run on installed ones, or on those of a build folder."""
import os
import subprocess
from pathlib import Path

import anndata
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from tvnet._program import program as carried_program

ROOT = Path(__file__).resolve().parents[2]
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def program_path():
    return Path(carried_program())


@pytest.fixture(scope="session")
def program(program_path):
    def run(*arguments):
        result = subprocess.run([program_path, *map(str, arguments)], capture_output=True, text=True,
                                timeout=1200)
        assert result.returncode == 0, result.stderr
    return run


@pytest.fixture(scope="session")
def course():
    """Counts in shuffled cells. A and B are always tied, =C and NA on the last day, and the last 8 genes."""
    rng = np.random.default_rng(1)
    cells = 480
    day = rng.permutation(np.repeat([2, 10, 30], cells // 3))
    batch = rng.choice(["x", "y"], cells)
    noise = rng.normal(size=(cells, 30))
    noise[:, 1] = 0.8 * noise[:, 0] + 0.6 * noise[:, 1]
    noise[:, 3] = np.where(day == 30, -0.9 * noise[:, 2] + 0.4 * noise[:, 3], noise[:, 3])
    noise[:, 4:6] += 3 * (batch == "x")[:, None]
    noise[:, 22:] = 0.7 * noise[:, 22:] + 0.7 * rng.normal(size=(cells, 1))
    counts = rng.poisson(np.exp(1.5 + 0.6 * noise)).astype(np.float32)
    counts[:, 6] = 0
    fate = rng.choice(["glia", "neuron"], cells)
    pseudotime = day + rng.uniform(size=cells)
    obs = pd.DataFrame({"day": [f"day {number}" for number in day], "hours": 24 * day,
                        "batch": batch, "fate": fate, "well": pd.Categorical(1.5 + np.arange(cells) % 4),
                        "state": np.where(day == 2, "stem", fate),
                        "pseudotime": pseudotime.astype(np.float32),
                        "to_glia": np.where((day == 2) | (fate == "glia"), pseudotime, np.nan),
                        "to_neuron": np.where((day == 2) | (fate == "neuron"), pseudotime, np.nan)},
                       index=[f"c{number}" for number in range(cells)])
    genes = ["A", "B", "=C", "NA", "007", "β</script>", "silent", *(f"g{number}" for number in range(23))]
    var = pd.DataFrame({"marked": np.arange(30) < 20, "symbol": [f"s{number}" for number in range(30)]},
                       index=genes)
    return anndata.AnnData(sparse.csr_matrix(counts), obs, var)
