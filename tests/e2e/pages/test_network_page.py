"""network.html in a browser, against the CSV files."""
import re
import struct
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver import ActionChains

from browser import PHONE, Keys
from long_jobs import wait_until
from planted import AWKWARD, TIMES, read_table

WORDS = {"on": "gained", "off": "lost", "sign": "changed sign"}
COLOURS = {"#009e73": "on", "#b2182b": "off", "#7b3294": "sign"}


class Picture:
    """What Save SVG gives. A line has its colour and points along it, and a dot its centre and radius."""

    def __init__(self, page):
        self.root = ElementTree.fromstring(page.saved("#save-svg", "network.svg"))
        self.texts = [text.text for text in self.root.findall(".//{*}text")]
        self.lines, self.dots = [], []
        along = np.linspace(0, 1, 200)[:, None]
        for path in self.root.findall("./{*}svg/{*}path"):
            values = np.array(re.findall(r"-?[\d.]+(?:e-?\d+)?", path.get("d")), float)
            if "A" in path.get("d") and path.get("fill") != "none":
                self.dots.append((values[:2] - [values[2], 0], values[2]))
            elif "A" not in path.get("d") and path.get("opacity") == "0.85":
                start, *middle, end = values.reshape(-1, 2)
                control = middle[0] if middle else (start + end) / 2
                points = (1 - along) ** 2 * start + 2 * along * (1 - along) * control + along ** 2 * end
                self.lines.append((path.get("stroke"), points))

    def crossings(self, straightened=False):
        """How often a line runs through a dot at which it does not end."""
        count = 0
        for _, points in self.lines:
            points = np.linspace(points[0], points[-1], len(points)) if straightened else points
            for centre, radius in self.dots:
                distances = np.hypot(*(points - centre).T)
                count += distances.min() < radius < min(distances[0], distances[-1])
        return count


def listed(changes, words=WORDS):
    return [[f"{row.gene1} – {row.gene2}", words[row.change]] for row in changes.itertuples()]


def rate(page):
    return page.one("#threshold-value").get_property("value")


def test_the_time_slider_changes_the_edges_and_moves_no_gene(page, fit):
    page.open(fit / "network" / "network.html")
    assert page.one("#status").text == "Time early: 5 edges among 6 genes"
    places = page.dots()
    assert set(places) == {*AWKWARD, "A", "B"}
    positive, negative = page.edge_pixels()
    assert positive > 100 and negative == 0

    page.one("#time").send_keys(Keys.END)
    assert page.one("#status").text == "Time =late: 6 edges among 8 genes"
    assert page.edge_pixels()[1] > 20
    assert page.dots() == places


def test_the_threshold_gives_the_edges_that_the_program_counts(page, fit):
    page.open(fit / "network" / "network.html")
    sweep = read_table(fit / "network" / "sweep.csv").set_index(["threshold", "time"]).edges
    places = page.dots()
    page.one("#time").send_keys(Keys.RIGHT)
    page.type("#threshold-value", "0.02")
    assert f": {sweep[0.02, TIMES[1]]} edges" in page.one("#status").text
    page.one("#threshold").send_keys(Keys.HOME)
    assert ": 55 edges" in page.one("#status").text
    assert places.items() <= page.dots().items()
    page.one("#threshold").send_keys(Keys.END)
    assert ": 0 edges" in page.one("#status").text and page.edge_pixels() == [0, 0]


def test_a_gene_is_found_by_name_or_by_click_and_stays_text(page, fit):
    page.open(fit / "network" / "network.html")
    for place, name in enumerate(AWKWARD):
        page.type("#search", name.replace("id", "ID"))
        assert page.texts("#gene h2") == [name]
        assert {*page.texts("#gene button"), name} == set(AWKWARD[max(0, place - 1):place + 2])
        page.assert_no_name_became_markup()
    page.type("#search", "nothing")
    assert "No gene named nothing" in page.one("#gene").text

    page.one("#fit").click()
    x, y = page.dots()["A"]
    pointer = ActionChains(page.driver)
    corner = page.one("canvas").location
    pointer.w3c_actions.pointer_action.move_to_location(corner["x"] + x, corner["y"] + y).click()
    pointer.perform()
    assert page.texts("#gene h2, #gene button") == ["A", "B"]


def test_the_rate_slider_gives_the_edges_that_the_program_calls(page, tvnet, tree, tmp_path):
    page.open(tree[0] / "network.html")
    for fdr in (0.001, 0.3):
        tvnet("network", tree[0], "--fdr", fdr, "--out", tmp_path)
        page.type("#threshold-value", str(fdr))
        edges = (read_table(tmp_path / "edges.csv").time == "stem").sum()
        assert f"stem: {edges} edges" in page.one("#status").text


