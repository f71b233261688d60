"""Includes run one way, as docs/development.md describes."""
import os
import re

import pytest

MODEL = [f"model/{part}" for part in ("base", "kernels", "data", "priors", "sampler", "methods")]
NUMBERS = ["analysis/scoring", "analysis/diagnostics", "analysis/network"]
BELOW_EXPERIMENTS = [*MODEL, "sim", *NUMBERS, "analysis/report"]
ENGINE = ["experiments/engine/files", "experiments/engine"]
BELOW_JOBS = [*BELOW_EXPERIMENTS, *ENGINE, "experiments/input", "experiments/input/formats"]
JOBS = ["experiments/study", "experiments/fit", "experiments/validate"]
LIBRARY = "experiments/interfaces/cpp"
MEMORY = "experiments/interfaces/memory"
BINDINGS = ["experiments/interfaces/python", "experiments/interfaces/r"]
# What the bindings link, from first to last. None of it needs HDF5, SQLite or TOML.
PORTABLE = ["experiments/engine/files", "experiments/input", "experiments/fit/steps", MEMORY]
# What each layer may include beside itself. A file belongs to the deepest layer that holds it.
ALLOWED = {
    **{layer: MODEL[:place] for place, layer in enumerate(MODEL)},
    "sim": MODEL,
    **{layer: [*MODEL, *NUMBERS] for layer in [*NUMBERS, "analysis/report"]},
    **{layer: [*BELOW_EXPERIMENTS, *PORTABLE[:place]] for place, layer in enumerate(PORTABLE)},
    "experiments/engine": [*BELOW_EXPERIMENTS, *ENGINE],
    "experiments/input/formats": BELOW_JOBS,
    **{job: BELOW_JOBS for job in JOBS},
    "experiments/fit": [*BELOW_JOBS, "experiments/fit/steps"],
    "experiments/interfaces": [*BELOW_JOBS, *JOBS, "experiments/fit/steps", LIBRARY],
    **{binding: [MEMORY] for binding in BINDINGS},
    LIBRARY: [*MODEL, "sim", *NUMBERS],
}
IN_MEMORY = [*MODEL, "sim", *NUMBERS]
FILE_HEADERS = ["filesystem", "fstream", "iostream"]
PRODUCT = ["model", "sim", "analysis", "experiments"]


def layer_of(path):
    return max((layer for layer in ALLOWED if path.startswith(layer + "/")), key=len, default=None)


def breaches(root):
    found = []
    for file in sorted(file for top in PRODUCT for file in (root / top).rglob("*.[ch]pp")):
        name = str(file.relative_to(root))
        layer = layer_of(name)
        if layer is None:
            found.append(f"{name} is in no layer")
            continue
        for header in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', file.read_text(), re.MULTILINE):
            if header.startswith(".") or (file.parent / header).is_file():
                header = os.path.relpath(file.parent / header, root)
            if header.split("/")[0] in [*PRODUCT, "tests"]:
                allowed = layer_of(header) in [layer, *ALLOWED[layer]]
            else:
                allowed = not (layer in IN_MEMORY and header in FILE_HEADERS)
            if not allowed:
                found.append(f"{name} includes {header}")
    return found


def test_the_code_keeps_to_its_layers(root):
    assert breaches(root) == []


@pytest.mark.parametrize("folder, header", [
    ("model/kernels", '"model/data/a.hpp"'),
    ("model/priors", '"../sampler/a.hpp"'),
    ("model/methods", "<sim/a.hpp>"),
    ("model/data", "<fstream>"),
    ("sim", '"analysis/scoring/a.hpp"'),
    ("sim", "<iostream>"),
    ("analysis/network", '"analysis/report/a.hpp"'),
    ("analysis/scoring", "<filesystem>"),
    ("analysis/report", '"sim/a.hpp"'),
    ("experiments/engine/store", '"experiments/input/a.hpp"'),
    ("experiments/input", '"experiments/fit/a.hpp"'),
    ("experiments/study", '"experiments/fit/a.hpp"'),
    ("experiments/fit", '"experiments/interfaces/cli/a.hpp"'),
    ("experiments/interfaces/cli", '"tests/support/a.hpp"'),
    (LIBRARY, '"experiments/engine/a.hpp"'),
    (LIBRARY, '"analysis/report/a.hpp"'),
    ("experiments/input", '"experiments/input/formats/a.hpp"'),
    ("experiments/fit/steps", '"experiments/engine/store/a.hpp"'),
    (MEMORY, '"experiments/fit/a.hpp"'),
    (MEMORY, '"experiments/study/config/a.hpp"'),
    ("experiments/interfaces/python", '"model/data/a.hpp"'),
    ("experiments/interfaces/r/src", '"experiments/input/a.hpp"'),
    ("model/unheard_of", "<vector>"),
])
def test_a_planted_breach_is_found(tmp_path, folder, header):
    (tmp_path / folder).mkdir(parents=True)
    (tmp_path / folder / "planted.cpp").write_text(f'#include "{folder}/own.hpp"\n#include {header}\n')
    assert len(breaches(tmp_path)) == 1
