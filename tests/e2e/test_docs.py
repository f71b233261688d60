import json
import os
import re
import shlex
import subprocess


def test_the_readme_commands_run_as_written(tvnet, root, tmp_path):
    (tmp_path / "experiments").symlink_to(root / "experiments")
    blocks = re.findall(r"```sh\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    commands = [shlex.split(line, comments=True) for line in lines]
    assert [command[1] for command in commands] == ["run", "test", "infer"]
    printed = [tvnet(*command[1:], cwd=tmp_path).stdout for command in commands if command[1] != "test"]
    assert "auc" in printed[0].lower()
    assert "<svg" in (tmp_path / "results" / "quick" / "figures" / "roc.svg").read_text()
    assert "CCNB1" in (tmp_path / "results" / "myoblast" / "network.html").read_text()
    manifest = json.loads((tmp_path / "results" / "myoblast" / "manifest.json").read_text())
    assert manifest["network"]["pairs"] >= 80
    # At most one on average, and this is one draw.
    assert manifest["controls"]["shuffled_pairs"] <= 3


def test_links_between_pages_lead_to_a_file_and_heading(root):
    for page in [root / "README.md", *(root / "docs").rglob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
                assert anchor in anchors, f"{page.name} links to {path}#{anchor}"


def test_no_two_examples_write_to_one_folder(root):
    writers = {}
    for page in [root / "README.md", *(root / "docs").rglob("*.md")]:
        blocks = "".join(re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL)).replace("\\\n", " ")
        for line in blocks.replace("$data", "experiments/examples/myoblast").splitlines():
            for command, folder in re.findall(r"tvnet (.*?) --out ([^\s']+)", line):
                writers.setdefault(folder, set()).add(" ".join(command.split()))
    assert len(writers) > 12
    assert {folder: commands for folder, commands in writers.items() if len(commands) > 1} == {}


def follow(script, folder, program):
    """Runs a guide's commands, with the program on the path."""
    return subprocess.run(["sh", "-ec", script], cwd=folder, capture_output=True, text=True,
                          env={**os.environ, "PATH": f"{program.parent}:{os.environ['PATH']}"})


def test_the_gates_guide_passes_its_method_and_fails_the_broken_one(root, program, tmp_path):
    page = (root / "docs/guides/gate.md").read_text()
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL))
    (tmp_path / "method.py").write_text(blocks["python"])
    (tmp_path / "accuracy.toml").write_text(blocks["toml"])
    commands = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
    result = follow("".join(commands), tmp_path, program)
    assert result.returncode == 0, result.stdout + result.stderr
    assert (tmp_path / ".github/workflows/tvnet.yml").exists()

    (tmp_path / "method.py").write_text(blocks["python"].replace("data.drop", "data.head(100).drop"))
    result = follow(commands[1], tmp_path, program)
    assert result.returncode == 1 and "[worse]" in result.stdout


def test_the_papers_guide_draws_the_main_figure(root, program, tmp_path):
    (tmp_path / "experiments").symlink_to(root / "experiments")
    (tmp_path / "tvnet").symlink_to(program)
    first = re.search(r"```sh\n(.*?)```", (root / "docs/guides/paper.md").read_text(), re.DOTALL)[1]
    result = follow(first, tmp_path, program)
    assert result.returncode == 0 and "[held]" in result.stdout
    assert (tmp_path / "results/main/figures/figure-8.pdf").exists()