def test_a_weight_under_the_threshold_is_still_listed(page, fit):
    page.open(fit / "network" / "network.html")
    table = read_table(fit / "coefficients.csv")
    both = table[table.target.isin(AWKWARD[:2]) & table.predictor.isin(AWKWARD[:2])]
    weights = sorted(both.groupby("time")["median"].min())
    page.type("#threshold-value", str((weights[1] + weights[2]) / 2))
    page.type("#search", AWKWARD[0])
    assert sorted(map(float, page.texts("#gene td"))) == pytest.approx(weights, abs=0.006)
    assert len(page.texts("#gene td.edge")) == 1


@pytest.mark.parametrize("fdr", [0.1, 0.3])
def test_the_changes_drawn_and_listed_are_those_of_the_table(page, tvnet, course, tmp_path, fdr):
    out, bins = course
    tvnet("network", out, "--fdr", fdr, "--out", tmp_path, env={"PATH": str(tmp_path)})
    changes = pd.read_csv(tmp_path / "changes.csv")
    page.open(out / "network.html", f"?cut={fdr}")
    page.choose("#since", "Changes since the time before")
    for time, rows in changes.groupby("to"):
        assert page.one("#status").text.startswith(f"From {bins[time - 1]} to {bins[time]}:")
        assert [row[:2] for row in page.rows("#changes")] == listed(rows)
        assert sorted(COLOURS[colour] for colour, _ in Picture(page).lines) == sorted(rows.change)
        page.one("#time").send_keys(Keys.RIGHT)
    page.one("#all-times").click()
    assert [row[:2] for row in page.rows("#changes")] == listed(changes)


def test_changes_since_a_time_run_forwards(page, course):
    out, bins = course
    changes = pd.read_csv(out / "changes.csv")
    page.open(out / "network.html")
    page.choose("#since", f"Changes since {bins[2]}")
    assert page.one("#status").text.startswith(f"From {bins[2]} to {bins[3]}:")
    page.one("#time").send_keys(Keys.END)
    assert [row[:2] for row in page.rows("#changes")] == listed(changes.query("to > 2"))
    page.one("#time").send_keys(Keys.HOME)
    assert f"does not follow {bins[2]}" in page.one("#status").text and page.rows("#changes") == []
    page.one("#all-times").click()
    assert [row[:2] for row in page.rows("#changes")] == listed(changes.query("to > 2"))


def test_on_a_tree_changes_are_shown_from_the_parent_or_from_another_branch(page, tree):
    page.open(tree[0] / "network.html")
    assert "module 1" in page.one("#legend").text
    page.one("#since").send_keys(Keys.DOWN)
    assert page.one("#status").text == "From stem to left: 1 gained, 1 lost, 0 changed sign"
    assert {"gained", "lost", *AWKWARD} <= set(Picture(page).texts)
    page.one("#time").send_keys(Keys.END)
    assert page.one("#status").text == "From stem to right: 0 gained, 0 lost, 0 changed sign"
    page.choose("#since", "Changes since left")
    undone = listed(read_table(tree[0] / "changes.csv"), {"on": "lost", "off": "gained"})
    assert [row[:2] for row in page.rows("#changes")] == undone


def test_the_view_outlasts_back_forward_and_a_reload(page, course, fit):
    page.open(fit / "report.html")
    page.open(course[0] / "network.html")
    page.one("#time").send_keys(Keys.END)
    usual = page.one("#status").text
    page.type("#threshold-value", "0.01")
    page.type("#search", "HUB")
    status = page.one("#status").text
    assert status != usual
    for move in [lambda: (page.driver.back(), page.driver.forward())] * 2 + [page.reload]:
        move()
        assert (rate(page), page.one("#status").text, page.texts("#gene h2")) == ("0.01", status, ["HUB"])
    page.open(course[0] / "network.html", "?cut=7&time=never&changes=true&since=never&gene=nobody&all=1")
    assert rate(page) == "0.3" and "No gene named nobody" in page.one("#gene").text


