"""Files as other programs write them give the right result, or a message that names the remedy."""
import bz2
import gzip
import json
import lzma
import resource
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anndata
import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

Run = Callable[..., "subprocess.CompletedProcess[str]"]
GENES = ["Abx1", "Bor2", "Cug3"]
CELLS = [f"c{cell}" for cell in range(12)]
COUNTS = np.random.default_rng(1).poisson(8, (len(CELLS), len(GENES))).astype("float32")
GROUP = np.arange(len(CELLS)) // 4


def fit(tvnet: Run, folder: Path, *arguments: object, status: int = 0, **options: Any) -> str:
    """Standard error. The results go into a folder of their own, which `coefficients` reads."""
    out = folder / f"fit{len(list(folder.glob('fit*')))}"
    return tvnet("fit", *arguments, "--burn-in", 5, "--draws", 20, "--threads", 1, "--out", out, cwd=folder,
                 status=status, **options).stderr


def coefficients(folder: Path, number: int = 0) -> pd.DataFrame:
    return pd.read_csv(folder / f"fit{number}" / "coefficients.csv", dtype={"time": str})


def times(folder: Path, number: int = 0) -> list[str]:
    return list(coefficients(folder, number).time.unique())


def annotated(**obs: object) -> anndata.AnnData:
    return anndata.AnnData(COUNTS, obs=pd.DataFrame(obs, index=CELLS), var=pd.DataFrame(index=GENES))


def write_table(folder: Path, **columns: object) -> None:
    pd.DataFrame(COUNTS.T, index=GENES, columns=CELLS).to_csv(folder / "data.csv")
    pd.DataFrame(columns, index=CELLS).to_csv(folder / "cells.csv")


@pytest.mark.parametrize("labels, warned",
                         [(["ZT18", "ZT22", "ZT2"], True), (["stem", "prog", "old"], False)])
@pytest.mark.parametrize("old_layout", [False, True])
def test_an_ordered_category_keeps_its_order(tvnet: Run, tmp_path: Path, labels: list[str], warned: bool,
                                             old_layout: bool) -> None:
    day = pd.Categorical.from_codes(GROUP, [*labels, "unused"], ordered=True)
    annotated(day=day).write(tmp_path / "a.h5ad")
    if old_layout:
        with h5py.File(tmp_path / "a.h5ad", "r+") as file:
            file.move("obs/day", "column")
            file.move("column/codes", "obs/day")
            file.move("column/categories", "obs/__categories/day")
            file["obs/__categories/day"].attrs["ordered"] = True
    assert ("do not rise" in fit(tvnet, tmp_path, "a.h5ad", "--time", "day")) == warned
    assert times(tmp_path) == labels


def test_a_category_that_is_not_ordered_follows_its_numbers(tvnet: Run, tmp_path: Path) -> None:
    annotated(day=pd.Categorical.from_codes(GROUP, ["0h", "120h", "12h"])).write(tmp_path / "a.h5ad")
    fit(tvnet, tmp_path, "a.h5ad", "--time", "day")
    assert times(tmp_path) == ["0h", "12h", "120h"]


@pytest.mark.parametrize("kind, missing", [("int32", -2**31), ("float64", -2**31), ("int64", -2**63)])
def test_the_missing_integer_of_r_is_no_time(tvnet: Run, tmp_path: Path, kind: str, missing: int) -> None:
    annotated(day=np.array([missing, *GROUP[1:]], dtype=kind)).write(tmp_path / "a.h5ad")
    assert "Left out 1 cell with a missing" in fit(tvnet, tmp_path, "a.h5ad", "--time", "day")
    assert times(tmp_path) == ["0", "1", "2"]


def test_columns_with_slashes_in_their_names_are_found(tvnet: Run, tmp_path: Path) -> None:
    annotated(**{"time (h/d)": GROUP, "a/b/c": pd.Categorical(GROUP * 2)}).write(tmp_path / "a.h5ad")
    fit(tvnet, tmp_path, "a.h5ad", "--time", "time (h/d)")
    fit(tvnet, tmp_path, "a.h5ad", "--time", "A/B/C")
    assert (times(tmp_path, 0), times(tmp_path, 1)) == (["0", "1", "2"], ["0", "2", "4"])
    assert '"time (h/d)"' in fit(tvnet, tmp_path, "a.h5ad", "--time", "day", status=2)


def test_an_absent_target_names_the_flags_that_find_it(tvnet: Run, tmp_path: Path) -> None:
    data = annotated(day=GROUP)
    data.var = pd.DataFrame({"feature_name": GENES}, index=["E1", "E2", "E3"])
    data.raw = data
    data[:, :2].copy().write(tmp_path / "a.h5ad")
    for target, flags in [("Abx1", "--gene-names feature_name"), ("E3", "--layer raw"),
                          ("Cug3", "--layer raw --gene-names feature_name")]:
        arguments = ["a.h5ad", "--time", "day", "--targets", target]
        assert fit(tvnet, tmp_path, *arguments, status=2).endswith(f"with {flags}\n")
        fit(tvnet, tmp_path, *arguments, *flags.split())


