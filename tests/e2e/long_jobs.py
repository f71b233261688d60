"""A study and a fit that run long enough to be stopped on the way, for the tests of long runs.

A run's progress is told by its store and its CPU time, which a busy machine does not change.
"""
import json
import os
import random
import shlex
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

KINDS = ["study", "fit"]
STUDY = """
name = "long"
repetitions = {size}
[data]
nodes_per_type = 3
noise_sd = [0.1, 0.3]
[sampler]
burn_in = 20
draws = {draws}
[evaluate]
targets = "per-type"
[[method]]
name = "full"
lambda = {lambdas}
[[method]]
name = "correlation"
kind = "correlation"
"""


def study_command(folder, size=30, draws=50, lambdas=(20, 50)):
    (folder / "study.toml").write_text(STUDY.format(size=size, draws=draws, lambdas=list(lambdas)))
    return ["run", folder / "study.toml"]


def fit_command(folder, size=60, draws=200, seed=1):
    """Every gene is a target, and follows the gene before it."""
    source = random.Random(seed)
    lines = ["cell,time," + ",".join(f"g{gene}" for gene in range(size))]
    for cell in range(60):
        values = [source.gauss(0, 1) for _ in range(size + 1)]
        lines.append(f"c{cell},{cell % 3}," + ",".join(f"{a + b:.4f}" for a, b in zip(values, values[1:])))
    (folder / "data.csv").write_text("\n".join(lines) + "\n")
    return ["fit", folder / "data.csv", "--time", "time", "--screen", 4, "--burn-in", draws, "--draws", 200]


COMMANDS = {"study": study_command, "fit": fit_command}


def tables(folder):
    """The bytes of every CSV file in and below a folder."""
    found = {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*.csv")}
    assert found
    return found


def manifest(folder):
    return json.loads((folder / "manifest.json").read_text())


def computed(folder):
    """How many results each run computed."""
    return [run["results"] for run in manifest(folder)["runs"]]


def stored_results(folder):
    """Counted in a copy, since a running process has the store locked."""
    copy = folder.with_name(f".{folder.name}.sqlite")
    try:
        shutil.copy(folder / "store.sqlite", copy)
        with closing(sqlite3.connect(copy)) as database:
            return database.execute("SELECT count(*) FROM records").fetchone()[0]
    except (OSError, sqlite3.Error):
        return 0


def wait_until(condition, seconds=1200):
    """The limit only ends a test that hangs."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return value


def start(*command, **options):
    return subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                            text=True, **options)


def cpu_seconds(process):
    """Without its children's. It can be read until the process has been waited for."""
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def has_ended(process):
    return os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is not None


def held_midway(command, out, cpu_limit):
    """A process that SIGSTOP holds, with results in its store and less than `cpu_limit` seconds of work done.

    One that got further while nobody was looking is thrown away, and the command is started again.
    """
    for _ in range(50):
        process = start(*command)
        wait_until(lambda: stored_results(out) or has_ended(process))
        os.kill(process.pid, signal.SIGSTOP)
        state = os.waitid(os.P_PID, process.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
        if state.si_code == os.CLD_STOPPED and cpu_seconds(process) < cpu_limit:
            return process
        process.kill()
        errors = process.communicate()[1]
        assert process.returncode in (0, -signal.SIGKILL), errors
        shutil.rmtree(out)
    raise AssertionError("the run never stored a result early")


@dataclass
class Job:
    command: list
    whole: Path
    cpu_seconds: float


def long_job(program, kind, folder, seconds):
    """Runs the job without a break, with more sweeps until it needs so many seconds of CPU time."""
    draws = 200
    while True:
        command = COMMANDS[kind](folder, draws=draws)
        whole = folder / f"whole-{draws}"
        process = start(program, *command, "--threads", 1, "--out", whole)
        errors = process.stderr.read()
        wait_until(lambda: has_ended(process))
        took = cpu_seconds(process)
        process.communicate()
        assert process.returncode == 0, errors
        if took >= seconds:
            return Job(command, whole, took)
        draws = int(draws * 1.5 * seconds / max(took, 0.01))


def workflow(root, program, command, *settings):
    """The Snakemake command line for three shards."""
    return ["snakemake", "--snakefile", root / "experiments/workflow/Snakefile", "--config", "shards=3",
            f"tvnet={program}", f"command={shlex.join(map(str, command))}", *settings]
