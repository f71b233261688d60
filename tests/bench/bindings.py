#!/usr/bin/python3
"""CPU time of the program, Python and R on one sparse 50,000 x 2,000 matrix, and memory over twenty calls.

    tests/bench/bindings.py [PROGRAM]    with both packages installed
"""
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
from sparse_counts import sparse_counts

import tvnet

CELLS, GENES, CALLS = 50_000, 2000, 20
IN_R = f"""
read <- function(name, what) readBin(name, what, file.size(name))
counts <- Matrix::sparseMatrix(i = read("indices", 0L), p = read("indptr", 0L), x = read("data", 0),
                               dims = c({GENES}, {CELLS}), index1 = FALSE)
run <- function(...) tvnet::infer(counts, read("day", 0), controls = FALSE, threads = 1, ...)
spent <- system.time(result <- run(screen = 20))
cat(sprintf("R: %.1f s, %d edges\\n", sum(spent[1:2]), nrow(result$edges)))
cat("R, MB after each call:", replicate({CALLS}, {{
  run(variable_genes = 10)
  gc()
  round(scan("/proc/self/statm", quiet = TRUE)[2] * {resource.getpagesize()} / 1e6)
}}), "\\n")
"""


def main(program, folder):
    adata = sparse_counts(CELLS, GENES)
    adata.write_h5ad(folder / "data.h5ad")
    subprocess.run([program, "infer", folder / "data.h5ad", "--time", "day", "--no-controls", "--screen",
                    "20", "--threads", "1", "--out", folder / "out"], capture_output=True, check=True)
    spent = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    print(f"program: {spent:.1f} s, {len(pd.read_csv(folder / 'out' / 'edges.csv'))} edges", flush=True)

    start = time.process_time()
    result = tvnet.infer(adata, "day", controls=False, screen=20, threads=1)
    print(f"Python: {time.process_time() - start:.1f} s, {len(result.edges)} edges", flush=True)
    sizes = []
    for _ in range(CALLS):
        tvnet.infer(adata, "day", controls=False, variable_genes=10, threads=1)
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        sizes.append(round(pages * resource.getpagesize() / 1e6))
    print("Python, MB after each call:", *sizes, flush=True)

    for name, values in {"indices": adata.X.indices, "indptr": adata.X.indptr,
                         "data": adata.X.data.astype(float), "day": adata.obs["day"].to_numpy(float)}.items():
        values.tofile(folder / name)
    (folder / "bench.R").write_text(IN_R)
    subprocess.run(["Rscript", "bench.R"], cwd=folder, check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work:
        main(Path(sys.argv[1] if len(sys.argv) > 1 else "build/tvnet").resolve(), Path(work))
