"""Python's values to the core's named vectors, and its named columns to data frames."""
import numbers
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from . import _core

Given = bool | list[float] | list[str]


@dataclass
class Request:
    parts: dict[str, dict[str, Given]] = field(default_factory=dict)
    arrays: list[Any] = field(default_factory=list)
    by_gene: bool = True
    warnings: list[str] = field(default_factory=list)


@dataclass
class Answer:
    tables: dict[str, pd.DataFrame]
    draws: dict[str, pd.DataFrame]
    texts: dict[str, list[str]]


def column(values: Any) -> list[float] | list[str]:
    """Numbers with NaN for missing ones, or else text with "" for them."""
    series = pd.Series(values)
    if series.dtype == np.float32:
        # As the command line reads it: 0.1, and not 0.10000000149.
        return [str(value) for value in series.to_numpy()]
    if pd.api.types.is_numeric_dtype(series.dtype):
        return series.to_numpy(dtype=float, na_value=np.nan).tolist()
    return ["" if missing else str(value) for value, missing in zip(series, series.isna())]


def table(name: str, frame: Any) -> dict[str, Given]:
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"`{name}` must be a DataFrame, not {type(frame).__name__}")
    return {str(heading): column(values) for heading, values in frame.items()}


def option(name: str, value: Any) -> Given:
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, (str, os.PathLike)):
        return [os.fspath(value)]
    if isinstance(value, numbers.Real):
        return [float(value)]
    if isinstance(value, Iterable) and not isinstance(value, (Mapping, bytes, pd.DataFrame)):
        return column(pd.Series(list(value), dtype=object).infer_objects())
    raise TypeError(f"`{name}` must be a number, text, a bool or a list, not {type(value).__name__}")


def data_frame(columns: dict[str, Any]) -> pd.DataFrame:
    def series(values: Any) -> Any:
        if not isinstance(values, tuple):
            return values.astype(np.int64) if values.dtype == np.int32 else values
        codes, levels, ordered = values
        if ordered:
            return pd.Categorical.from_codes(codes, levels, ordered=True)
        return np.array([*levels, np.nan], dtype=object)[codes]

    return pd.DataFrame({name: series(values) for name, values in columns.items()})


def show(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


def is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def call(command: str, request: Request, options: Mapping[str, Any], progress: bool | None = False) -> Answer:
    """Options that are None keep their default, and `lambda_` stands for `lambda`."""
    given = {name.removesuffix("_"): option(name, value)
             for name, value in options.items() if value is not None}
    shown = is_watched() if progress is None else progress
    tables, draws, texts = _core.call(command, {**request.parts, "options": given}, request.arrays,
                                      request.by_gene, show if shown else None)
    texts["warnings"] = request.warnings + texts["warnings"]
    for sentence in texts["warnings"]:
        warnings.warn(sentence, stacklevel=3)
    return Answer({name: data_frame(columns) for name, columns in tables.items()},
                  {name: data_frame(columns) for name, columns in draws.items()}, texts)
