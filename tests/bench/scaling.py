#!/usr/bin/env python3
"""Prints the time and peak memory of a study and a fit, and of each with ten times the tasks.

Exits 1 if memory doubles or CPU time grows more than 13 times. Run it on a quiet machine.
"""
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROGRAM = Path(os.environ.get("TVNET_PROGRAM", Path(__file__).parents[2] / "build/tvnet")).resolve()
STUDY = """
[evaluate]
targets = "per-type"
[[method]]
name = "full"
lambda = [20, 50]
"""
REPETITIONS, TARGETS, CELLS = 100, 100, 200


def measure(command, folder):
    """Wall seconds, CPU seconds and peak megabytes."""
    began = time.monotonic()
    with tempfile.TemporaryDirectory() as out:
        process = subprocess.Popen([PROGRAM, *map(str, command), "--out", out], cwd=folder,
                                   stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"tvnet {command[0]} failed")
    return time.monotonic() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def write_inputs(folder):
    (folder / "study.toml").write_text(STUDY)
    source = random.Random(1)
    genes = [f"g{gene}" for gene in range(10 * TARGETS)]
    with open(folder / "data.csv", "w") as data:
        print("cell", "time", *genes, sep=",", file=data)
        for cell in range(CELLS):
            print(f"c{cell}", cell % 8, *(f"{source.gauss(0, 1):.3f}" for _ in genes), sep=",", file=data)
    return genes


def main():
    held = True
    with tempfile.TemporaryDirectory() as folder:
        genes = write_inputs(Path(folder))
        jobs = [("repetitions", REPETITIONS, lambda count: ["run", "study.toml", "--repetitions", count]),
                ("targets", TARGETS, lambda count: ["fit", "data.csv", "--time", "time", "--draws", 2000,
                                                    "--targets", ",".join(genes[:count])])]
        for unit, count, command in jobs:
            small, large = (measure(command(size), folder) for size in (count, 10 * count))
            for size, (wall, cpu, memory) in ((count, small), (10 * count, large)):
                print(f"{size} {unit}: {wall:.1f} s, {cpu:.1f} s of CPU, {memory:.0f} MB")
            held &= large[1] < 13 * small[1] and large[2] < 2 * small[2]
    return 0 if held else 1


if __name__ == "__main__":
    sys.exit(main())
