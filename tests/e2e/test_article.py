"""What an article needs of a study: chosen figures and tables under its own labels."""
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs texlive-latex-recommended")
STUDY = """
repetitions = 12
[sampler]
burn_in = 5
draws = 20
[[data]]
#label = "Ξ & 5%"
nodes_per_type = 2
time_points = 3
dropout_omega = [inf, 8, 2]
[[data]]
nodes_per_type = 2
time_points = 3
noise_sd = 0.3
[[method]]
name = "full"
#label = "Π ℓ₁"
lambda = [5, 20]
k = [1, 10]
[[method]]
name = "plain"
kind = "correlation"
"""
BLOCKS = """
[[figure]]
kind = "heatmap"
metric = "ap"
x = "lambda"
y = "k"
where = { dropout_omega = 2 }
colour_label = "my <colours>"
[[figure]]
kind = "roc"
where = { dropout_omega = 8, method = "plain" }
x_limits = [0, 0.25]
x_label = "my rate"
width = 8.5
height = 6
[[figure]]
kind = "precision-recall"
name = "some"
where = { scenario = [1, 2], k = 10 }
[[figure]]
kind = "metric"
x = "dropout_rate"
[[figure]]
kind = "difference"
versus = "full (lambda=5, k=1)"
x = "factor"
where = { method = "plain" }
[[figure]]
kind = "reverse-exponential"
y_label = "my density"
width = 12
[[table]]
where = { scenario = 3, method = "full" }
metrics = ["f1", "auc"]
digits = 2
"""


@pytest.fixture(scope="module")
def out(tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("article")
    (folder / "study.toml").write_text(STUDY.replace("#label", "label") + BLOCKS)
    tvnet("run", folder / "study.toml", "--out", folder / "out", "--threads", 1)
    return folder / "out"


@pytest.fixture(scope="module")
def summary(out):
    return pd.read_csv(out / "summary.csv")


def drawn(out, name):
    return pd.read_csv(out / "figures" / f"{name}.csv")


def picture(out, name):
    return (out / "figures" / f"{name}.svg").read_text()


def pdflatex(folder, file):
    result = subprocess.run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", file], cwd=folder,
                            capture_output=True, text=True, errors="replace",
                            env={**os.environ, "TEXMFVAR": str(folder)})
    assert result.returncode == 0 and "Overfull" not in result.stdout, result.stdout
    return result.stdout


def test_a_heat_map_has_the_summarys_means(out, summary):
    rows = summary.query("dropout_omega == 2 and method == 'full'")
    cells = drawn(out, "ap-heatmap").set_index("label")
    assert dict(cells.value) == pytest.approx(dict(zip(rows.setting, rows.ap)))
    assert (cells.lower < cells.value).all() and (cells.value < cells.upper).all()
    assert "my &lt;colours>" in picture(out, "ap-heatmap").replace("&gt;", ">")


def test_where_chooses_the_curves(out):
    roc = drawn(out, "roc")
    assert set(roc.label) == {"plain"} and re.fullmatch(r"Ξ & 5%, ω = 8, \d+% zeros", *set(roc.title))
    some = drawn(out, "some")
    assert set(some.label) == {"Π ℓ₁, λ = 5, k = 10", "Π ℓ₁, λ = 20, k = 10"} and set(some.panel) == {1, 2}


def test_figures_take_labels_limits_and_a_size(out):
    roc = picture(out, "roc")
    assert ">my rate<" in roc and ">0.25<" in roc and "False-positive" not in roc
    assert ">my density<" in picture(out, "reverse-exponential")
    script = (out / "figures" / "roc.gp").read_text()
    inches = re.search(r"pdfcairo size (.*?)in,(.*?)in", script).groups()
    assert [2.54 * float(size) for size in inches] == pytest.approx([8.5, 6], abs=0.02)


def test_x_may_be_measured(out, summary):
    rows = summary.query("method == 'plain' and scenario < 4")
    points = drawn(out, "auc-by-dropout_rate").query("label == 'plain'")
    assert list(points.x) == pytest.approx(list(rows.dropout_rate.fillna(0)))
    assert list(points.y) == pytest.approx(list(rows.auc))


