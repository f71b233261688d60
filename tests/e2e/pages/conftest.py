"""Browsers, and results whose pages several files open."""
import importlib.util
import shutil

import numpy as np
import pandas as pd
import pytest

from planted import AWKWARD, fit_planted

DRIVERS = {"chromium": "chromedriver", "firefox": "geckodriver"}
collect_ignore_glob = [] if importlib.util.find_spec("selenium") else ["test_*.py"]


@pytest.fixture(scope="session", params=DRIVERS)
def browser(request, tmp_path_factory):
    if not shutil.which(DRIVERS[request.param]):
        pytest.skip(f"needs {request.param} and {DRIVERS[request.param]}")
    from browser import Page
    page = Page(request.param, tmp_path_factory.mktemp(request.param))
    with page.driver:
        yield page


@pytest.fixture
def page(browser):
    yield browser
    assert browser.script_errors() == []


@pytest.fixture(scope="session")
def fit(tvnet, tmp_path_factory):
    folder = fit_planted(tvnet, tmp_path_factory.mktemp("pages"), "--stability")
    tvnet("network", folder, "--threshold", 0.2)
    return folder


@pytest.fixture(scope="session")
def tree(tvnet, tmp_path_factory):
    """On the branch "left", A and B come together and C and D part. The awkward genes form a module."""
    folder = tmp_path_factory.mktemp("tree")
    rng = np.random.default_rng(1)
    group = np.repeat(["stem", "left", "right"], 120)
    genes = {name: rng.normal(size=len(group)) for name in [*"ABCDEFGH", *AWKWARD]}
    genes["B"] += 1.5 * genes["A"] * (group == "left")
    genes["D"] += 1.5 * genes["C"] * (group != "left")
    factor = rng.normal(size=len(group))
    data = pd.DataFrame(genes).assign(**{name: genes[name] + factor for name in AWKWARD}, group=group)
    data.rename("c{}".format).to_csv(folder / "data.csv", index_label="cell")
    tvnet("infer", folder / "data.csv", "--time", "group", "--tree", "stem>left,stem>right", "--no-controls",
          "--out", folder / "out")
    return folder / "out", data


@pytest.fixture(scope="session")
def course(tvnet, tmp_path_factory):
    """Four bins of minutes, and 270 genes.

    60 pairs switch on or off, from strongly to barely. M0 to M34 are a module, and HUB has 12 neighbours. At
    first UP and DOWN are opposed given BOTH, which yet makes them rise together. IFI44 has no edge.
    """
    folder = tmp_path_factory.mktemp("course")
    rng = np.random.default_rng(1)
    minutes = np.sort(rng.uniform(200, 800, size=600)).round(1)
    stage = np.repeat(range(4), 150)
    pairs = [(f"on-{i}", f"with-{i}") for i in range(60)]
    module, spokes = [f"M{i}" for i in range(35)], [f"SPOKE{i}" for i in range(12)]
    names = [f"N{i}" for i in range(96)] + [name for pair in pairs for name in pair] + module + spokes
    names += ["HUB", "UP", "DOWN", "BOTH", "IFI44", "IFI44L", "MX1"]
    genes = {name: rng.normal(size=len(stage)) for name in names}
    for i, (first, second) in enumerate(pairs):
        genes[second] += (1 if i < 45 else 0.3) * genes[first] * ((stage > i % 3) == (i % 4 > 0))
    factor = rng.normal(size=len(stage))
    for name in module:
        genes[name] += 0.8 * factor
    genes["HUB"] += sum(genes[name] for name in spokes)
    genes["UP"] += genes["BOTH"]
    genes["DOWN"] += 2 * genes["BOTH"] - 0.7 * genes["UP"] * (stage == 0)
    genes["MX1"] += genes["IFI44L"]
    data = pd.DataFrame({**genes, "minutes": minutes}).round(3)
    data.rename("c{}".format).to_csv(folder / "data.csv", index_label="cell")
    tvnet("infer", folder / "data.csv", "--time", "minutes", "--bins", 4, "--no-controls",
          "--out", folder / "out")
    means = data.minutes.groupby(stage + 1).mean()
    return folder / "out", {time: f"bin {time} (minutes ≈ {mean:.0f})" for time, mean in means.items()}
