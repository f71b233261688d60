"""Ordinary files of other tools are read as they are meant, or named with what to do."""
import shlex
import subprocess
import xml.etree.ElementTree as ElementTree

import anndata
import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

GENES = ["A1", "B1", "C1", "D1", "E1"]
COUNTS = np.random.default_rng(2).poisson(6, (12, 5))
CELLS = pd.DataFrame({"day": np.repeat([5, 1, 3], 4)}, index=[f"TG{i % 4}-{1 + i // 4}" for i in range(12)])
WIDE = pd.DataFrame(COUNTS, index=CELLS.index, columns=GENES).rename_axis("cell")


@pytest.fixture
def fit(tvnet, tmp_path):
    """The coefficients, or the refusal."""
    def run(*arguments, status=0, time="day"):
        result = tvnet("fit", *arguments, "--time", time, "--draws", 10, "--burn-in", 2, "--out", "out",
                       "--overwrite", status=status, cwd=tmp_path)
        run.said = result.stderr
        return result.stderr if status else (tmp_path / "out" / "coefficients.csv").read_text()
    WIDE.join(CELLS).to_csv(tmp_path / "wide.csv")
    return run


def annotated(**var):
    return anndata.AnnData(COUNTS.astype("float32"), obs=CELLS, var=pd.DataFrame(var, index=GENES))


def test_features_of_other_types_are_left_out_unless_listed(fit, tmp_path):
    types = ["GEX", "ADT", "GEX", "GEX", "ATAC"]
    annotated(feature_types=types).write_h5ad(tmp_path / "both.h5ad")
    WIDE.T.assign(kind=types).to_csv(tmp_path / "both.csv")
    CELLS.to_csv(tmp_path / "cells.csv")
    genes = fit("wide.csv", "--ignore", "B1,E1")
    assert fit("both.h5ad") == genes and 'another type than Gene Expression: "B1", "E1"' in fit.said
    assert fit("both.csv", "--cells", "cells.csv") == fit("both.h5ad", "--ignore", "B1") == genes
    assert "B1" in fit("both.h5ad", "--genes", "A1,B1")


def test_columns_of_var_serve_raw(fit, tmp_path):
    data = annotated()
    data.raw = data
    data = data[:, [3, 0, 2]].copy()
    data.var["symbol"], data.var["chosen"] = ["d", "a", "c"], [True, True, False]
    data.write_h5ad(tmp_path / "cut.h5ad")
    WIDE.rename(columns={"A1": "a", "C1": "c", "D1": "d"}).join(CELLS).to_csv(tmp_path / "named.csv")
    assert fit("cut.h5ad", "--layer", "raw", "--gene-names", "symbol") == fit("named.csv")
    marked = fit("cut.h5ad", "--layer", "raw", "--genes-column", "chosen")
    assert marked == fit("wide.csv", "--genes", "A1,D1")
    assert "raw/var of cut.h5ad has no" in fit("cut.h5ad", "--layer", "raw", "--gene-names", "x", status=2)
    data.var_names = ["1", "2", "3"]
    data.write_h5ad(tmp_path / "numbered.h5ad")
    fit("numbered.h5ad")
    assert "--gene-names symbol may give" in fit.said


def test_the_suffix_of_an_aggregated_barcode_is_its_row(fit, tmp_path):
    folder = tmp_path / "outs" / "filtered_feature_bc_matrix"
    folder.mkdir(parents=True)
    scipy.io.mmwrite(folder / "matrix.mtx", scipy.sparse.coo_matrix(COUNTS.T))
    (folder / "features.tsv").write_text("\n".join(GENES))
    (folder / "barcodes.tsv").write_text("\n".join(CELLS.index))
    sheet = tmp_path / "outs" / "aggregation.csv"
    sheet.write_text("library_id,molecule_h5,day\nc,c.h5,5\na,a.h5,1\nb,b.h5,3\n")
    WIDE.T.rename(columns=lambda cell: cell.replace("-", ".")).to_csv(tmp_path / "from_r.csv")
    for route in ["outs"], [folder], ["outs", "--samples", sheet], ["from_r.csv", "--cells", sheet]:
        assert fit(*route) == fit("wide.csv")
    sheet.write_text("library_id,molecule_h5,day\nc,c.h5,5\na,a.h5,1\n")
    assert 'one of -1 to -2; "TG0-3" does not' in fit("outs", status=2)
    sheet.write_text("sample,day\nc,5\na,1\nb,3\n")
    assert "suffix -N" in fit("outs", "--cells", sheet, status=2)


@pytest.mark.parametrize("groups, name", [
    (["matrix", "col_attrs"], "Loom"), (["assays", "meta.data"], "h5Seurat"),
    (["mod/prot", "obs"], "MuData")])
def test_other_hdf5_formats_are_named(fit, tmp_path, groups, name):
    with h5py.File(tmp_path / "data.h5", "w") as file:
        for group in groups:
            file.create_group(group)
    said = fit("data.h5", status=2)
    assert name in said and "h5ad'" in said


