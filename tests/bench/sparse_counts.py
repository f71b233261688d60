"""Writes sparse counts for timing, as an .h5ad file with the column day in obs.

About 5% of the counts are not zero. Genes are tied in pairs: gene1 with gene2, gene3 with gene4, and so on.
"""
import argparse

import anndata
import numpy as np
import pandas as pd
from scipy import sparse


def sparse_counts(cells, genes):
    """`cells` is a multiple of 1,000, and `genes` of 2."""
    rng = np.random.default_rng(1)
    blocks = []
    for _ in range(cells // 1000):
        rates = 0.052 * rng.exponential(size=(1000, genes // 2)).repeat(2, axis=1)
        blocks.append(sparse.csr_matrix(rng.poisson(rates).astype(np.float32)))
    obs = pd.DataFrame({"day": rng.integers(5, size=cells)}, index=[f"cell{i + 1}" for i in range(cells)])
    var = pd.DataFrame(index=[f"gene{j + 1}" for j in range(genes)])
    return anndata.AnnData(sparse.vstack(blocks), obs, var)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out")
    parser.add_argument("--cells", type=int, default=500_000)
    parser.add_argument("--genes", type=int, default=2000)
    arguments = parser.parse_args()
    sparse_counts(arguments.cells, arguments.genes).write_h5ad(arguments.out)
