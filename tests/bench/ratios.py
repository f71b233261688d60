#!/usr/bin/env python3
"""Prints the ratios of docs/evidence/speed.md that set one job beside another.

Each job runs on one thread, a pair takes turns, and the time is CPU time. Only `threads` goes by the clock,
and needs an idle machine. TVNET_ISA picks the instruction set.
"""
import argparse
import itertools
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("TVNET_PROGRAM", ROOT / "build/tvnet")).resolve()
REWIRING = """
[data]
generator = "rewiring"
[sampler]
burn_in = {burn_in}
draws = {draws}
[[method]]
name = "method"
{method}
"""
GRAPHICAL = """
[data]
generator = "rewiring"
nodes = 200
persistent_edges = 150
switching_edges = 300
[[method]]
name = "method"
kind = "graphical-lasso"
"""
SBDN_SWEEP = """
table <- read.csv(commandArgs(TRUE))
genes <- scale(as.matrix(table[paste0("G", 1:213)]))[order(table$time), ]
ends <- cumsum(table(table$time))
time <- system.time(SBDN::dynNetModelSamp(genes[, 1], genes[, -1], 20, 1, 1, 0, rep(50, 212), rep(0.5, 212),
                                          matrix(0, 8, 212), cbind(c(1, ends[-8] + 1), ends), 2, 6, 1))
cat("", (time[["user.self"]] + time[["sys.self"]]) / 8)
"""
SETTLED = 'prior = "switching"\nsettle = 0.05'


def children_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(*command, program=PROGRAM, threads=1, clock=children_time):
    with tempfile.TemporaryDirectory() as out:
        began = clock()
        done = subprocess.run([program, *map(str, command), "--threads", str(threads), "--out", out],
                              capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr)
        return clock() - began


def compare(title, slow, fast, rounds):
    times = [(slow(), fast()) for _ in range(rounds)]
    ratios = [first / second for first, second in times]
    first, second = map(statistics.median, zip(*times))
    print(f"{title}: {first:.3g} s against {second:.3g} s, {statistics.median(ratios):.2f} times "
          f"({min(ratios):.2f} to {max(ratios):.2f})", flush=True)


def genome(genes, *flags):
    path = Path(f"genes{genes}{''.join(flags)}.csv")
    if not path.exists():
        subprocess.run([sys.executable, ROOT / "tests/bench/synthetic_genome.py", path, f"--genes={genes}",
                        *flags], check=True)
    return path, "--time", "time"


def rewiring(name, method, burn_in=100, draws=500):
    Path(name).write_text(REWIRING.format(method=method, burn_in=burn_in, draws=draws))
    return name


def per_data_set(study, repetitions, program=PROGRAM):
    return seconds("run", study, "--repetitions", repetitions, program=program) / repetitions


def first_genes(count):
    return "--targets", ",".join(f"G{gene + 1}" for gene in range(count))


def study(options):
    if not options.release:
        return print("study: left out, as it needs --release")
    # Both run the file of that program's checkout, since it may not know today's keys.
    file = Path(options.release).parents[1] / "experiments/configs/paper/main.toml"
    command = "run", file, "--repetitions", 100
    compare("the main study, --release against this", lambda: seconds(*command, program=options.release),
            lambda: seconds(*command), options.rounds)


def rows(options):
    command = "fit", *genome(2000), "--screen", 212, *first_genes(8), "--rows"
    compare("--rows all against --rows strongest", lambda: seconds(*command, "all"),
            lambda: seconds(*command, "strongest"), options.rounds)


def sbdn(options):
    if subprocess.run(["Rscript", "-e", "library(SBDN)"], capture_output=True).returncode != 0:
        return print("sbdn: left out, as R cannot load SBDN")
    command = "fit", *genome(2000), "--screen", 212, *first_genes(8), "--rows", "all"
    compare("SBDN against a whole fit of 8 targets, a sweep",
            lambda: float(subprocess.check_output(["Rscript", "-e", SBDN_SWEEP, command[1]]).split()[-1]),
            lambda: seconds(*command) / (8 * 11000), options.rounds)


def graphical(options):
    if not options.release:
        return print("graphical: left out, as it needs --release")
    Path("graphical.toml").write_text(GRAPHICAL)
    example = ROOT / "experiments/examples/myoblast"
    for title, command in {
            "rewiring": ("run", "graphical.toml", "--repetitions", 1),
            "myoblasts": ("fit", example / "expression.csv", "--cells", example / "cells.csv",
                          "--time", "hours", "--kind", "graphical-lasso")}.items():
        compare(f"the cross-validated graphical lasso on {title}, --release against this",
                lambda: seconds(*command, program=options.release), lambda: seconds(*command), options.rounds)


def infer(options):
    data = genome(options.genes)
    shard = ("--shard", f"1/{options.shards}") if options.shards > 1 else ()
    compare(f"fit against infer, {options.genes} genes",
            lambda: options.shards * seconds("fit", *data, *shard),
            lambda: seconds("infer", *data, "--no-controls"), 1)