def test_zarr_and_compressions_are_named(fit, tmp_path):
    (tmp_path / "store" / "X").mkdir(parents=True)
    (tmp_path / "store" / "zarr.json").write_text("{}")
    assert "a Zarr store" in fit("store", status=2)
    annotated().write_h5ad(tmp_path / "packed.h5ad")
    with h5py.File(tmp_path / "packed.h5ad", "r+") as file:
        del file["X"]
        packed = file.create_dataset("X", (12, 5), "f", chunks=(12, 5), compression=32013,
                                     allow_unknown_filter=True)
        packed.id.write_direct_chunk((0, 0), b"packed")
    assert "compressed with ZFP" in fit("packed.h5ad", status=2)


def test_a_long_table_is_named_and_the_advice_works(fit, tmp_path):
    long = WIDE.assign(time=CELLS["day"]).reset_index().melt(["cell", "time"], var_name="gene")
    for form in long, long.assign(plate=1), long.rename(columns={"gene": "Var2", "value": "x"}):
        form.to_csv(tmp_path / "long.csv")
        said = fit("long.csv", time="time", status=2)
        assert "a long table" in said
    advice = said.split("columns: ")[1].replace("'matrix.csv'", "path")
    eval(advice, {"table": long, "path": tmp_path / "m.csv"})
    assert fit("m.csv", time="time") == fit("wide.csv")


def test_the_cells_that_cost_the_genes_are_named(fit, tmp_path):
    data = WIDE.join(CELLS).astype(float)
    data.iloc[2, :3] = np.nan
    data.to_csv(tmp_path / "most.csv")
    fit("most.csv", "--missing", "drop-genes")
    assert 'in 1 cell ("TG2-1"); try --missing drop-cells' in fit.said
    data.iloc[3, 3] = np.nan
    data.to_csv(tmp_path / "all.csv")
    assert "every gene but one" in fit("all.csv", "--missing", "drop-genes", status=2)


@pytest.mark.parametrize("text, said", [
    ("name\tparent\n1\tNA\n3\t1\n5\t1\n", None), ("Descendant;Ancestor\n3;1\n5;1\n", None),
    ("(3:0.1,5:0.2)1;\n", "Newick"), ("3,1\n5,3\n5,1\n", "the parent comes first"),
    ("early,late\n1,3\n1,5\n", "if it is a header"), ("3 1 0.5\n5 1 0.5\n", "columns parent and child")])
def test_files_of_trees(fit, tmp_path, text, said):
    (tmp_path / "tree.txt").write_text(text)
    flags = ["wide.csv", "--prior", "switching", "--tree"]
    if said:
        assert said in fit(*flags, "tree.txt", status=2)
    else:
        assert fit(*flags, "tree.txt") == fit(*flags, "1>3,1>5")


@pytest.mark.parametrize("name, text, said", [
    ("a.tsv", "TF\ttargets\nA1\tB1, C1\nD1\tE1\n", None), ("a.csv", "A1,B1|C1\nD1,E1\n", None),
    ("a.csv", "TF,target\nA1,\"['B1', 'C1']\"\nD1,['E1']\n", None),
    ("a.txt", "D1\tE1\nA1\tB1\tC1\n", "several targets"),
    ("a.txt", "A1,x,B1,C1\nD1,x,E1,\n", "several targets"),
    ("a.gmt", "A1\tset\tB1\tC1\nD1\tset\tE1\n", "GMT"),
    ("a.csv", ",,Enrichment,Enrichment\n,,NES,TargetGenes\nTF,MotifID,,\n", "pySCENIC")])
def test_references_with_many_targets(tvnet, tmp_path, name, text, said):
    (tmp_path / "edges.csv").write_text("gene1,gene2,weight\nA1,B1,5\nB1,C1,4\nA1,C1,3\nD1,E1,2\nA1,E1,1\n")
    (tmp_path / "plain.csv").write_text("A1,B1\nA1,C1\nD1,E1\n")
    (tmp_path / name).write_text(text)

    def score(reference, status=0):
        return tvnet("score", "edges.csv", "--reference", reference, status=status, cwd=tmp_path)
    if said:
        refusal = score(name, 2).stderr
        assert said in refusal
        if "awk" not in refusal:
            return
        command = shlex.split(refusal.split("writes them: ")[1].replace("FILE", name))
        (tmp_path / (name := "written.csv")).write_bytes(subprocess.check_output(command, cwd=tmp_path))
    assert score(name).stdout == score("plain.csv").stdout


def test_the_ids_of_a_graph_are_tokens(fit, tvnet, tmp_path):
    names = ["l(2)gl", "l_2_gl", "l 2 gl", "Gène-1.a", "5′UTR"]
    WIDE.set_axis(names, axis=1).join(CELLS).to_csv(tmp_path / "flies.csv")
    fit("flies.csv")
    tvnet("network", tmp_path / "out", "--threshold", 1e-9, "--out", tmp_path)
    graph = ElementTree.parse(tmp_path / "network.graphml").find("{*}graph")
    nodes = {node.get("id"): node[0].text for node in graph.findall("{*}node")}
    assert nodes == dict(zip(["l_2_gl_2", "l_2_gl", "l_2_gl_3", "Gène-1.a", "5_UTR"], names))
    assert {edge.get(end) for edge in graph.findall("{*}edge") for end in ("source", "target")} == set(nodes)
