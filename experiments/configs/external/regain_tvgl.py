"""regain's time-varying graphical lasso (Hallac et al., 2017; Tomasi et al., 2018).

Needs the Python package regain, which Debian lacks, and python3-pandas. The penalties are multiplied by the
mean size of a time group, so they mean what `penalty` and `smoothing` mean for the kind "graphical-lasso".
"""
import argparse
import sys

import numpy as np
import pandas as pd


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--alpha", type=float, default=0.08, help="the penalty on entries")
    parser.add_argument("--beta", type=float, default=5, help="the penalty on changes")
    parser.add_argument("--psi", default="laplacian", help="its form: laplacian, l1, l2, linf or node")
    options = parser.parse_args()
    # regain imports this module, which NumPy no longer has.
    sys.modules.setdefault("numpy.linalg.linalg", np.linalg)
    try:
        from regain.covariance import TimeGraphicalLasso
    except ImportError as error:
        sys.exit(f"this method needs the Python package regain, which is not installed or broken: {error}")

    data = pd.read_csv("data.csv", dtype={"time": str})
    nodes = data.iloc[:, 2:]
    nodes = ((nodes - nodes.mean()) / nodes.std()).fillna(0)
    groups, times = pd.factorize(data.iloc[:, 1])
    size = len(data) / len(times)
    model = TimeGraphicalLasso(alpha=options.alpha * size, beta=options.beta * size, psi=options.psi,
                               max_iter=500)
    scores = {}
    for time, precision in zip(times, model.fit(nodes.to_numpy(), groups).precision_):
        scale = np.sqrt(np.diag(precision))
        partial = abs(precision) / np.outer(scale, scale)
        scores[time] = pd.DataFrame(partial, nodes.columns, nodes.columns).stack()
    pd.concat(scores, names=["time", "target", "predictor"]).rename("score").to_csv("scores.csv")


if __name__ == "__main__":
    main()