def test_a_difference_names_its_reference_and_has_a_panel_per_factor(out, summary):
    auc = summary.fillna({"setting": ""}).pivot(index="scenario", columns="setting", values="auc")
    lead = auc[""] - auc["lambda=5, k=1"]
    points = drawn(out, "auc-difference")
    assert sorted(sorted(panel.y) for _, panel in points.groupby("panel")) == [
        pytest.approx(part) for part in sorted([sorted(lead[[1, 4]]), sorted(lead[[1, 2, 3]])])]
    assert "AUC minus that of Π ℓ₁" in picture(out, "auc-difference")


def test_a_table_has_its_rows_metrics_and_digits(out, summary):
    rows = summary.query("scenario == 3 and method == 'full'")
    lines = [line[2:-2].split(" | ") for line in (out / "tables" / "table.md").read_text().splitlines()
             if line.startswith("|")]
    assert lines[0] == ["Scenario", "Method", "Best F1", "AUC"]
    assert [line[3].strip("*") for line in lines[2:]] == [
        f"{mean:.2f} ± {max(error, 0.01):.2f}" for mean, error in zip(rows.auc, rows.auc_mcse)]
    assert [line[3].startswith("**") for line in lines[2:]] == list(rows.auc == rows.auc.max())
    assert "U+" not in (out / "tables" / "table.tex").read_text()


def test_labels_change_no_number_and_a_dropped_table_is_removed(tvnet, out, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY + "[evaluate]\nmetrics = ['f1']")
    shutil.copytree(out, tmp_path / "out")
    (tmp_path / "out" / "store.sqlite").unlink()
    tvnet("run", tmp_path / "study.toml", "--out", tmp_path / "out", "--threads", 1, "--overwrite")
    assert (tmp_path / "out" / "repetitions.csv").read_bytes() == (out / "repetitions.csv").read_bytes()
    assert not list((tmp_path / "out" / "tables").glob("table.*"))


@pytest.mark.parametrize("block, complaint", [
    ('[[figure]]\nkind = "heatmap"\nx = "lambda"', 'needs the key "y"'),
    ('[[figure]]\nkind = "heatmap"\nx = "k"\ny = "k"', "two different"),
    ('[[figure]]\nkind = "roc"\nwhere = { lambda = [5, 7] }', "lambda = 7, which matches no row"),
    ('[[figure]]\nkind = "roc"\nwhere = { method = "plain", k = 1 }', "matches no row"),
    ('[[figure]]\nkind = "roc"\ny_limits = [1, 0]', "a lower and a higher"),
    ('[[figure]]\nkind = "roc"\nwidth = 800', "from 3 to 100"),
    ('[[table]]\nname = "Summary"', "another name"),
    ('[[table]]\n[[table]]', "its own name"),
    ('[[table]]\nmetrics = ["acu"]', 'did you mean "auc"'),
    ('[[method]]\nname = "other"\nlabel = "plain"', "another method")])
def test_a_slip_is_refused(tvnet, tmp_path, block, complaint):
    (tmp_path / "study.toml").write_text(STUDY + block)
    assert complaint in tvnet("run", tmp_path / "study.toml", "--dry-run", status=2).stderr


@needs_latex
def test_every_greek_letter_and_sign_compiles(tvnet, tmp_path):
    greek = "".join(chr(code) for code in [*range(0x391, 0x3a2), *range(0x3a3, 0x3aa), *range(0x3b1, 0x3ca)])
    signs = "ℓϵϑϕϖϱ∞≈≠∼∝∈∂∇√‖·÷°†‡←↔½…⁰⁻ⁿ₉ᵢₜ∑∏"
    (tmp_path / "study.toml").write_text(
        f'repetitions = 2\n[[table]]\n[[method]]\nname = "a"\nkind = "correlation"\nlabel = "{greek}"\n'
        f'[[method]]\nname = "b"\nkind = "correlation"\nlabel = "{" ".join(signs)}"')
    tvnet("run", "study.toml", "--out", "out", cwd=tmp_path)
    table = (tmp_path / "out" / "tables" / "table.tex").read_text()
    assert "U+" not in table and "\\Xi" in table
    (tmp_path / "all.tex").write_text(
        "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n" + table + "\\end{document}")
    pdflatex(tmp_path, "all.tex")
    assert "Missing character" not in (tmp_path / "all.log").read_text("latin-1")
