"""Writes a synthetic expression table for timing fits: a row per cell, with columns cell, time and the genes.

Genes come in modules of 20 that share a factor, with a loading that rises, falls or stays level over time.
"""
import argparse

import numpy as np

TIME_POINTS = 8
MODULE_SIZE = 20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out")
    parser.add_argument("--genes", type=int, default=22989)
    parser.add_argument("--cells", type=int, default=1557)
    parser.add_argument("--counts", action="store_true", help="Poisson counts with these log levels")
    arguments = parser.parse_args()

    rng = np.random.default_rng(1)
    module = np.arange(arguments.genes) // MODULE_SIZE
    first, last = rng.uniform(0, 1, (2, arguments.genes))
    with open(arguments.out, "w", encoding="ascii") as out:
        out.write(",".join(["cell", "time"] + [f"G{gene + 1}" for gene in range(arguments.genes)]) + "\n")
        row_format = "c%d,%d" + (",%d" if arguments.counts else ",%.3f") * arguments.genes + "\n"
        for cell in range(arguments.cells):
            time = cell * TIME_POINTS // arguments.cells
            loading = first + (last - first) * time / (TIME_POINTS - 1)
            values = loading * rng.normal(size=module[-1] + 1)[module] + rng.normal(size=arguments.genes)
            if arguments.counts:
                values = rng.poisson(rng.lognormal(0, 0.3) * np.exp(0.7 * values))
            out.write(row_format % (cell + 1, time + 1, *values.tolist()))


if __name__ == "__main__":
    main()