def seconds_and_megabytes(*command, program=PROGRAM):
    with tempfile.TemporaryDirectory() as out:
        process = subprocess.Popen([program, *map(str, command), "--threads", "1", "--out", out],
                                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{program} failed on {command}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def counts(options):
    command = "infer", *genome(options.genes, "--counts")
    runs = {"without controls": seconds_and_megabytes(*command, "--no-controls"),
            "with controls": seconds_and_megabytes(*command, "--controls")}
    if options.release:
        runs["--release without controls"] = seconds_and_megabytes(*command, "--no-controls",
                                                                   program=options.release)
    for name, (spent, memory) in runs.items():
        print(f"infer of {options.genes} genes' counts, {name}: {spent:.3g} s, {memory:.0f} MB", flush=True)


def cells(options):
    def job(count):
        subprocess.run([sys.executable, ROOT / "tests/bench/sparse_counts.py", f"{count}.h5ad",
                        f"--cells={count}"], check=True)
        return lambda: seconds("infer", f"{count}.h5ad", "--time", "day", "--variable-genes", 200)
    compare("--variable-genes with controls, 100,000 cells against 10,000", job(100_000), job(10_000), 1)


def threads(options):
    command = "infer", *genome(2000), "--no-controls"
    compare("infer, one thread against two", lambda: seconds(*command, clock=time.monotonic),
            lambda: seconds(*command, threads=2, clock=time.monotonic), options.rounds)


def copula(options):
    def job(prior):
        name = rewiring(f"{prior}.toml", f'prior = "{prior}"\nlambda = 40\nk = 2', 200, 1000)
        return lambda: seconds("run", name, "--repetitions", 8)
    compare("copula against published", job("copula"), job("published"), options.rounds)


def cross_validate(estimator, values, groups):
    """Five folds and nine settings by the held-out likelihood, and then a fit to all: 46 fits."""
    import numpy as np
    size = len(values) / (groups.max() + 1)
    folds = np.arange(len(values)) % 5

    def fit(setting, kept):
        alpha, beta = (penalty * size * kept.mean() for penalty in setting)
        return estimator(alpha=alpha, beta=beta, psi="laplacian").fit(values[kept], groups[kept]).precision_

    def loss(setting):
        total = 0
        for fold in range(5):
            for group, precision in enumerate(fit(setting, folds != fold)):
                held = values[(folds == fold) & (groups == group)]
                total += ((held @ precision) * held).sum() - len(held) * np.linalg.slogdet(precision)[1]
        return total

    began = time.process_time()
    fit(min(itertools.product((0.04, 0.08, 0.16), (1, 5, 25)), key=loss), folds >= 0)
    return time.process_time() - began


def settle(options):
    full = rewiring("full.toml", 'prior = "switching"')
    settled = rewiring("settled.toml", SETTLED, burn_in=20)
    compare("switching against itself with settle, a data set", lambda: per_data_set(full, 10),
            lambda: per_data_set(settled, 10), options.rounds)


def regain(options):
    try:
        import pandas as pd
        from regain.covariance import TimeGraphicalLasso
    except ImportError as error:
        return print(f"regain: left out: {error}")
    warnings.filterwarnings("ignore", "Objective did not converge")
    name = rewiring("settled.toml", SETTLED, burn_in=20)
    subprocess.run([PROGRAM, "simulate", name, "--out", "simulated"], check=True, capture_output=True)
    data = pd.read_csv("simulated/data.csv")
    nodes = data.iloc[:, 2:]
    values, groups = ((nodes - nodes.mean()) / nodes.std()).to_numpy(), pd.factorize(data["time"])[0]
    compare("cross-validated regain against switching with settle, a data set",
            lambda: cross_validate(TimeGraphicalLasso, values, groups),
            lambda: per_data_set(name, 40), options.rounds)


def main():
    jobs = {job.__name__: job
            for job in (study, rows, sbdn, graphical, infer, counts, cells, settle, regain, copula, threads)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ratios", nargs="*", metavar="RATIO", help=f"some of {', '.join(jobs)}; default all")
    parser.add_argument("--release", type=os.path.abspath,
                        help="build/tvnet of another checkout, for `study`, `graphical` and `counts`")
    parser.add_argument("--rounds", type=int, default=3, help="turns of each pair that takes seconds")
    parser.add_argument("--genes", type=int, default=600,
                        help="for `infer` and `counts`; the whole genome has 22989")
    parser.add_argument("--shards", type=int, default=1,
                        help="for `infer`: time one of so many shards of the fit, and multiply")
    options = parser.parse_args()
    if unknown := set(options.ratios) - set(jobs):
        parser.error(f"no such ratio: {', '.join(sorted(unknown))}")
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in options.ratios or jobs:
            jobs[name](options)


if __name__ == "__main__":
    main()
