"""A small data set with a known network and awkward names, for the tests of networks and their pages."""
import numpy as np
import pandas as pd

AWKWARD = ["<b>x</b>", "=1+1", 'a,"b"', "`id`", "</script><i>", "R&D\\β"]
TIMES = ["early", "<u>mid</u>", "=late"]
PLAIN = ["A", "B", "N1", "N2", "N3"]


def write_planted(folder):
    """The awkward genes form a chain at all times. A and B are opposed at the last time only."""
    rng = np.random.default_rng(1)
    time = np.repeat(TIMES, 150)
    genes = {name: rng.normal(size=len(time)) for name in AWKWARD + PLAIN}
    for before, after in zip(AWKWARD, AWKWARD[1:]):
        genes[after] = 0.6 * genes[before] + 0.8 * genes[after]
    genes["B"] = np.where(time == TIMES[-1], -0.8 * genes["A"] + 0.6 * genes["B"], genes["B"])
    pd.DataFrame({"cell": [f"c{i}" for i in range(len(time))], "time": time, **genes}).to_csv(
        folder / "data.csv", index=False)
    return folder / "data.csv"


def fit_planted(tvnet, folder, *flags):
    tvnet("fit", write_planted(folder), "--time", "time", "--order", ",".join(TIMES), "--burn-in", 100,
          "--draws", 300, "--out", folder / "fit", *flags)
    return folder / "fit"


def read_table(path, **options):
    """Checks that no name would run as a formula, and takes off the apostrophe that prevents it."""
    table = pd.read_csv(path, **options)
    for column in table.select_dtypes(object):
        assert not table[column].str.match("[=+@-]").any()
        table[column] = table[column].str.removeprefix("'")
    return table
