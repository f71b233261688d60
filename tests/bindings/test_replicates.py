"""Replicates, the choice of cells and the modules' scores, in the objects of Python and R."""
import subprocess

import anndata
import numpy as np
import pandas as pd
import pytest

import tvnet

R_SCRIPT = """
values <- as.matrix(read.csv("values.csv", row.names = 1))
cells <- read.csv("cells.csv", row.names = 1)
seurat <- suppressWarnings(SeuratObject::CreateSeuratObject(t(values), meta.data = cells))
# conda-forge has no SingleCellExperiment.
has_sce <- requireNamespace("SingleCellExperiment", quietly = TRUE)
if (has_sce) sce <- SingleCellExperiment::SingleCellExperiment(list(counts = t(values)), colData = cells)
result <- tvnet::infer(if (has_sce) sce else cbind(values, cells), "day", replicate = "donor",
                       keep = list(type = c("B", "T")), within = "type", controls = FALSE)
if (has_sce) write.csv(SummarizedExperiment::colData(tvnet::add_scores(result, sce)), "sce.csv")
write.csv(tvnet::add_scores(result, seurat)[[]], "seurat.csv")
write.csv(result$module_changes, "changes.csv", row.names = FALSE)
"""


def test_both_packages_put_the_scores_of_kept_cells_into_the_object(tmp_path):
    rng = np.random.default_rng(1)
    obs = pd.DataFrame({"day": rng.integers(2, size=900), "donor": rng.choice(list("abc"), 900),
                        "type": rng.choice(["B", "T", "NK"], 900)}).rename("c{}".format)
    values = rng.normal(size=(900, 20))
    values[:, :6] += rng.normal(size=(900, 1)) + 3 * (obs.day * (obs.type == "T")).to_numpy()[:, None]
    values = pd.DataFrame(values.round(3), obs.index).add_prefix("g")
    adata = anndata.AnnData(values, obs.assign(tvnet_module_7=0.0))
    result = tvnet.infer(adata, "day", replicate="donor", keep={"type": ["B", "T"]}, within="type",
                         controls=False, key_added="tvnet")
    assert result.module_changes.loc[0, ["from", "to", "what", "replicates_seen"]].tolist() == [
        "T:0", "T:1", "level", 3]
    scores = adata.obs["tvnet_module_1"]
    assert "tvnet_module_7" not in adata.obs and scores.isna().equals(obs.type == "NK")
    assert scores.corr(values.iloc[:, :6].mean(axis=1)) > 0.99
    adata.write_h5ad(tmp_path / "data.h5ad")
    as_text = tvnet.infer(values.join(obs), "day", replicate="donor", keep="type=B,T", within="type",
                          controls=False)
    assert list(as_text.module_changes.difference) == pytest.approx(list(result.module_changes.difference))

    values.to_csv(tmp_path / "values.csv")
    obs.to_csv(tmp_path / "cells.csv")
    subprocess.run(["Rscript", "-e", R_SCRIPT], cwd=tmp_path, check=True)
    for name in ["sce", "seurat"] if (tmp_path / "sce.csv").exists() else ["seurat"]:
        assert list(pd.read_csv(tmp_path / f"{name}.csv").tvnet_module_1) == pytest.approx(
            list(scores), abs=1e-5, nan_ok=True)
    in_r = pd.read_csv(tmp_path / "changes.csv")
    assert list(in_r.fdr) == pytest.approx(list(result.module_changes.fdr), rel=1e-3)
