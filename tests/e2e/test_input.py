"""One data set, written by pandas, SciPy, anndata and h5py in every format, gives the same coefficients."""
import gzip

import anndata
import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

GENES = ["MYOG", "DES", "<b>x</b>", "=1+1", 'a,"b"', "`id`", "Gène"]
CELLS = [f"AC{cell}-1" for cell in range(24)]
LABELS = ["120h", "0h", "12h"]
CODES = np.arange(len(CELLS), dtype="int8") % 3
TIMES = [LABELS[code] for code in CODES]
RANDOM = np.random.default_rng(1)
SHAPE = (len(CELLS), len(GENES))
# Full doubles, so that float32 files, float64 files and text all have to be rounded alike.
VALUES = RANDOM.gamma(2, 30, SHAPE) * (RANDOM.random(SHAPE) < 0.6)
SINGLE = VALUES.astype("float32")
FRAME = pd.DataFrame(VALUES, index=CELLS, columns=GENES)
FORMS = {}


def form(write):
    """A form writes the data into a folder, and returns the arguments that read it."""
    FORMS[write.__name__] = write
    return write


def cell_table(folder):
    pd.DataFrame({"time": TIMES}, index=CELLS).iloc[::-1].to_csv(folder / "cells.csv")
    return ["--cells", folder / "cells.csv"]


def annotated(matrix, **parts):
    obs = pd.DataFrame({"time": pd.Categorical(TIMES)}, index=CELLS)
    data = anndata.AnnData(obs=obs, var=pd.DataFrame(index=GENES), **parts)
    data.X = matrix
    return data


def write_h5ad(folder, data, compression=None):
    data.write_h5ad(folder / "data.h5ad", compression=compression)
    return folder / "data.h5ad"


def write_compressed(group, matrix):
    for part in ("data", "indices", "indptr"):
        group.create_dataset(part, data=getattr(matrix, part), compression="gzip", shuffle=True)


def fixed_strings(texts):
    return np.array([text.encode() for text in texts])


@form
def gene_rows(folder):
    FRAME.T.to_csv(folder / "data.csv")
    return [folder / "data.csv", *cell_table(folder)]


@form
def gene_columns_in_float32_text_gzipped(folder):
    FRAME.astype("float32").assign(time=TIMES).to_csv(folder / "data.tsv.gz", sep="\t")
    return [folder / "data.tsv.gz"]


@form
def german_excel(folder):
    FRAME.T.to_csv(folder / "data.csv", sep=";", decimal=",", encoding="cp1252", index_label=False)
    return [folder / "data.csv", *cell_table(folder)]


@form
def beeline_in_utf16(folder):
    FRAME.T.to_csv(folder / "ExpressionData.csv", encoding="utf-16")
    pd.DataFrame({"time": TIMES}, index=CELLS).to_csv(folder / "PseudoTime.csv", index_label=False)
    return [folder]


@form
def h5ad_dense_float64_lzf(folder):
    return [write_h5ad(folder, annotated(VALUES), "lzf")]


@form
def h5ad_csr_gzip(folder):
    return [write_h5ad(folder, annotated(scipy.sparse.csr_matrix(SINGLE)), "gzip")]


@form
def h5ad_csc_layer_with_symbols(folder):
    data = annotated(np.ones(SHAPE), layers={"counts": scipy.sparse.csc_matrix(SINGLE)})
    data.var = pd.DataFrame({"symbol": GENES}, index=[f"E{gene}" for gene in range(len(GENES))])
    return [write_h5ad(folder, data, "lzf"), "--layer", "counts", "--gene-names", "symbol"]


@form
def h5ad_raw(folder):
    data = annotated(scipy.sparse.csr_matrix(SINGLE))
    data.raw = data
    return [write_h5ad(folder, data[:, :2].copy()), "--layer", "raw"]


@form
def h5ad_of_anndata_0_7(folder):
    with h5py.File(write_h5ad(folder, annotated(SINGLE)), "r+") as file:
        file.move("obs/time", "column")
        file.move("column/codes", "obs/time")
        file.move("column/categories", "obs/__categories/time")
        file["obs/time"].attrs["categories"] = file["obs/__categories/time"].ref
    return [folder / "data.h5ad"]


@form
def h5ad_of_anndata_0_6(folder):
    with h5py.File(folder / "data.h5ad", "w") as file:
        file["obs"] = np.rec.fromarrays([fixed_strings(CELLS), CODES], names="index,time")
        file["raw.var"] = np.rec.fromarrays([fixed_strings(GENES)], names="index")
        file["uns/time_categories"] = fixed_strings(LABELS)
        write_compressed(file.create_group("raw.X"), scipy.sparse.csr_matrix(SINGLE))
        file["raw.X"].attrs.update(h5sparse_format="csr", h5sparse_shape=SHAPE)
    return [folder / "data.h5ad", "--layer", "raw"]