def test_a_phone_saves_the_picture_at_print_size_with_heading_rate_and_legend(page, course):
    with page.sized(*PHONE):
        page.open(course[0] / "network.html", "?changes=true&time=3&cut=0.05")
        picture, png = Picture(page), page.saved("#save", "network.png")
        heading = [page.one("#status").text, "Gene network, at the false discovery rate 0.05."]
        assert picture.texts[:2] == heading and set(page.texts("#legend span span")) <= set(picture.texts)
    _, _, width, height = map(float, picture.root.get("viewBox").split(","))
    assert picture.root.get("width") == "180mm"
    assert struct.unpack(">II", png[16:24]) == pytest.approx((4 * width, 4 * height), rel=0.005)
    page.driver.get((page.folder / "network.svg").as_uri())
    assert page.run("return [...document.querySelectorAll(':root > text')].map(text => text.getBBox())"
                    ".every(box => box.x + box.width <= arguments[0])", width)


def test_a_gene_without_an_edge_is_said_to_have_none_and_the_picture_stays(page, tvnet, course, tmp_path):
    tvnet("network", course[0], "--fdr", 0.001, "--out", tmp_path, env={"PATH": str(tmp_path)})
    joined = [{*table.gene1, *table.gene2} for table in (
        pd.concat(pd.read_csv(folder / name) for name in ("edges.csv", "changes.csv"))
        for folder in (course[0], tmp_path))]
    page.open(course[0] / "network.html")
    page.type("#threshold-value", "0.001")
    places, pixels = page.dots(), page.edge_pixels()
    for name in (min(joined[0] - joined[1]), "IFI44"):
        page.type("#search", name)
        assert page.texts("#gene p")[0] == f"{name} has no edge at this rate."
        assert (page.dots(), page.edge_pixels()) == (places, pixels)
    page.one("#gene button").send_keys(Keys.ENTER)
    assert page.texts("#gene h2") == ["IFI44L"]


def test_the_edges_of_a_found_gene_go_round_other_genes(page, course):
    page.open(course[0] / "network.html", "?cut=0.3&all=true")
    pictures = []
    for i in range(4):
        page.type("#search", f"M{i}")
        pictures.append(Picture(page))
    assert sum(picture.crossings(straightened=True) for picture in pictures) > 0
    assert sum(picture.crossings() for picture in pictures) == 0


def test_the_rate_goes_through_its_whole_range_by_keys_and_takes_what_is_typed(page, course):
    page.open(course[0] / "network.html")
    page.run("const box = arguments[0]; window.rates = []; onkeyup = () => { rates.push(+box.value); }",
             page.one("#threshold-value"))
    for control, key in (("#threshold", Keys.RIGHT), ("#threshold-value", Keys.UP)):
        page.one("#threshold").send_keys(Keys.HOME)
        page.one(control).send_keys(key * 29)
        rates = np.array(page.run("return rates.splice(0)"))
        assert (rates[0], rates[-1]) == (0.001, 0.3) and {0.01, 0.05, 0.1} <= set(rates)
        assert all(1 < ratio < 1.4 for ratio in rates[1:] / rates[:-1])
    page.type("#threshold-value", "0,05")
    status = page.one("#status").text
    assert rate(page) == "0.05"
    for text in ("much", "0", "5"):
        page.type("#threshold-value", text)
        assert "still has the false discovery rate 0.05" in page.one("#threshold-note").text
        assert page.one("#status").text == status

    page.one("#play").click()
    page.type("#search", "nothing")
    page.type("#threshold-value", "0.0", enter=False)
    time = page.one("#time-label").text
    wait_until(lambda: page.one("#time-label").text != time)
    assert rate(page) == "0.0" and "No gene named nothing" in page.one("#gene").text


def test_the_picture_moves_by_keys(page, fit):
    page.open(fit / "network" / "network.html")
    before = page.dots()
    page.one("canvas").send_keys(Keys.LEFT)
    assert np.subtract(page.dots()["A"], before["A"]) == pytest.approx([40, 0])
    page.one("canvas").send_keys("-")
    lengths = [np.hypot(*np.subtract(dots["A"], dots["B"])) for dots in (before, page.dots())]
    assert lengths[1] == pytest.approx(lengths[0] / 1.3)


def test_a_phone_shows_the_whole_legend_and_a_found_gene_with_its_neighbours_named(page, course):
    edges = pd.read_csv(course[0] / "edges.csv").query("time == 1 and (gene1 == 'HUB' or gene2 == 'HUB')")
    with page.sized(*PHONE):
        page.open(course[0] / "network.html")
        page.assert_fits_its_width()
        assert all(page.is_in_view(page.one(part)) for part in ("canvas", "#time", "#threshold", "#save-svg"))
        page.type("#search", "HUB")
        parts = page.driver.find_elements("css selector", "#search, #gene h2, #legend > span")
        assert all(page.is_in_view(part) for part in [*parts, page.one("#gene button")])
        named = page.labels()
    assert len(edges) >= 12 and {*edges.gene1, *edges.gene2} <= set(named)
