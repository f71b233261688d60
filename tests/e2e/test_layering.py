"""Includes run one way, as docs/reference/development.md describes."""
import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MODEL = [f"model/{part}" for part in ("base", "kernels", "data", "priors", "sampler", "methods")]
NUMBERS = [f"analysis/{part}" for part in ("tables", "scoring", "diagnostics", "network", "checks")]
IN_MEMORY = [*MODEL, "sim", *NUMBERS]
ENGINE = [f"experiments/engine/{part}" for part in ("records", "files", "store", "runner", "drawing")]
JOBS = [f"experiments/jobs/{part}" for part in ("fit/records",
                                                "generate",
                                                "score",
                                                "network",
                                                "fit",
                                                "study",
                                                "folders",
                                                "tune",
                                                "validate")]
PROGRAM = "experiments/interfaces/cli"
LIBRARY = "experiments/interfaces/cpp"
MEMORY = "experiments/interfaces/memory"
BINDINGS = ["experiments/interfaces/python", "experiments/interfaces/r"]
EXPERIMENTS = [*ENGINE, "experiments/io", "experiments/io/formats", *JOBS]
BELOW_EXPERIMENTS = [*IN_MEMORY, "analysis/report"]
# What each layer may include beside itself. A file belongs to the deepest layer that holds it.
ALLOWED = {
    **{layer: MODEL[:place] for place, layer in enumerate(MODEL)},
    "sim": MODEL,
    **{layer: [*MODEL, *NUMBERS] for layer in [*NUMBERS, "analysis/report"]},
    **{layer: [*BELOW_EXPERIMENTS, *EXPERIMENTS[:place]] for place, layer in enumerate(EXPERIMENTS)},
    **{layer: [*BELOW_EXPERIMENTS, *EXPERIMENTS] for layer in [PROGRAM, LIBRARY, MEMORY]},
    **{binding: [MEMORY] for binding in BINDINGS},
}
FILE_HEADERS = ["filesystem", "fstream", "iostream"]
PRODUCT = ["model", "sim", "analysis", "experiments"]
# The two parts of the core, as the build lists them.
CORE = [re.search(rf"set\(TVNET_{part}_CORE ([^)]*)", (ROOT / "CMakeLists.txt").read_text())[1].split()
        for part in ("LIBRARY", "PACKAGE")]


def core_level(path):
    """0 for what the C++ library links, 1 for what only the packages add, and 2 for the rest."""
    folder = next(str(parent) for parent in Path(path).parents if (ROOT / parent / "CMakeLists.txt").exists())
    return 0 if folder in [*CORE[0], LIBRARY] else 1 if folder in CORE[1] else 2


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
                allowed = layer_of(header) in [
                    layer, *ALLOWED[layer]] and core_level(header) <= core_level(name)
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
    ("experiments/engine/store", '"experiments/io/a.hpp"'),
    ("experiments/io", '"experiments/jobs/fit/a.hpp"'),
    ("experiments/jobs/study", '"experiments/jobs/folders/a.hpp"'),
    ("experiments/jobs/fit", '"experiments/interfaces/cli/a.hpp"'),
    ("experiments/interfaces/cli", '"tests/support/a.hpp"'),
    (LIBRARY, '"experiments/engine/files/a.hpp"'),
    (LIBRARY, '"analysis/report/a.hpp"'),
    ("experiments/io", '"experiments/io/formats/a.hpp"'),
    ("experiments/jobs/fit", '"experiments/engine/store/a.hpp"'),
    (MEMORY, '"experiments/jobs/folders/a.hpp"'),
    (MEMORY, '"experiments/jobs/study/config/a.hpp"'),
    ("experiments/interfaces/python", '"model/data/a.hpp"'),
    ("experiments/interfaces/r/src", '"experiments/io/a.hpp"'),
    ("model/unheard_of", "<vector>"),
])
def test_a_planted_breach_is_found(tmp_path, folder, header):
    (tmp_path / folder).mkdir(parents=True)
    (tmp_path / folder / "planted.cpp").write_text(f'#include "{folder}/own.hpp"\n#include {header}\n')
    assert len(breaches(tmp_path)) == 1


def strings_of(file):
    """A source's string literals, with adjacent ones joined."""
    code = re.sub(r'"\s+"', "", re.sub(r"^\s*//.*|'\\?\"'", "", file.read_text(), flags=re.MULTILINE))
    return re.findall(r'"((?:\\.|[^"\\\n])*)"', code)


def test_only_the_command_line_spells_flags_and_each_mark_is_one_of_its_options(root, tvnet):
    commands = re.findall(r"^  ([a-z]+)  ", tvnet("--help").stdout, re.MULTILINE)
    flags = {flag for command in commands for flag in re.findall(
        r"--([\w-]+)", tvnet(command, "--help").stdout)}
    marks = set()
    for file in (file for top in PRODUCT for file in (
            root / top).rglob("*.[ch]pp") if "cli" not in file.parts):
        for text in strings_of(file):
            marks |= set(re.findall(r"<<([a-z_0-9]+)[ >]", text))
            # A whole command for a shell, and an argument of another program, are no option's name.
            if not re.search(r"tvnet (run|init) ", text) and text not in ("--eval", "--default-settings"):
                assert not re.search(r"(^|[ (])--[a-z]", text), f"{file}: {text}"
    assert len(marks) > 40 and {mark.replace("_", "-") for mark in marks} <= flags
