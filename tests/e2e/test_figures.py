"""A study's figures and report, and the paper's experiment files."""
import base64
import json
import re
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pandas
import pytest

NAMES = ["<b>x</b>", "=1+1", 'a,"b"', "`echo x`", "@a_b^{c} 5%"]
STUDY = """
repetitions = 4
[data]
nodes_per_type = 2
sampling = "exact"
noise_sd = [0.2, 0.4]
[sampler]
burn_in = 10
draws = 40
[[method]]
name = "full"
lambda = [5, 20, 50]
""" + "".join(f'[[method]]\nname = {json.dumps(name)}\nkind = "correlation"\n' for name in NAMES)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.texts = set(), [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for key, value in attrs if key in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def svg_texts(path):
    return ["".join(text.itertext()).strip() for text in ElementTree.parse(path).iterfind(".//{*}text")]


@pytest.fixture(scope="module")
def study(tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("figures")
    (folder / "study.toml").write_text(STUDY)
    tvnet("run", folder / "study.toml", "--out", folder / "out")
    return folder / "out"


def test_the_roc_figure_holds_the_numbers_of_the_tables(study):
    drawn = pandas.read_csv(study / "figures" / "roc.csv").query("panel == 2 and label == 'full, λ = 20'")
    row = "scenario == 2 and setting == 'lambda=20'"
    table = pandas.read_csv(study / "roc.csv").query(row)
    assert len(table) == 101
    for ours, theirs in [("x", "fpr"), ("y", "tpr"), ("lower", "tpr_lower"), ("upper", "tpr_upper")]:
        assert list(drawn[ours]) == pytest.approx(list(table[theirs]), abs=1e-6)
    auc = pandas.read_csv(study / "summary.csv").query(row).auc.item()
    assert f"full, λ = 20 (AUC {auc:.3f})" in svg_texts(study / "figures" / "roc.svg")


def test_awkward_names_stay_text_in_the_figures_and_the_report(study):
    texts = svg_texts(study / "figures" / "auc-by-lambda.svg")
    page = Page(study / "report.html")
    for name in NAMES:
        assert name in texts
        assert name in page.texts
    assert "b" not in re.findall(r"<(\w+)>x<", (study / "report.html").read_text())


def test_the_report_embeds_every_figure_and_links_only_to_its_own_files(study):
    links = Page(study / "report.html").links
    assert all(link.startswith(("data:", "#")) or (study / link).is_file() for link in links)
    embedded = {base64.b64decode(link.split(",")[1]) for link in links if link.startswith("data:image/svg")}
    assert len(embedded) == 6
    assert embedded == {path.read_bytes() for path in (study / "figures").glob("*.svg")}


def test_without_gnuplot_the_message_says_how_to_draw_later(tvnet, study, tmp_path):
    out = tmp_path / "it's out"
    result = tvnet("run", study.parent / "study.toml", "--out", out, env={"PATH": str(tmp_path)})
    assert (out / "summary.csv").read_bytes() == (study / "summary.csv").read_bytes()
    assert "gnuplot is not installed" in (out / "report.html").read_text()

    subprocess.run(re.search(r"cd .* && gnuplot .*", result.stderr)[0], shell=True, check=True)
    for path in (study / "figures").glob("*.svg"):
        assert svg_texts(out / "figures" / path.name) == svg_texts(path)
        assert (out / "figures" / path.name).with_suffix(".pdf").exists()
    tvnet("report", out)
    assert (out / "report.html").read_bytes() == (study / "report.html").read_bytes()


def test_the_manuals_figure_block_is_drawn_and_a_rename_changes_no_draw(tvnet, root, tmp_path):
    page = (root / "docs/reference/figures.md").read_text()
    block = re.search(r"```toml\n(\[\[figure.*?)```", page, re.S)[1]
    block += "draws = 2000\n"
    (tmp_path / "priors.toml").write_text(block + block.replace('name = "copula"', 'name = "again"'))
    tvnet("run", tmp_path / "priors.toml", "--out", tmp_path / "out")
    figures = tmp_path / "out" / "figures"
    first, second = pandas.read_csv(figures / "copula.csv"), pandas.read_csv(figures / "again.csv")
    assert first.panel.max() == 9
    assert first.equals(second)


def test_the_papers_files_are_valid_and_its_page_lists_each_claim(tvnet, root):
    files = sorted((root / "experiments" / "configs" / "paper").glob("*.toml"))
    tvnet("run", *files, "--dry-run")
    page = (root / "docs/evidence/paper.md").read_text()
    claims = [claim for path in files for claim in re.findall(r'^claim = "(.*)"', path.read_text(), re.M)]
    assert len(claims) > 10
    assert [claim for claim in claims if claim not in page] == []
