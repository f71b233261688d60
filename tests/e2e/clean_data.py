"""Simulated data of many kinds that are what they seem, so that no check of meaning should warn of them."""
import numpy as np
import pandas as pd


def network_values(random, cells, genes):
    """Gaussian, from a sparse network of random density and strength."""
    edges = np.triu(random.random((genes, genes)) < random.uniform(0, 5) / genes, 1)
    weights = edges * random.choice([-1, 1], (genes, genes))
    weights = weights + weights.T
    scale = random.uniform(0.5, 0.95) / max(np.linalg.eigvalsh(weights).max(), 1)
    root = np.linalg.cholesky(np.eye(genes) - scale * weights)
    return np.linalg.solve(root.T, random.normal(size=(genes, cells))).T


def latent_values(random, times, genes):
    structure = random.choice(["none", "fixed", "changing", "factors", "modules", "types", "path"])
    cells = len(times)
    values = network_values(random, cells, genes) if structure == "fixed" else random.normal(
        size=(cells, genes))
    if structure == "changing":
        for time in np.unique(times)[:8]:
            values[times == time] = network_values(random, np.sum(times == time), genes)
    if structure == "factors":
        count = random.integers(1, 6)
        values += random.normal(size=(cells, count)) @ random.normal(0, 0.6, (count, genes))
    if structure == "modules":
        values += random.normal(size=(cells, genes))[:, np.arange(genes) // random.integers(3, 15)]
    if structure == "types":
        values += random.normal(size=(4, genes))[random.integers(0, 4, cells)]
    if structure == "path":
        values += np.sin(np.outer(random.random(cells), random.uniform(1, 6, genes)))
    return values + random.normal(0, 0.5, (times.max() + 1, genes))[times]


def counts_of(random, latent, level=None, depth_sd=None):
    cells, genes = latent.shape
    level = random.uniform(-2, 4) if level is None else level
    depth_sd = random.choice([0, 0.3, 0.6, 1]) if depth_sd is None else depth_sd
    means = level + random.normal(0, 1, genes) + random.normal(0, depth_sd, (cells, 1))
    return random.poisson(np.exp(means + 0.4 * latent / latent.std(0))).astype(float)


def log_normalised(counts):
    return np.log1p(1e4 * counts / np.maximum(counts.sum(1, keepdims=True), 1))


SCALES = {
    "normal": lambda random, x: x,
    "z-scores": lambda random, x: (x - x.mean(0)) / x.std(0),
    "intensities": lambda random, x: np.round(x + random.uniform(4, 12, x.shape[1]), 2),
    "heavy tails": lambda random, x: x / np.sqrt(random.chisquare(4, (len(x), 1)) / 4),
    "skewed": lambda random, x: np.exp(x / x.std(0) + random.uniform(0, 5, x.shape[1])),
    "dropout": lambda random, x: (x + 3) * (random.random(x.shape) > random.uniform(0.1, 0.7)),
    "counts": counts_of,
    "bulk counts": lambda random, x: counts_of(random, x, 6, 0.1),
    "log counts": lambda random, x: log_normalised(counts_of(random, x)),
    "pseudocount": lambda random, x: np.log2(counts_of(random, x) + 0.5),
}


def clean_data(seed):
    """The kind of values; cells x genes; and a table of the cells, whose batches make no difference."""
    random = np.random.default_rng(seed)
    genes = int(np.exp(random.uniform(np.log(3), np.log(300))))
    groups = random.choice([1, 2, 3, 4, 6, 10, 25])
    size = int(np.exp(random.uniform(np.log(4), np.log(3000 / groups))))
    times = np.repeat(np.arange(groups), size)
    scale = list(SCALES)[seed % len(SCALES)]
    values = SCALES[scale](random, latent_values(random, times, genes))
    batches = random.integers(1, random.integers(2, 9), len(times))
    names = ["".join(letters) + f"-{batch}"
             for letters, batch in zip(random.choice(list("ACGT"), (len(times), 16)), batches)]
    days = np.cumsum(random.choice([0.25, 0.5, 1, 2, 12], groups))
    return scale, values, pd.DataFrame({"day": days[times], "batch": batches}, index=names)
