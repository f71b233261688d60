"""Sends the user's functions to workers. Those of a script, a notebook or a prompt cannot be imported there,
so they go by value, with the global variables that they use."""
import dis
import functools
import hashlib
import importlib
import io
import marshal
import os
import pickle
import random
import site
import sys
import sysconfig
import types
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

INSTALLED = tuple(
    os.path.join(folder, "") for folder in (*site.getsitepackages(), site.getusersitepackages(),
                                            sysconfig.get_path("stdlib"), os.path.dirname(__file__)))
CLASS_INTERNALS = {"__dict__", "__weakref__", "_abc_impl", "__firstlineno__", "__slotnames__",
                   "__annotate_func__", "__annotations_cache__"}
CACHED = type(functools.lru_cache(len))


def own_file(module: Any) -> str | None:
    """That of a module which the user wrote."""
    file = getattr(module, "__file__", None)
    return file if file and not file.startswith(INSTALLED) and "-packages" not in file else None


def is_importable(thing: Any) -> bool:
    found = sys.modules.get(thing.__module__) if thing.__module__ != "__main__" else None
    for name in thing.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is thing


def goes_by_value(thing: Any) -> bool:
    if isinstance(thing, type):
        return thing.__module__ == "__main__" or "<locals>" in thing.__qualname__
    return isinstance(thing, (types.FunctionType, CACHED)) and (
        not is_importable(thing) or own_file(sys.modules[thing.__module__]) is not None)