def test_uneven_time_follows_the_units_of_labels_or_warns(tvnet: Run, tmp_path: Path) -> None:
    write_table(tmp_path, hours=np.array([6, 24, 120])[GROUP], kind=np.array(["a", "b", "c"])[GROUP],
                stage=np.array(["6hpf", "24hpf", "5dpf"])[GROUP])
    common = ["data.csv", "--cells", "cells.csv", "--uneven-time", "--time"]
    assert "--uneven-time" not in fit(tvnet, tmp_path, *common, "hours")
    assert "--uneven-time" not in fit(tvnet, tmp_path, *common, "stage", "--order", "6hpf,24hpf,5dpf")
    assert "--uneven-time has no effect" in fit(tvnet, tmp_path, *common, "kind", "--order", "a,b,c")
    hours, stage, kind = (list(coefficients(tmp_path, number)["mean"]) for number in range(3))
    assert hours == stage != kind


def test_intervals_are_put_in_order_and_may_be_listed(tvnet: Run, tmp_path: Path) -> None:
    write_table(tmp_path, cut=pd.cut(np.array([11, 1, 3])[GROUP], [0, 2.5, 10, 12.5]))
    labels = ["(0.0, 2.5]", "(2.5, 10.0]", "(10.0, 12.5]"]
    common = ["data.csv", "--cells", "cells.csv", "--time", "cut"]
    fit(tvnet, tmp_path, *common)
    fit(tvnet, tmp_path, *common, "--order", ",".join(labels[::-1]))
    assert (times(tmp_path, 0), times(tmp_path, 1)) == (labels, labels[::-1])


