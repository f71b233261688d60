"""The manual names every flag, key and column that the program has, and no flag that it lacks."""
import os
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


def help_entries(text):
    """Each entry of a help text, as its name and its description."""
    entries = re.findall(r"^  (\S.{25}\S(?= \S)|\S.*?(?=  |\n))\s+(\S.*)", text, re.MULTILINE)
    return [entry for entry in entries if not entry[0].startswith(("-h,", "--version"))]


def flag_table(entries):
    lines = ["| flag | default | meaning |", "| --- | --- | --- |"]
    for usage, meaning in entries:
        default = "required" if "REQUIRED" in usage else "".join(re.findall(r"=(\S+)", usage))
        lines.append(f"| `{usage.split()[0]}` | {default} | {meaning} |")
    return "\n".join(lines) + "\n"


def commands_page(tvnet):
    commands = dict(help_entries(tvnet("--help").stdout))
    flags = {command: help_entries(tvnet(command, "--help").stdout) for command in commands}
    of_data = ["infer", "fit", "tune"]
    shared = [entry for entry in flags["infer"] if all(entry in flags[command] for command in of_data)]
    page = ("<!-- Generated from the program's help by test_manual_tables.py. -->\n# Commands and flags\n\n"
            "`tvnet COMMAND --help` prints the same.\n")
    for command, summary in commands.items():
        page += f"\n## {command}\n\n{summary}."
        if command in of_data:
            page += " It also takes the flags for [reading and modelling data](#reading-and-modelling-data)."
        page += "\n\n" + flag_table(it for it in flags[command] if command not in of_data or it not in shared)
    return page + "\n## Reading and modelling data\n\n" + flag_table(shared)


def test_the_page_of_commands_is_the_programs_help(tvnet, root):
    page, text = root / "docs/reference/commands.md", commands_page(tvnet)
    if "TVNET_RENEW_MANUAL" in os.environ:
        page.write_text(text)
    assert page.read_text() == text, "TVNET_RENEW_MANUAL=1 writes it anew"
    assert text.count("\n## ") > 12
    for flag in re.findall(r"^  (--[\w-]+)", tvnet("fit", "--help").stdout, re.MULTILINE):
        assert f"| `{flag}` |" in text


def test_the_manual_names_no_flag_that_the_program_lacks(root, manual):
    flags = re.findall(r"^\| `(--[\w-]+)`", (root / "docs/reference/commands.md").read_text(), re.MULTILINE)
    in_examples = re.findall(r" (--[a-z][\w-]*)", "\n".join(re.findall(r"^\S*tvnet .*", manual, re.M)))
    in_text = re.findall(r"`(--[a-z][\w-]*)", manual)
    of_other_programs = {"--alpha", "--trees", "--cores", "--executor", "--release", "--benchmark_filter"}
    assert {*in_examples, *in_text} - {*flags} <= {"--help", "--version", *of_other_programs}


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