@form
def h5ad_with_nullable_strings(folder):
    with h5py.File(write_h5ad(folder, annotated(SINGLE)), "r+") as file:
        for name, values in (("obs/_index", CELLS), ("obs/time", TIMES)):
            del file[name]
            file.create_dataset(f"{name}/values", data=values, dtype=h5py.string_dtype())
            file[f"{name}/mask"] = np.zeros(len(CELLS), dtype=bool)
    return [folder / "data.h5ad"]


@form
def tenx_folder(folder):
    with gzip.open(folder / "matrix.mtx.gz", "wb") as file:
        scipy.io.mmwrite(file, scipy.sparse.coo_matrix(VALUES.T))
    features = "".join(f"E\t{gene}\tGene Expression\n" for gene in GENES)
    (folder / "features.tsv.gz").write_bytes(gzip.compress(features.encode()))
    (folder / "barcodes.tsv").write_text("\n".join(CELLS))
    return [folder, *cell_table(folder)]


@form
def tenx_h5_with_an_antibody(folder):
    with h5py.File(folder / "data.h5", "w") as file:
        write_compressed(file.create_group("matrix"), scipy.sparse.csr_matrix(np.c_[CODES, SINGLE]))
        file["matrix/barcodes"] = fixed_strings(CELLS)
        file["matrix/features/name"] = fixed_strings(["CD3", *GENES])
        types = ["Antibody Capture"] + ["Gene Expression"] * len(GENES)
        file["matrix/features/feature_type"] = fixed_strings(types)
    return [folder / "data.h5", *cell_table(folder)]


def fit(tvnet, folder, arguments, *flags, **options):
    return tvnet("fit", *arguments, "--time", "time", "--targets", "MYOG,Gène", "--burn-in", 20,
                 "--draws", 50, "--threads", 1, "--out", folder / "fit", *flags, **options)


@pytest.fixture(scope="module")
def expected(tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    fit(tvnet, folder, gene_rows(folder), "--normalize", "--log1p")
    table = pd.read_csv(folder / "fit" / "coefficients.csv")
    assert list(table.time.unique()) == ["0h", "12h", "120h"]
    assert table["median"].abs().max() > 0
    return (folder / "fit" / "coefficients.csv").read_bytes()


@pytest.mark.parametrize("name", [name for name in FORMS if name != "gene_rows"])
def test_every_format_gives_the_same_coefficients(tvnet, tmp_path, expected, name):
    fit(tvnet, tmp_path, FORMS[name](tmp_path), "--normalize", "--log1p")
    assert (tmp_path / "fit" / "coefficients.csv").read_bytes() == expected


def test_groups_and_warnings_are_shown_and_masked_times_are_missing(tvnet, tmp_path):
    data = annotated(SINGLE)
    data.obs["time"] = pd.array([None, None] + [0] * 10 + [24] * 12, dtype="Int64")
    shown = fit(tvnet, tmp_path, [write_h5ad(tmp_path, data)]).stderr
    for part in (" 0: 10 cells", "24: 12 cells", "Left out 2 cells with a missing", "--log1p"):
        assert part in shown


def test_a_file_with_no_matrix_is_refused_before_anything_is_written(tvnet, tmp_path):
    refusal = fit(tvnet, tmp_path, [write_h5ad(tmp_path, annotated(None))], status=2)
    assert "has no X" in refusal.stderr
    assert "HDF5-DIAG" not in refusal.stderr
    assert not (tmp_path / "fit").exists()


def test_numbered_cells_are_joined_by_their_names_and_not_by_row_numbers(tvnet, tmp_path):
    FRAME.reset_index(drop=True).T.to_csv(tmp_path / "data.csv")
    cells = pd.DataFrame({"cell": range(len(CELLS)), "time": TIMES})
    cells.to_csv(tmp_path / "clean.csv", index=False)
    cells.sample(frac=1, random_state=1, ignore_index=True).to_csv(tmp_path / "numbered.csv")
    for name in "clean", "numbered":
        tvnet("fit", "data.csv", "--cells", f"{name}.csv", "--time", "time", "--draws", 20, "--out", name,
              cwd=tmp_path)
    clean, numbered = ((tmp_path / name / "coefficients.csv").read_text() for name in ("clean", "numbered"))
    assert clean == numbered


def test_a_time_label_that_may_have_a_thousands_separator_is_not_guessed(tvnet, tmp_path):
    FRAME.assign(time=np.array(["720min", "1,440min", "2,880min"])[CODES]).to_csv(tmp_path / "data.csv")
    refusal = tvnet("fit", "data.csv", "--time", "time", "--out", "fit", cwd=tmp_path, status=2).stderr
    assert "--order" in refusal


def test_annotations_among_the_genes_are_pointed_out(tvnet, tmp_path):
    FRAME.assign(time=TIMES, seurat_clusters=CODES, UMAP_1=VALUES[:, 0] - 3).to_csv(tmp_path / "data.csv")
    told = tvnet("fit", "data.csv", "--time", "time", "--draws", 20, "--out", "fit", cwd=tmp_path).stderr
    assert "seurat_clusters" in told and "UMAP_1" in told