def test_small_groups_are_said_to_leave_a_trend_in(tvnet: Run, tmp_path: Path) -> None:
    write_table(tmp_path, each=range(len(CELLS)), pairs=np.arange(len(CELLS)) // 2, all=1)
    intercepts = ["--group-intercepts"]
    for column, flags, warned in [("each", intercepts, True), ("pairs", intercepts, True),
                                  ("all", intercepts, False), ("each", ["--log1p"], False)]:
        told = fit(tvnet, tmp_path, "data.csv", "--cells", "cells.csv", "--time", column, *flags)
        assert ("trend" in told) == warned


def write_samples(folder: Path) -> None:
    """One in each format, with the same barcodes, and the genes in another order."""
    (folder / "samples" / "d0").mkdir(parents=True)
    barcodes = CELLS[:4]
    first = scipy.sparse.coo_matrix(COUNTS[GROUP == 0].T.astype("uint32"))
    scipy.io.mmwrite(folder / "samples/d0/matrix.mtx", first)
    (folder / "samples/d0/features.tsv").write_text("".join(f"E{gene}\t{gene}\n" for gene in GENES))
    (folder / "samples/d0/barcodes.tsv").write_text("\n".join(barcodes))
    with h5py.File(folder / "samples/GSM2_d1_filtered_feature_bc_matrix.h5", "w") as file:
        matrix = scipy.sparse.csr_matrix(COUNTS[GROUP == 1, ::-1])
        for part in ("data", "indices", "indptr"):
            file[f"matrix/{part}"] = getattr(matrix, part)
        file["matrix/barcodes"] = np.array(barcodes, dtype="S")
        file["matrix/features/name"] = np.array(GENES[::-1], dtype="S")
    last = annotated(day=GROUP)[GROUP == 2, [1, 2, 0]].copy()
    last.obs_names = barcodes
    last.write(folder / "samples/d2.h5ad")


def test_samples_in_three_formats_give_the_fit_of_one_file(tvnet: Run, tmp_path: Path) -> None:
    write_samples(tmp_path)
    (tmp_path / "sheet.csv").write_text("sample,day\nd0,0\nd1,1\nd2,2\n")
    annotated(day=GROUP).write(tmp_path / "whole.h5ad")
    fit(tvnet, tmp_path, "samples", "--samples", "sheet.csv", "--time", "day", "--normalize", "--log1p")
    fit(tvnet, tmp_path, "whole.h5ad", "--time", "day", "--normalize", "--log1p")
    assert coefficients(tmp_path, 0).equals(coefficients(tmp_path, 1))
    assert json.loads((tmp_path / "fit0/manifest.json").read_text())["settings"]["samples"] == "sheet.csv"
    assert "--samples" in fit(tvnet, tmp_path, "samples", "--time", "day", status=2)


def test_a_column_of_the_sheet_is_a_covariate_as_one_of_obs_is(tvnet: Run, tmp_path: Path) -> None:
    write_samples(tmp_path)
    (tmp_path / "sheet.csv").write_text("sample,day,donor\nd0,0,a\nd1,0,b\nd2,2,a\n")
    annotated(day=GROUP // 2 * 2, donor=np.array(["a", "b", "a"])[GROUP]).write(tmp_path / "a.h5ad")
    fit(tvnet, tmp_path, "samples", "--samples", "sheet.csv", "--time", "day", "--covariates", "donor")
    fit(tvnet, tmp_path, "a.h5ad", "--time", "day", "--covariates", "donor")
    fit(tvnet, tmp_path, "a.h5ad", "--time", "day")
    assert coefficients(tmp_path, 0).equals(coefficients(tmp_path, 1))
    assert not coefficients(tmp_path, 0).equals(coefficients(tmp_path, 2))


@pytest.mark.parametrize("name, packed", [
    ("x.rda", lzma.compress(b"RDX3\nX\n")), ("x.RData", bz2.compress(b"RDX2", 1)),
    ("x.rds", b"A\n3\n262658\n"), ("x", gzip.compress(b"RDX2\nX\n"))], ids=["xz", "bzip2", "ascii", "gzip"])
def test_r_data_is_named_however_it_is_packed(tvnet: Run, tmp_path: Path, name: str, packed: bytes) -> None:
    (tmp_path / name).write_bytes(packed)
    assert "is an R data file; load it in R" in fit(tvnet, tmp_path, name, "--time", "t", status=2)


def write_promised(path: Path, arrays: dict[str, tuple[int, ...]], kind: str = "float32") -> None:
    """An .h5ad file with arrays that have a size and take no space."""
    annotated(day=GROUP).write(path)
    with h5py.File(path, "r+") as file:
        del file["obs/_index" if "obs/_index" in arrays else "X"]
        for name, shape in arrays.items():
            file.create_dataset(name, shape, dtype=kind, chunks=(1,) * len(shape))


@pytest.mark.parametrize("arrays, kind, limit", [
    ({"X": (10**6, 10**6)}, "float32", "the limit is 20000000000 values"),
    ({"X": (2**40, 2**20)}, "float32", "the limit is 20000000000 values"),
    ({"X/data": (10**11,), "X/indices": (10**11,)}, "float32", "the limit is 4000000000"),
    ({"obs/_index": (10**8,)}, "S4", "the limit is 10000000"),
    ({"obs/_index": (10**6,)}, "S100000", "the limit is 1 GB")])
def test_arrays_past_a_limit_are_refused_unread(tvnet: Run, tmp_path: Path,
                                                arrays: dict[str, tuple[int, ...]],
                                                kind: str, limit: str) -> None:
    write_promised(tmp_path / "a.h5ad", arrays, kind)
    assert limit in fit(tvnet, tmp_path, "a.h5ad", "--time", "day", status=2)


@pytest.mark.parametrize("name, unit, count, limit", [
    ("big.txt", b"A\n", 10**6 + 2, "at most 1000000 rows"), ("big.txt", b"A,", 9 << 20, "at most 16 MB"),
    ("data.csv", b"A", 3 << 20, "at most 1 MB"), ("data.csv", b",", 10**7 + 1, "at most 10000000 fields")])
def test_text_past_a_limit_is_refused(tvnet: Run, tmp_path: Path, name: str, unit: bytes, count: int,
                                      limit: str) -> None:
    (tmp_path / "big.txt").write_text("A\n")
    (tmp_path / name).write_bytes(gzip.compress(unit * count, 1))
    assert limit in fit(tvnet, tmp_path, "data.csv", "--time", "t", "--regulators", "big.txt", status=2)


def test_too_little_memory_is_said_in_words(tvnet: Run, program: Path, tmp_path: Path) -> None:
    def limit_memory() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (10**8, 10**8))

    if subprocess.run([program, "--version"], capture_output=True, preexec_fn=limit_memory).returncode != 0:
        pytest.skip("a program with sanitizers does not start under a limit on memory")
    write_table(tmp_path, t=GROUP)
    (tmp_path / "matrix.mtx").write_text("%%MatrixMarket matrix coordinate real general\n9 9 50000000\n")
    told = fit(tvnet, tmp_path, "matrix.mtx", "--cells", "cells.csv", "--time", "t", status=2,
               preexec_fn=limit_memory)
    assert "needs 400 MB of memory or more, and the limit of this process is 100 MB" in told
    (tmp_path / "wide.csv").write_text("A," * 9_000_000)
    told = fit(tvnet, tmp_path, "wide.csv", "--time", "t", status=2, preexec_fn=limit_memory)
    assert "out of memory: this process may use 100 MB" in told


def test_a_newer_format_of_hdf5_is_not_called_damaged(tvnet, tmp_path):
    path = tmp_path / "new.h5ad"
    anndata.AnnData(np.ones((4, 3), np.float32), pd.DataFrame({"day": [1, 2] * 2}, list("abcd"))).write(path)
    with h5py.File(path) as file:
        layout = b"\x01" + file["X"].id.get_offset().to_bytes(8, "little")
    # The version of the array's layout. HDF5 1 knows up to 4, and HDF5 2 writes 5.
    path.write_bytes(path.read_bytes().replace(b"\x03" + layout, b"\x09" + layout))
    refusal = tvnet("infer", path, "--time", "day", "--out", tmp_path / "out", status=2).stderr
    assert "/X is in a newer format" in refusal
