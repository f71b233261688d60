"""An AnnData, a DataFrame or an array as the core takes it. Nothing sparse is made dense."""
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ._call import Request, column, table

READ_IN_PLACE = (np.float64, np.float32, np.int32, np.int64)

COLUMN_ARGUMENTS = ("time", "branch", "within", "covariates", "total", "replicate")


@dataclass
class Expression:
    """Cells x genes. The index of a frame is a range where the data bring no names."""
    matrix: Any
    obs: pd.DataFrame
    var: pd.DataFrame


def is_anndata(data: Any) -> bool:
    return all(hasattr(data, name) for name in ("obs", "var", "layers"))


def some(names: Any) -> str:
    names = [f'"{name}"' for name in names]
    return (", ".join(names[:12]) or "none") + (f" and {len(names) - 12} more" if len(names) > 12 else "")


def named_column(frame: pd.DataFrame, name: str, argument: str, place: str) -> pd.Series:
    found = list(frame.columns).count(name)
    if found > 1:
        raise ValueError(f'`{argument}` names the column "{name}", but {place} has it {found} times')
    if found == 0:
        raise ValueError(f'`{argument}` names "{name}", which is no column of {place}; it has {some(frame)}')
    return frame[name]


def from_anndata(data: Any, layer: str | None) -> Expression:
    if data.isbacked:
        data = data.to_memory()
    if layer == "raw" and data.raw is not None:
        return Expression(data.raw.X, data.obs, data.raw.var)
    # From anndata 0.13 on, X is also the layer None.
    layers = [name for name in data.layers if name is not None]
    if layer in layers:
        return Expression(data.layers[layer], data.obs, data.var)
    if layer in (None, "X") and data.X is not None:
        return Expression(data.X, data.obs, data.var)
    layers += ["raw"] if data.raw is not None else []
    raise ValueError(f'`layer` is "{layer or "X"}", which the AnnData lacks; its layers are {some(layers)}')


def sparse_columns(frame: pd.DataFrame) -> Any:
    arrays = [values.array for _, values in frame.items()]
    rows = [array.sp_index.to_int_index().indices for array in arrays]
    return sparse.csc_matrix((np.concatenate([array.sp_values for array in arrays]), np.concatenate(rows),
                              np.cumsum([0, *map(len, rows)])), frame.shape)


def from_frame(data: pd.DataFrame, wanted: Sequence[str], warnings: list[str]) -> Expression:
    numeric = np.array([pd.api.types.is_numeric_dtype(dtype) for dtype in data.dtypes], dtype=bool)
    named = data.columns.isin(wanted)
    if len(others := data.columns[~numeric & ~named]) > 0:
        warnings.append(f"Left out the columns that hold no numbers: {some(others)}.")
    genes = data if (numeric & ~named).all() else data.loc[:, numeric & ~named]
    types = set(genes.dtypes)
    fills = pd.Series([dtype.fill_value if isinstance(dtype, pd.SparseDtype) else 1 for dtype in types],
                      dtype=float)
    if types and (fills.fillna(0) == 0).all():
        # pandas 3 fills the columns of a sparse matrix with NaN where that has zeros.
        if fills.isna().any():
            warnings.append("The sparse columns leave out NaN, which was read as 0.")
        matrix = sparse_columns(genes)
    elif len(types) == 1 and isinstance(types.pop(), np.dtype):
        matrix = genes.to_numpy()
    else:
        matrix = genes.astype(np.float32).to_numpy()
    return Expression(matrix, data, pd.DataFrame(index=genes.columns))


def from_array(data: Any) -> Expression:
    if np.ma.isMaskedArray(data):
        data = data.astype(np.float32).filled(np.nan)
    if not (sparse.issparse(data) or isinstance(data, np.ndarray)):
        raise TypeError(f"`data` must be an AnnData, a DataFrame or an array, not {type(data).__name__}")
    if data.ndim != 2:
        raise ValueError(f"`data` must have a row per cell and a column per gene, but is {data.shape}")
    cells, genes = data.shape
    return Expression(data, pd.DataFrame(index=range(cells)), pd.DataFrame(index=range(genes)))


def readable(values: Any) -> Any:
    values = np.asarray(values)
    if values.dtype.kind not in "biuf":
        raise TypeError(f"`data` must hold real numbers, not {values.dtype}")
    return np.require(values, None if values.dtype in READ_IN_PLACE else np.float32, "A")


def put_matrix(request: Request, matrix: Any) -> None:
    if not sparse.issparse(matrix):
        request.arrays = [readable(matrix)]
        return
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocsc()
    request.arrays = list(map(np.ascontiguousarray, (readable(matrix.data), matrix.indptr, matrix.indices)))
    request.by_gene = matrix.format == "csc"


def has_names(index: pd.Index) -> bool:
    return not (isinstance(index, pd.RangeIndex) and index.equals(pd.RangeIndex(len(index))))


def by_cell(values: Any, cells: pd.Index, argument: str) -> Any:
    """A Series or DataFrame is joined by name where both sides have names. All else goes by position."""
    if not isinstance(values, (pd.Series, pd.DataFrame)):
        if np.ndim(values) != 1:
            raise TypeError(f"`{argument}` must name a column, or have a value for each cell")
        values = pd.Series(values)
    if has_names(values.index) and has_names(cells) and not values.index.equals(cells):
        if not values.index.is_unique:
            raise ValueError(f"`{argument}` has a cell's name twice, so it cannot be joined to `data`")
        if len(absent := cells.difference(values.index)) > 0:
            raise ValueError(f"`{argument}` lacks cells of `data`: {some(absent)}")
        return values.loc[cells]
    if len(values) != len(cells):
        raise ValueError(f"`{argument}` has {len(values)} values, but `data` has {len(cells)} cells (rows)")
    return values


