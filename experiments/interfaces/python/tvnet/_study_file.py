"""Writes a dict as an experiment file, with its functions in a folder beside it."""
import json
import keyword
import numbers
import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from . import _functions

# The program hashes this file. So it holds the function's hash, and not its bytes, which may vary.
STUB = '''# {hash}
import tvnet._functions
{name} = tvnet._functions.load(__file__.removesuffix("py") + "pickle")
'''


def toml(value: Any, key: str, name_function: Callable[[Any], str]) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, numbers.Real):
        return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value))
    if callable(value) and key == "function":
        return toml(name_function(value), key, name_function)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(toml_entries(value, name_function)) + " }"
    if isinstance(value, Iterable) and not isinstance(value, (bytes, set)) and not hasattr(value, "columns"):
        return "[" + ", ".join(toml(item, key, name_function) for item in value) + "]"
    raise TypeError(f"`{key}` in `study` must be a number, text, a bool, a list or a dict, not "
                    f"{type(value).__name__}")


def toml_entries(table: Mapping[Any, Any], name_function: Callable[[Any], str]) -> list[str]:
    return [f"{toml(str(key), '', name_function)} = {toml(value, key, name_function)}"
            for key, value in table.items() if value is not None]


def study_files(study: Mapping[str, Any], path: Path) -> tuple[dict[Path, bytes], dict[Path, Any]]:
    """The contents of each file, and the function that each stub stands for."""
    if not isinstance(study, Mapping):
        raise TypeError(f"`study` must be a path or a dict, not {type(study).__name__}")
    files: dict[Path, bytes] = {}
    functions: dict[Path, Any] = {}
    folder = path.with_name(path.stem + "-functions")

    def name_function(function: Any) -> str:
        name = re.sub(r"\W", "", getattr(getattr(function, "func", function), "__name__", ""),
                      flags=re.ASCII)[:60]
        name = name if name.isidentifier() and not keyword.iskeyword(name) else "function"
        digest, contents = _functions.pack(function)
        stub = folder / digest[:12] / f"{name}.py"
        files[stub.with_suffix(".pickle")] = contents
        files[stub] = STUB.format(hash=digest, name=name).encode()
        functions[stub] = function
        return f"{os.path.relpath(stub, start)}:{name}"

    start = Path(study.get("paths_from", ".")).resolve()
    entries = toml_entries({**study, "paths_from": os.path.relpath(start, path.parent)}, name_function)
    return {**files, path: "\n".join([*entries, ""]).encode()}, functions


def write_files(files: Mapping[Path, bytes]) -> None:
    """A run that is under way may be reading them, so each is replaced at once."""
    for path, contents in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        draft.write_bytes(contents)
        draft.replace(path)


def write_study(study: Mapping[str, Any], path: str | os.PathLike[str]) -> None:
    """Save a study as an experiment file, for `tvnet run` or the cluster workflow.

    Its functions go into the folder NAME-functions beside it. They need this Python and this package to run.
    """
    write_files(study_files(study, Path(path).resolve())[0])
