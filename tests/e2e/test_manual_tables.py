"""The manual names every flag, key and column that the program has, and no flag that it lacks."""
import re

import pytest

STUDY = """
repetitions = 3
[data]
generator = "rewiring"
nodes = 16
time_points = 3
batches = 2
[[method]]
name = "a"
kind = "infer"
[[method]]
name = "b"
draws = 50
[[expect]]
claim = "it ranks"
min = 0.5
"""


@pytest.fixture(scope="module")
def manual(root):
    return "\n".join(page.read_text() for page in [root / "README.md", *(root / "docs").rglob("*.md")])


def names(manual, word):
    """Whether the word stands in code type, alone or in a list."""
    return re.search(rf"`(?:[^`\n]*[ ,\t\[])?{re.escape(word)}(?:[ ,\t\]=][^`\n]*)?`", manual) is not None


def test_flags(tvnet, manual):
    commands = re.findall(r"^  ([a-z]+)  ", tvnet("--help").stdout, re.MULTILINE)
    assert len(commands) >= 12
    flags = {flag for command in commands
             for flag in re.findall(r"^  --([\w-]+)", tvnet(command, "--help").stdout, re.MULTILINE)}
    named = set(re.findall(r"(?<![\w-])--([a-z][\w-]*)", manual))
    # A method's flags are its keys.
    assert {flag for flag in flags - named if not names(manual, flag.replace("-", "_"))} == set()
    in_tables = set(
        re.findall(
            r"(?<![\w-])--([a-z][\w-]*)",
            "\n".join(
                re.findall(
                    r"^\| `--.*",
                    manual,
                    re.M))))
    in_examples = set(re.findall(r" --([a-z][\w-]*)", "\n".join(re.findall(r"^\S*tvnet .*", manual, re.M))))
    assert (in_tables | in_examples) - flags <= {"help", "version"}


@pytest.mark.parametrize("place", [
    "", "[sampler]", "[evaluate]", "[[expect]]", "[data]", "[data]\ngenerator = 'rewiring'",
    "[data]\ngenerator = 'files'", "[data]\ngenerator = 'command'",
    *(f"[[method]]\nname = 'm'\nkind = '{kind}'" for kind in [
        "two-way", "infer", "command", "correlation", "lasso", "kernel-lasso", "graphical-lasso",
        "partial-correlation"])])
def test_keys(tvnet, manual, tmp_path, place):
    (tmp_path / "study.toml").write_text(f"{place}\nunheard_of = 1\n")
    keys = re.search(
        "Its keys are: (.*)",
        tvnet(
            "run",
            tmp_path /
            "study.toml",
            status=2).stderr)[1].split(", ")
    assert [key for key in keys if not names(manual, key)] == []


def test_columns(tvnet, manual, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    data = ["data/data.csv", "--time", "time"]
    for command in [
            ["run", "study.toml", "--out", "study"], ["simulate", "study.toml", "--out", "data"],
            ["infer", *data, "--no-controls", "--out", "infer"],
            ["fit", *data, "--stability", "--group-intercepts", "--draws", 50, "--out", "fit"],
            ["network", "fit"],
            ["score", "infer/edges.csv", "--reference", "data/truth.csv", "--compare", "data/truth.csv",
             "--gene", "node_1", "--out", "score"]]:
        tvnet(*command, cwd=tmp_path)
    files = [file for file in tmp_path.rglob("*.csv") if file.parent.name != "figures"]
    assert len(files) > 25
    unnamed = {(file.name, column) for file in files
               for column in re.split("[,\t]", file.read_text().split("\n")[0])
               if not names(manual, re.sub(r"_(mcse|lower|upper|count)$", "", column))
               and not re.fullmatch(r"(node|weight|module)_\d+", column)}
    assert not unnamed, sorted(unnamed)