def codes_in(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from codes_in(constant)


def state_of(function: types.FunctionType) -> dict[str, Any]:
    codes = list(codes_in(function.__code__))
    names = {step.argval for code in codes for step in dis.get_instructions(code)
             if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    cells = {}
    for place, cell in enumerate(function.__closure__ or ()):
        try:
            cells[place] = cell.cell_contents
        except ValueError:
            continue
    return {
        "globals": {name: function.__globals__[name] for name in sorted(names & set(function.__globals__))},
        "cells": cells, "attributes": {
            **vars(function), "__defaults__": function.__defaults__,
            "__kwdefaults__": function.__kwdefaults__}}


def members_of(kind: type) -> dict[str, Any]:
    return {name: member for name, member in vars(kind).items()
            if name not in CLASS_INTERNALS and not isinstance(member, types.MemberDescriptorType)}


def new_function(code: bytes, scope: dict[str, Any]) -> types.FunctionType:
    compiled = marshal.loads(code)
    return types.FunctionType(compiled, scope, closure=tuple(types.CellType() for _ in compiled.co_freevars))


def fill_function(function: types.FunctionType, state: dict[str, Any]) -> None:
    function.__globals__.update(state["globals"])
    for place, cell in enumerate(function.__closure__ or ()):
        if place in state["cells"]:
            cell.cell_contents = state["cells"][place]
    set_attributes(function, state["attributes"])


def set_attributes(thing: Any, attributes: dict[str, Any]) -> None:
    for name, value in attributes.items():
        setattr(thing, name, value)


def read_only(items: dict[Any, Any]) -> Mapping[Any, Any]:
    return types.MappingProxyType(items)


def imported(name: str, submodules: list[str]) -> types.ModuleType:
    for submodule in submodules:
        importlib.import_module(submodule)
    return importlib.import_module(name)


def shared_generators() -> list[Any]:
    """Those behind `from random import gauss`, and its like in NumPy. A copy would not be seeded."""
    return [getattr(draw, "__self__") for draw in (random.random, np.random.random)]


def shared_generator(place: int) -> Any:
    return shared_generators()[place]


class ByValue(pickle.Pickler):
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.scopes: dict[int, dict[str, Any]] = {}
        self.names: set[str] = set()

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, types.ModuleType):
            # After `import scipy.linalg`, a function that says scipy.linalg.inv holds only scipy.
            inside = [name for name in list(sys.modules) if name.startswith(thing.__name__ + ".")
                      and self.names.issuperset(name[len(thing.__name__) + 1:].split("."))]
            return imported, (thing.__name__, inside)
        for place, generator in enumerate(shared_generators()):
            if thing is generator:
                return shared_generator, (place,)
        if isinstance(thing, (staticmethod, classmethod)):
            return type(thing), (thing.__func__,)
        if isinstance(thing, property):
            return property, (thing.fget, thing.fset, thing.fdel)
        if isinstance(thing, types.MappingProxyType):
            return read_only, (dict(thing),)
        if not goes_by_value(thing):
            return NotImplemented
        if isinstance(thing, type):
            start = {"__slots__": thing.__dict__["__slots__"]} if "__slots__" in vars(thing) else {}
            return (type(thing), (thing.__name__, thing.__bases__, start), members_of(thing), None, None,
                    set_attributes)
        if isinstance(thing, CACHED):
            return functools.lru_cache, (thing.__wrapped__,)
        self.names.update(name for code in codes_in(thing.__code__) for name in code.co_names)
        scope = self.scopes.setdefault(id(thing.__globals__), {
            name: thing.__globals__.get(name) for name in ("__name__", "__package__")})
        code = marshal.dumps(thing.__code__)
        return new_function, (code, scope), state_of(thing), None, None, fill_function


def digest(contents: bytes) -> str:
    return hashlib.sha256(contents).hexdigest()


def identity(thing: Any, within: tuple[int, ...] = ()) -> Any:
    """Plain data that change with what a function computes, but not with its comments, lines or process."""
    if thing is None or isinstance(thing, (bool, int, float, str, bytes)):
        return thing
    if id(thing) in within:
        return "itself", within.index(id(thing))
    inner = functools.partial(identity, within=(*within, id(thing)))
    if isinstance(thing, types.CodeType):
        return inner(
            (thing.co_code, thing.co_consts, thing.co_names, thing.co_varnames, thing.co_exceptiontable))
    if isinstance(thing, types.ModuleType):
        file = own_file(thing)
        return thing.__name__, file and digest(Path(file).read_bytes())
    if isinstance(thing, (staticmethod, classmethod, property, types.MappingProxyType)):
        return inner(ByValue(io.BytesIO()).reducer_override(thing)[1])
    if isinstance(thing, type):
        return thing.__qualname__, inner((thing.__bases__, members_of(thing)) if goes_by_value(thing)
                                         else sys.modules.get(thing.__module__))
    if goes_by_value(thing):
        return inner(thing.__wrapped__ if isinstance(thing, CACHED) else (thing.__code__, state_of(thing)))
    if isinstance(thing, types.FunctionType):
        return thing.__module__, thing.__qualname__
    if type(thing) in (list, tuple, dict):
        return [inner(item) for item in (thing.items() if isinstance(thing, dict) else thing)]
    if isinstance(thing, (set, frozenset)):
        return sorted(repr(inner(item)) for item in thing)
    return object_identity(thing, inner)


def object_identity(thing: Any, inner: Callable[[Any], Any]) -> Any:
    if isinstance(thing, np.random.Generator) or any(thing is it for it in shared_generators()):
        return "seeded before each call"
    if isinstance(thing, (pd.DataFrame, pd.Series, pd.Index)):
        return inner([np.asarray(thing), *map(np.asarray, getattr(thing, "axes", []))])
    if isinstance(thing, np.ndarray):
        values = inner(thing.tolist()) if thing.dtype.hasobject else digest(thing.tobytes())
        return thing.shape, str(thing.dtype), values
    try:
        parts = thing.__reduce_ex__(4)
    except TypeError:
        return digest(pickle.dumps(thing))
    return inner([list(part) if isinstance(part, Iterator) else part for part in parts])


def pack(function: Callable[..., Any]) -> tuple[str, bytes]:
    """A hash of the function, and the bytes that `load` makes it from."""
    file = io.BytesIO()
    pickle.dump((sys.version_info[:2], [os.path.abspath(folder) for folder in sys.path]), file)
    try:
        ByValue(file).dump(function)
        return digest(repr(identity(function)).encode()), file.getvalue()
    except (TypeError, AttributeError, pickle.PicklingError) as error:
        raise TypeError(
            f"{getattr(function, '__name__', 'A function')} uses something that cannot be sent to "
            f"another process ({error}). Make that inside the function, or put the function in a "
            f'file and name it as "FILE.py:NAME".') from error


def load(path: str) -> Any:
    with open(path, "rb") as file:
        version, folders = pickle.load(file)
        if version != sys.version_info[:2]:
            raise RuntimeError(
                "the function was saved by Python {}.{}; name that in TVNET_PYTHON".format(*version))
        sys.path[:] = dict.fromkeys([*folders, *sys.path])
        return pickle.load(file)
