"""Calls a user's Python functions for tvnet, one after another. worker_message.hpp describes the messages."""
import dataclasses
import inspect
import os
import random
import struct
import sys
import time
import traceback
import types
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

NUMBER, COUNT, LABEL, ORDERED = range(4)
Column = tuple[str, str, Any]  # its part, its name and its values


def unpack(message: bytes) -> dict[str, dict[str, Any]]:
    count, text_bytes = struct.unpack_from("<2i", message)
    start = 8 + 12 * count
    texts = iter(message[start:start + text_bytes].decode(errors="replace").split("\0"))
    numbers = np.frombuffer(message, "<f8", offset=start + text_bytes).copy()
    parts: dict[str, dict[str, Any]] = {}
    for kind, labels, size in struct.iter_unpack("<3i", message[8:start]):
        part, name = next(texts), next(texts)
        values, numbers = numbers[:size], numbers[size:]
        if kind == LABEL:
            values = np.array([next(texts) for _ in range(labels)], dtype=object)[values.astype(int)]
        elif kind == COUNT and (abs(values) < 2**53).all() and (values % 1 == 0).all():
            values = values.astype(np.int64)
        parts.setdefault(part, {})[name] = values
    return parts


def coded(values: Any) -> tuple[int, Any, Any]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return NUMBER, [], values
    series = values if isinstance(values, pd.Series) else pd.Series(values, dtype=object).infer_objects()
    if isinstance(series.dtype, pd.CategoricalDtype):
        used = series.cat.remove_unused_categories().cat
        return ORDERED if used.ordered else LABEL, used.categories, used.codes
    if pd.api.types.is_numeric_dtype(series.dtype):
        return NUMBER, [], series.to_numpy(dtype=float, na_value=np.nan)
    codes, labels = pd.factorize(series)
    return LABEL, labels, codes


def pack(columns: list[Column]) -> bytes:
    sizes, texts, numbers = [], [], []
    for part, name, values in columns:
        kind, labels, codes = coded(values)
        sizes.append(struct.pack("<3i", kind, len(labels), len(codes)))
        texts += [part, name, *labels]
        numbers.append(np.asarray(codes, "<f8").tobytes())
    text = "".join(str(item).replace("\0", " ") + "\0" for item in texts).encode(errors="replace")
    return b"".join([struct.pack("<2i", len(columns), len(text)), *sizes, text, *numbers])


def named_items(value: Any) -> Mapping[Any, Any]:
    if dataclasses.is_dataclass(value):
        return vars(value)
    if isinstance(value, tuple):
        return dict(zip(getattr(value, "_fields", range(1, len(value) + 1)), value))
    if isinstance(value, Mapping) or (isinstance(value, pd.Series) and value.index.nlevels == 1):
        return dict(value)
    return {"": value}


def item_columns(name: str, item: Any) -> Iterator[Column]:
    if isinstance(item, pd.Series) and item.index.nlevels > 1:
        item = item.rename(item.name or "score").reset_index()
    if isinstance(item, list) and item and isinstance(item[0], Mapping):
        item = pd.DataFrame(item)
    if isinstance(item, pd.DataFrame) and item.shape[1] > 0:
        if len(item) != item.shape[1] or set(item.index) != set(item.columns):
            item = item if None in item.index.names else item.reset_index()
            yield from ((f"frame {name}", str(heading), values) for heading, values in item.items())
            return
        if not isinstance(item.columns, pd.RangeIndex):
            yield f"array {name}", "rows", list(map(str, item.index))
            yield f"array {name}", "columns", list(map(str, item.columns))
    if item is not None:
        array = np.asarray(item.toarray() if hasattr(item, "toarray") else item)
        yield f"array {name}", "shape", np.array(array.shape)
        yield f"array {name}", "values", array.ravel()


def arguments(function: Callable[..., Any], parts: dict[str, dict[str, Any]]) -> dict[str, Any]:
    try:
        wanted = set(inspect.signature(function).parameters)
    except ValueError:
        wanted = set()
    named = {}
    for part, columns in parts.items():
        use, _, form = part.partition(" ")
        for name, values in columns.items():
            if use == "parameter" or (use == "offer" and name in wanted):
                items = (values != 0 if form == "flag" else values).tolist()
                named[name] = items if form == "list" else items[0]
    return named


def seed_generators(function: Any, seed: int) -> None:
    """A NumPy generator in a global variable would otherwise repeat its numbers in every worker."""
    random.seed(seed)
    np.random.seed(seed)
    for name, value in getattr(getattr(function, "func", function), "__globals__", {}).items():
        if isinstance(value, np.random.Generator):
            value.bit_generator.state = type(value.bit_generator)([seed, *name.encode()]).state


def cpu_seconds() -> float:
    return time.process_time() + sum(os.times()[2:4])


def call(function: Callable[..., Any], parts: dict[str, dict[str, Any]]) -> list[Column]:
    frames = [pd.DataFrame(columns) for part, columns in parts.items() if part.startswith("frame ")]
    named = arguments(function, parts)
    seed_generators(function, int(parts["call"]["seed"][0]))
    cpu, start = cpu_seconds(), time.perf_counter()
    value = function(*frames, **named)
    seconds = np.array([time.perf_counter() - start, cpu_seconds() - cpu])
    items = named_items(value).items()
    return [("outcome", "seconds", seconds), *(it for name, item in items for it in item_columns(name, item))]


def load(file: str, name: str, modules: dict[str, types.ModuleType]) -> Callable[..., Any]:
    if file not in modules:
        module = types.ModuleType(f"tvnet_file_{len(modules)}")
        module.__file__ = file
        sys.modules[module.__name__] = module
        sys.path.insert(0, os.path.dirname(file))
        with open(file, "rb") as source:
            exec(compile(source.read(), file, "exec"), vars(module))
        modules[file] = module
    if not callable(getattr(modules[file], name, None)):
        raise NameError(f"{os.path.basename(file)} has no function {name}")
    return getattr(modules[file], name)


def guarded(work: Callable[[], list[Column]]) -> bytes:
    with warnings.catch_warnings(record=True) as caught:
        try:
            columns = work()
            said = dict.fromkeys(f"{it.category.__name__}: {it.message}" for it in caught)
            return pack([*columns, ("outcome", "warnings", list(said))])
        except (Exception, SystemExit) as error:
            trace = error.__traceback__
            while trace is not None and trace.tb_frame.f_globals is globals():
                trace = trace.tb_next
            return pack([
                ("outcome", "error", [f"{type(error).__name__}: {error}"]),
                ("outcome", "trace", ["".join(traceback.format_exception(type(error), error, trace))])])


def serve(questions: BinaryIO, answers: BinaryIO,
          own: Mapping[str, Callable[..., Any]] | None = None) -> None:
    """With `own`, the functions by their files, this is the user's process, and errors reach the user."""
    modules: dict[str, types.ModuleType] = {}
    while length := questions.read(4):
        parts = unpack(questions.read(int.from_bytes(length, "little")))

        def work() -> list[Column]:
            file, name = parts["call"]["function"]
            function = own[file] if own and file in own else load(file, name, modules)
            return call(function, parts) if "seed" in parts["call"] else []

        message = guarded(work) if own is None else pack(work())
        sys.stdout.flush()
        sys.stderr.flush()
        answers.write(len(message).to_bytes(4, "little") + message)
        answers.flush()


if __name__ == "__main__":
    for descriptor in (3, 4):
        os.set_inheritable(descriptor, False)
    serve(os.fdopen(3, "rb"), os.fdopen(4, "wb"))