def column_names(value: Any) -> list[str]:
    if isinstance(value, str):
        return [value]
    return list(value) if isinstance(value, (list, tuple)) and all(isinstance(v, str) for v in value) else []


def kept_columns(options: dict[str, Any]) -> list[str]:
    """The columns that `keep` names. A mapping from columns to labels is left as texts COLUMN=A."""
    keep = options.get("keep")
    if isinstance(keep, Mapping):
        keep = options["keep"] = [f"{name}={label}" for name, labels in keep.items()
                                  for label in column(labels if np.ndim(labels) else [labels])]
    return [piece.split("=")[0].strip() for piece in ",".join(column_names(keep)).split(",") if "=" in piece]


def label_columns(frame: pd.DataFrame, skipped: Collection[Any]) -> dict[str, pd.Series]:
    """The first columns that may tell samples apart, for the checks of meaning."""
    kinds = ("categorical", "string", "integer")
    found = ((str(name), values) for name, values in frame.items() if name not in skipped and
             pd.api.types.infer_dtype(values) in kinds and 1 < values.nunique() <= min(len(values) / 2, 1000))
    return dict(islice(found, 20))


def cell_columns(obs: pd.DataFrame, cells: Any, options: dict[str, Any],
                 skipped: Collection[Any]) -> dict[str, pd.Series]:
    """The columns that the options name or hold, and labels. Each such option is left with the names."""
    if cells is not None and not isinstance(cells, pd.DataFrame):
        raise TypeError(f"`cells` must be a DataFrame, not {type(cells).__name__}")
    extra = pd.DataFrame() if cells is None else by_cell(cells, obs.index, "cells")

    def find(name: str, argument: str) -> pd.Series:
        if cells is None or name in obs and name not in extra:
            return named_column(obs, name, argument, "`data`")
        return named_column(extra, name, argument, "`cells`")

    columns = {name: find(name, "keep") for name in kept_columns(options)}
    for argument in COLUMN_ARGUMENTS:
        value = options.get(argument)
        names = column_names(value)
        if value is None or (isinstance(value, (list, tuple)) and not value):
            options[argument] = None
            continue
        if isinstance(value, (pd.DataFrame, Mapping)):
            own = {str(name): by_cell(values, obs.index, argument) for name, values in value.items()}
        elif names and (isinstance(value, str) or len(names) != len(obs) or argument == "covariates"):
            own = {name: find(name, argument) for name in names}
        else:
            own = {argument: by_cell(value, obs.index, argument)}
        options[argument] = list(own)
        columns.update(own)
    return {**label_columns(obs, skipped), **label_columns(extra, skipped), **columns}


def names_of(index: pd.Index, stem: str) -> list[str]:
    if not has_names(index):
        return [f"{stem}{number + 1}" for number in range(len(index))]
    return [str(name) for name in index]


def gene_names(var: pd.DataFrame, given: Any) -> list[str]:
    if given is None:
        return names_of(var.index, "gene")
    names = named_column(var, given, "gene_names", "var") if isinstance(given, str) else list(given)
    if len(names) != len(var):
        raise ValueError(f"`gene_names` has {len(names)} names, but `data` has {len(var)} genes (columns)")
    return ["" if pd.isna(name) else str(name) for name in names]


def data_request(data: Any, options: dict[str, Any]) -> Request:
    """Takes what concerns Python's objects out of the options."""
    request = Request()
    layer = options.pop("layer")
    skipped = set(column_names(options.get("ignore")))
    if is_anndata(data):
        expression = from_anndata(data, layer)
    elif layer is not None:
        raise ValueError("`layer` needs an AnnData")
    elif isinstance(data, pd.DataFrame):
        wanted = [name for key in COLUMN_ARGUMENTS for name in column_names(options.get(key))]
        wanted += kept_columns(options)
        if ignored := column_names(options.get("ignore")):
            options["ignore"] = [name for name in ignored if name not in data]
        expression = from_frame(data, wanted + ignored, request.warnings)
        skipped.update(expression.var.index)
    else:
        expression = from_array(data)
    put_matrix(request, expression.matrix)

    columns = cell_columns(expression.obs, options.pop("cells"), options, skipped)
    request.parts["cells"] = {name: column(values) for name, values in columns.items()}
    names = request.parts["names"] = {"genes": gene_names(expression.var, options.pop("gene_names", None)),
                                      "cells": names_of(expression.obs.index, "cell")}
    names["categories"] = [name for name, values in columns.items()
                           if isinstance(values.dtype, pd.CategoricalDtype)]
    for time in options["time"] or []:
        if getattr(columns[time].dtype, "ordered", False):
            names["times"] = column(columns[time].cat.categories)
    for name in ("modality", "feature_type", "feature_types"):
        if list(expression.var).count(name) == 1:
            names["types"] = column(expression.var[name])
    if (marks := options.get("genes_column")) is not None:
        names["marks"] = column(named_column(expression.var, marks, "genes_column", "var"))
    if (lambdas := options.pop("lambda_table", None)) is not None:
        request.parts["lambda_table"] = table("lambda_table", lambdas)
    return request
