"""Studies. Only the program runs them, so these functions start it."""
import hashlib
import io
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, cast

import numpy as np
import pandas as pd

from ._folders import read_results
from ._program import program
from ._study_file import study_files, write_files

Place = str | os.PathLike[str]
BAD_INPUT = 2
HIDDEN = ".study"


def flags(options: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        if isinstance(value, Mapping):
            value = [f"{key}={item}" for key, item in value.items()]
        if isinstance(value, Iterable) and not isinstance(value, str):
            value = ",".join(map(str, value))
        if value is not None and value is not False:
            words.append("--" + name.replace("_", "-") + ("" if value is True else f"={value}"))
    return words


def serve_replay(questions: IO[bytes], answers: IO[bytes], functions: Mapping[Path, Any]) -> None:
    """The program's first question is the script of its workers."""
    if not (length := questions.read(4)):
        return
    worker: dict[str, Any] = {"__name__": "tvnet_worker"}
    exec(compile(questions.read(int.from_bytes(length, "little")), "<tvnet worker>", "exec"), worker)
    answers.write(bytes(4))
    answers.flush()
    states = random.getstate(), np.random.get_state()
    try:
        worker["serve"](questions, answers, {str(file): function for file, function in functions.items()})
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])


def start(command: str, place: Place, options: Mapping[str, Any],
          own: Mapping[Path, Any] | None = None) -> tuple[bool, str]:
    """Whether the program succeeded, and its output. With `own`, this process calls the Python functions."""
    reading, writing = os.pipe()
    caller = {"TVNET_PYTHON": sys.executable, "TVNET_CALLER": "py" if own is None else f"py {writing}"}
    error: list[str] = []
    with tempfile.TemporaryFile("w+", errors="replace") as output, open(reading, "rb") as questions:
        with open(writing, "wb"):
            process = subprocess.Popen([program(), command, *flags(options), "--", os.fspath(place)],
                                       stdin=subprocess.PIPE, stdout=output, stderr=subprocess.PIPE,
                                       pass_fds=[] if own is None else [writing],
                                       env={**os.environ, **caller}, start_new_session=True)
        answers, messages = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stderr)
        try:
            if own is not None:
                serve_replay(questions, answers, own)
            for line in io.TextIOWrapper(messages, errors="replace"):
                if error or line.startswith("tvnet: "):
                    error.append(line.removeprefix("tvnet: "))
                else:
                    print(line, end="", file=sys.stderr, flush=True)
            process.wait()
        finally:
            # The end of its input interrupts the program, which then stores what is finished.
            answers.close()
            questions.close()
            process.wait()
        output.seek(0)
        text = output.read()
    if error or process.returncode not in (0, 1):
        message = "".join(error).strip() or f"the program ended with status {process.returncode}"
        kind = ValueError if process.returncode == BAD_INPUT else RuntimeError
        raise kind(re.sub(rf"^.*{re.escape(HIDDEN)}/\w+/study.toml, line \d+", "`study`", message))
    return process.returncode == 0, text


@contextmanager
def study_file(study: Mapping[str, Any] | Place, folder: Path) -> Iterator[tuple[Place, Mapping[Path, Any]]]:
    """A dict is saved in the folder under a name of its own, since a refused run must change nothing."""
    if isinstance(study, (str, os.PathLike)):
        yield study, {}
        return
    hidden = folder.resolve() / HIDDEN
    draft, functions = study_files(study, hidden / "NAME" / "study.toml")
    name = hashlib.sha256(list(draft.values())[-1]).hexdigest()[:12]
    files, functions = study_files(study, hidden / name / "study.toml")
    made = next((path for path in (folder, hidden, hidden / name) if not path.exists()), None)
    write_files(files)
    try:
        yield hidden / name / "study.toml", functions
    except ValueError:
        if made is not None and (made != folder or os.listdir(folder) == [HIDDEN]):
            shutil.rmtree(made)
        raise
    for older in set(hidden.iterdir()) - {hidden / name}:
        shutil.rmtree(older)


def run(study: Mapping[str, Any] | Place, out: Place | None = None, *, threads: int | None = None,
        **options: Any) -> dict[str, pd.DataFrame]:
    """Run a simulation study, as `tvnet run` does. A second call computes only what is new.

    Parameters
    ----------
    study
        The path of an experiment file, or a dict with its keys. A method, the data and a metric may each have
        a `function`, which may then be any of this session's.
    out
        The result folder. The default is results/NAME.
    threads
        How many fits run at once. The default is as many as the process has cores.
    **options
        The other flags of `tvnet run`, with underscores, such as `repetitions`, `seed`, `shard="2/8"`,
        `dry_run` and `overwrite`. With `replay="SCENARIO:REPETITION:METHOD"`, that one fit is made in this
        process, where a debugger can stop it and its exception reaches you.

    Returns
    -------
    The tables, as `read_results` gives them. A dry run and a replay have none.

    Examples
    --------
    >>> def pooled(data):
    ...     return data.drop(columns=["cell", "time"]).corr().abs()
    >>> study = {"repetitions": 20, "data": {"generator": "rewiring"},
    ...          "method": [{"name": "pooled", "function": pooled}]}
    >>> run(study, "results/pooled")["summary"]  # doctest: +SKIP
    """
    if out is None and isinstance(study, Mapping):
        out = Path("results", re.sub(r"^\.|[^\w.-]", "_", str(study.get("name", "study"))))
    stores = not options.get("dry_run") and not options.get("replay")
    with tempfile.TemporaryDirectory() as scratch:
        with study_file(study, Path(out if stores and out is not None else scratch)) as (file, functions):
            passed, text = start("run", file, {**options, "out": out, "threads": threads},
                                 functions if options.get("replay") else None)
    print(text, end="", flush=True)
    if not passed:
        warnings.warn("Some fits failed, or the check did; see the output above.", stacklevel=2)
    folder = Path(re.findall(r"^Report:  (.*)", text, re.MULTILINE)[0]).parent if stores else None
    return read_results(folder) if folder is not None and any(folder.glob("*.csv")) else {}


def check(folder: Place, **options: Any) -> bool:
    """Whether a study's results pass `tvnet check`, whose findings are printed.

    The options are its flags: `baseline`, `strict`, `tolerance` (a number, or a dict by metric), `junit` and
    `markdown`.
    """
    passed, text = start("check", folder, options)
    print(text, end="", flush=True)
    return passed


def read_estimates(folder: Place, scenario: int = 1, repetition: int = 1) -> dict[str, pd.DataFrame]:
    """The "data", "truth" and "estimates" of one data set, in a study that ran with `keep_estimates`."""
    with tempfile.TemporaryDirectory() as scratch:
        start("simulate", folder, {"scenario": scenario, "repetition": repetition, "out": scratch})
        return read_results(scratch)
