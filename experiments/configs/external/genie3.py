"""Random-forest importances over all samples, in the style of GENIE3 (Huynh-Thu et al., 2010).

Debian packages: python3-sklearn and python3-pandas.
"""
import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.ensemble import RandomForestRegressor


def score_target(nodes: pd.DataFrame, target: str, trees: int, seed: int) -> pd.DataFrame:
    """Scores each predictor by the variance of the standardised target that its splits explain."""
    predictors = nodes.drop(columns=target)
    forest = RandomForestRegressor(trees, max_features="sqrt", random_state=seed)
    forest.fit(predictors.to_numpy(), nodes[target].to_numpy())
    explained = [tree.tree_.compute_feature_importances(normalize=False) for tree in forest.estimators_]
    return pd.DataFrame({"target": target, "predictor": predictors.columns, "score": np.mean(explained, 0)})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trees", type=int, default=100)
    trees = parser.parse_args().trees
    nodes = pd.read_csv("data.csv").drop(columns=["cell", "time"])
    nodes = ((nodes - nodes.mean()) / nodes.std()).fillna(0)
    seed = int(Path("seed.txt").read_text())
    targets = Path("targets.txt").read_text().splitlines()
    scores = pd.concat(score_target(nodes, target, trees, seed) for target in targets)
    scores.to_csv("scores.csv", index=False)


if __name__ == "__main__":
    main()
