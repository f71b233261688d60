#!/usr/bin/python3
"""What tvnet adds to a function's call, how that scales to two cores, and the same study in SimDesign.

    tests/bench/functions.py [PROGRAM]    on an idle machine, with an Rscript in PATH that has SimDesign
"""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# All for 40 nodes at 8 times, with 25 samples each.
PYTHON = """
import numpy as np, pandas as pd
SCORES = np.random.default_rng(1).uniform(size=(8, 40, 40))
def array(data): return SCORES
made = []
def table(data):
    if not made:
        rows = pd.MultiIndex.from_product([range(1, 9), *[data.columns[2:]] * 2],
                                          names=["time", "target", "predictor"])
        made.append(pd.DataFrame({"score": SCORES.ravel()}, rows).reset_index())
    return made[0]
def ridge(data):
    return [abs(np.linalg.inv(part.iloc[:, 2:].corr() + np.eye(40))) for _, part in data.groupby("time")]
"""
R = """
scores <- array(runif(8 * 40 * 40), c(8, 40, 40))
array <- function(data) scores
made <- NULL
table <- function(data) {
  nodes <- names(data)[-(1:2)]
  if (is.null(made)) made <<- cbind(expand.grid(time = 1:8, target = nodes, predictor = nodes,
                                                stringsAsFactors = FALSE), score = c(scores))
  made
}
ridge <- function(data, alpha = 1) {
  at_times <- lapply(split(data[-(1:2)], data$time), function(x) abs(solve(cor(x) + alpha * diag(40))))
  aperm(simplify2array(at_times), c(3, 1, 2))
}
chain <- function(n) {
  time <- rep(1:8, each = n)
  x <- matrix(rnorm(8 * n * 40), ncol = 40, dimnames = list(NULL, paste0("g", 1:40)))
  links <- subset(expand.grid(j = 2:40, time = 1:8), j %% 2 == 0 | time > 4)
  for (j in 2:40) x[, j] <- x[, j] + 0.6 * x[, j - 1] * (time %in% links$time[links$j == j])
  list(data.frame(cell = paste0("c", seq_along(time)), time, x),
       with(links, data.frame(gene1 = paste0("g", j - 1), gene2 = paste0("g", j), time)))
}
"""
STUDY = """repetitions = 500
[data]
function = "parts.R:chain"
parameters = { n = [25, 50] }
[[method]]
name = "ridge"
function = "parts.R:ridge"
parameters = { alpha = [0.1, 1] }
"""
# It computes only what tvnet always reports, AUC and average precision, each from one sort.
SIMDESIGN = """
source("parts.R")
rm(array, table)
generate <- function(condition, fixed_objects) chain(condition$n)
analyse <- function(condition, dat, fixed_objects) {
  truth <- array(FALSE, c(8, 40, 40))
  ends <- with(dat[[2]], cbind(time, match(gene1, paste0("g", 1:40)), match(gene2, paste0("g", 1:40))))
  truth[rbind(ends, ends[, c(1, 3, 2)])] <- TRUE
  off <- slice.index(truth, 2) != slice.index(truth, 3)
  unlist(lapply(c(low = 0.1, high = 1), function(alpha) {
    edge <- truth[off][order(ridge(dat[[1]], alpha)[off], decreasing = TRUE)]
    found <- cumsum(edge)
    c(auc = mean(found[!edge]) / sum(edge), ap = mean(found[edge] / which(edge)))
  }))
}
summarise <- function(condition, results, fixed_objects) colMeans(results)
cores <- as.integer(commandArgs(TRUE))
print(SimDesign::runSimulation(SimDesign::createDesign(n = c(25, 50)), 500, generate, analyse, summarise,
                               parallel = cores > 1, ncores = cores, verbose = FALSE, save = FALSE)[1:5])
"""


def seconds(*command):
    """The least of three, from start to exit."""
    times = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as out:
            start = time.perf_counter()
            done = subprocess.run([str(word).replace("OUT", out) for word in command], capture_output=True,
                                  text=True)
            times.append(time.perf_counter() - start)
            assert done.returncode == 0, done.stdout + done.stderr
    return min(times), done.stdout


def main(program):
    def study(function, repetitions, threads):
        Path("one.toml").write_text(
            '[data]\ngenerator = "rewiring"\nnodes = 40\ntime_points = 8\n'
            f'samples_per_time = 25\n[[method]]\nname = "m"\nfunction = "{function}"\n')
        return seconds(program, "run", "one.toml", "--out", "OUT", "--repetitions", repetitions,
                       "--threads", threads)[0]

    for name, text in {"parts.py": PYTHON, "parts.R": R, "study.toml": STUDY, "peer.R": SIMDESIGN}.items():
        Path(name).write_text(text)
    for file in ("parts.py", "parts.R"):
        for form in ("array", "table"):
            each = (study(f"{file}:{form}", 510, 1) - study(f"{file}:{form}", 10, 1)) / 500
            print(f"{file}, returning a ready {form}: {1000 * each:.1f} ms a repetition, in all", flush=True)
        one, two = (study(f"{file}:ridge", 2000, threads) for threads in (1, 2))
        print(f"{file}, a ridge: {one:.1f} s on one core, {two:.1f} s on two: {one / two:.2f} times",
              flush=True)
    for cores in (1, 2):
        ours, our_table = seconds(program, "run", "study.toml", "--out", "OUT", "--threads", cores)
        theirs, their_table = seconds("Rscript", "peer.R", cores)
        print(
            f"{cores} core(s): tvnet {ours:.1f} s, SimDesign {theirs:.1f} s: {ours / theirs:.2f} of its time")
    print(our_table, their_table)


if __name__ == "__main__":
    default = Path(__file__).resolve().parents[2] / "build" / "tvnet"
    program_path = Path(sys.argv[1] if len(sys.argv) > 1 else default).resolve()
    os.environ.update(TVNET_PYTHON=sys.executable, OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main(program_path)
