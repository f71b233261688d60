"""network.html and the reports, in headless Chromium with no network."""
import os
import shutil
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from long_jobs import wait_until
from planted import AWKWARD, PLAIN, TIMES, fit_planted, read_table

webdriver = pytest.importorskip("selenium.webdriver")
pytestmark = pytest.mark.skipif(not shutil.which("chromedriver"), reason="needs chromium and chromium-driver")

Keys = webdriver.Keys
# Counts the pixels of a canvas that have the hue of a positive edge, and of a negative one.
EDGE_PIXELS = """
const canvas = arguments[0];
const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
const counts = [0, 0];
for (let i = 0; i < data.length; i += 4) {
  if (Math.abs(data[i] - data[i + 2]) > 60) ++counts[+(data[i] > data[i + 2])];
}
return counts;"""
DOTS = """networkView.paint();
return Object.fromEntries(networkView.dots.map(dot => [dot.node.name, [dot.x, dot.y]]));"""
# The pages arrange their networks in slices of time, so they are ready when no timer is left.
COUNT_TIMERS = """{
const [set, clear] = [window.setTimeout, window.clearTimeout];
window.timers = new Set();
window.setTimeout = (work, delay, ...rest) => {
  const timer = set(() => { window.timers.delete(timer); work(...rest); }, delay);
  window.timers.add(timer);
  return timer;
};
window.clearTimeout = timer => { window.timers.delete(timer); clear(timer); };
}"""


class Page:
    def __init__(self, driver):
        self.driver = driver
        self.run = driver.execute_script

    def open(self, path):
        self.driver.get(path.as_uri())
        assert self.run("return performance.getEntriesByType('resource').length") == 0
        wait_until(lambda: self.run("return window.timers.size === 0"))

    def one(self, selector):
        return self.driver.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(element => element.textContent)"
        return self.run(script, selector)

    def type(self, selector, text):
        self.one(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)

    def edge_pixels(self):
        self.run("networkView.paint()")
        return self.run(EDGE_PIXELS, self.one("canvas"))

    def assert_no_name_became_markup(self):
        assert not {"x", "mid"} & set(self.texts("b, u"))
        assert not any(self.texts("i"))


@pytest.fixture(scope="module")
def driver():
    options = webdriver.ChromeOptions()
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--window-size=1200,900",
             "--disable-background-networking", "--disable-component-update", "--disable-sync"]
    for flag in flags + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    with webdriver.Chrome(service=service, options=options) as chrome:
        chrome.set_network_conditions(offline=True, latency=0, throughput=0)
        chrome.set_script_timeout(1200)
        chrome.set_page_load_timeout(1200)
        chrome.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": COUNT_TIMERS})
        yield chrome


@pytest.fixture
def page(driver):
    yield Page(driver)
    assert driver.get_log("browser") == []


@pytest.fixture(scope="module")
def fit(tvnet, tmp_path_factory):
    folder = fit_planted(tvnet, tmp_path_factory.mktemp("pages"), "--stability")
    tvnet("network", folder, "--threshold", 0.2)
    return folder


STUDY = """
repetitions = 3
[data]
generator = "rewiring"
nodes = 10
persistent_edges = 3
switching_edges = 3
samples_per_time = [10, 40]
[sampler]
burn_in = 10
draws = 40
[evaluate]
metrics = "all"
[[method]]
name = "<b>x</b>"
kind = "correlation"
[[method]]
name = "full"
lambda = [5, 20]
"""


def test_a_studys_table_sorts_and_shows_every_metric_wide_and_narrow(tvnet, page, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    tvnet("run", tmp_path / "study.toml", "--out", tmp_path / "out", env={"PATH": str(tmp_path)})
    page.open(tmp_path / "out" / "report.html")
    page.assert_no_name_became_markup()
    try:
        for width in (1400, 390):
            screen = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
            page.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
            for part in ["document.documentElement", "document.querySelector('.sheet')"]:
                assert page.run(f"return {part}.scrollWidth <= {part}.clientWidth"), (width, part)
    finally:
        page.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})

    column = page.texts("#section-1 th").index("Coefficient RMSE") + 1
    errors = pd.read_csv(tmp_path / "out" / "summary.csv").coefficient_rmse
    for ascending in (False, True):
        page.one(f"#section-1 th:nth-child({column}) button").click()
        shown = [text.split()[0] for text in page.texts(f"#section-1 td:nth-child({column})")]
        assert shown[4:] == ["NA", "NA"]
        expected = errors.dropna().sort_values(ascending=ascending)
        assert [float(text) for text in shown[:4]] == pytest.approx(list(expected), abs=5e-4)


def test_the_time_slider_changes_the_edges_and_moves_no_gene(page, fit):
    page.open(fit / "network" / "network.html")
    assert page.one("#status").text == "Time early: 5 edges among 6 genes"
    places = page.run(DOTS)
    assert set(places) == {*AWKWARD, "A", "B"}
    positive, negative = page.edge_pixels()
    assert positive > 100 and negative == 0

    page.one("#time").send_keys(Keys.END)
    assert page.one("#status").text == "Time =late: 6 edges among 8 genes"
    assert page.edge_pixels()[1] > 20
    assert page.run(DOTS) == places


def test_the_threshold_gives_the_edges_that_the_program_counts(page, fit):
    page.open(fit / "network" / "network.html")
    sweep = read_table(fit / "network" / "sweep.csv").set_index(["threshold", "time"]).edges
    places = page.run(DOTS)
    page.one("#time").send_keys(Keys.RIGHT)
    page.type("#threshold-value", "0.02")
    assert f": {sweep[0.02, TIMES[1]]} edges" in page.one("#status").text
    page.one("#threshold").send_keys(Keys.HOME)
    assert ": 55 edges" in page.one("#status").text
    assert places.items() <= page.run(DOTS).items()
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
    x, y = page.run(DOTS)["A"]
    pointer = webdriver.ActionChains(page.driver)
    corner = page.one("canvas").location
    pointer.w3c_actions.pointer_action.move_to_location(corner["x"] + x, corner["y"] + y).click()
    pointer.perform()
    assert page.texts("#gene h2, #gene button") == ["A", "B"]


def test_the_report_draws_every_figure_from_the_fit(page, fit):
    page.open(fit / "report.html")
    assert sorted(page.texts("#paths h3")) == sorted(AWKWARD + PLAIN)
    assert set(AWKWARD) <= set(page.texts("#paths .series text"))
    coefficients = read_table(fit / "coefficients.csv")
    assert len(page.texts("#spread circle")) == len(page.texts("#stability circle")) == len(coefficients)
    assert len(page.texts("#convergence figure")) == 4
    share = (coefficients.geweke_p < 0.05).mean()
    assert f"Geweke: {share:.1%} of {len(coefficients)} p-values" in page.one("#convergence-summary").text
    assert [text.rsplit(" ", 2)[0] for text in page.texts("#times h3")] == [f"Time {time}" for time in TIMES]
    assert page.run(EDGE_PIXELS, page.one("#times canvas"))[0] > 100
    assert "partial" not in page.one("body").text
    page.assert_no_name_became_markup()

    page.type("#target-filter", "=1")
    assert page.texts("#paths h3") == ["=1+1"]


def test_both_pages_draw_a_single_time_and_an_empty_network(tvnet, page, tmp_path):
    data = pd.DataFrame(np.random.default_rng(1).normal(size=(30, 3)), columns=list("ABC")).assign(time=1)
    data.rename("c{}".format).to_csv(tmp_path / "data.csv", index_label="cell")
    tvnet("fit", "data.csv", "--time", "time", "--lambda", 1000, "--draws", 100, "--out", "fit", cwd=tmp_path)
    tvnet("network", tmp_path / "fit")
    page.open(tmp_path / "fit" / "report.html")
    assert page.texts("#paths h3") == list("ABC") and "No edge" in page.one("#times").text
    page.open(tmp_path / "fit" / "network" / "network.html")
    assert "0 edges among 0 genes. Lower the threshold" in page.one("#status").text
    page.one("#threshold").send_keys(Keys.HOME)
    assert "3 edges among 3 genes" in page.one("#status").text


def test_both_pages_say_when_a_fit_is_partial(tvnet, page, tmp_path):
    fit = fit_planted(tvnet, tmp_path, "--shard", "1/2")
    tvnet("report", fit)
    tvnet("network", fit)
    for path in [fit / "report.html", fit / "network" / "network.html"]:
        page.open(path)
        assert any("partial" in text and "of 11 targets" in text for text in page.texts(".warning"))


def test_a_page_with_ten_thousand_genes_answers_and_keeps_them_in_place(tvnet, page, tmp_path):
    rng = np.random.default_rng(1)
    values = rng.normal(size=(40, 2_500)).repeat(4, axis=1) + 0.3 * rng.normal(size=(40, 10_000))
    data = pd.DataFrame(values.round(2), index=[f"c{i}" for i in range(40)]).add_prefix("g")
    data.insert(0, "time", np.repeat([1, 2], 20))
    data.to_csv(tmp_path / "data.csv", index_label="cell")
    tvnet("fit", "data.csv", "--time", "time", "--screen", 3, "--lambda", 2, "--burn-in", 10, "--draws", 20,
          "--out", "fit", cwd=tmp_path)
    tvnet("network", tmp_path / "fit")
    page.open(tmp_path / "fit" / "network" / "network.html")
    places = page.run(DOTS)
    assert len(places) == 10_000
    page.one("#time").send_keys(Keys.END)
    edges = (read_table(tmp_path / "fit" / "network" / "edges.csv").time == 2).sum()
    assert f"Time 2: {edges:,} edges" in page.one("#status").text
    assert page.run(DOTS) == places
    page.type("#search", "g9999")
    assert page.texts("#gene h2") == ["g9999"]
    assert set(page.texts("#gene button")) <= {"g9996", "g9997", "g9998"}
    assert page.edge_pixels()[0] > 20


@pytest.mark.parametrize("flags, bands", [(["--prior", "switching"], True), (["--kind", "lasso"], False)])
def test_a_report_without_draws_shows_only_what_it_has(page, tvnet, fit, tmp_path, flags, bands):
    tvnet("fit", fit.parent / "data.csv", "--time", "time", "--order", ",".join(TIMES), *flags,
          "--out", tmp_path, *["--draws", 100, "--burn-in", 20] * bands)
    page.open(tmp_path / "report.html")
    calls = {"Changes", "A pair over time"} if bands else set()
    assert set(page.texts("h2")) == {"Coefficient paths", "Network at each time", "Data and settings", *calls}
    assert page.texts(".median") and bool(page.texts(".band")) == bands
    assert len(page.texts("#times canvas")) == len(TIMES)


def test_the_pages_of_an_inference_draw_its_calls_and_name_its_controls(page, tvnet, fit, tmp_path):
    tvnet("infer", fit.parent / "data.csv", "--time", "time", "--order", ",".join(TIMES), "--fdr", 0.001,
          "--out", tmp_path)
    called = read_table(tmp_path / "edges.csv").time.value_counts()
    page.open(tmp_path / "report.html")
    assert page.texts("#times small") == [f"{called[time]} edges" for time in TIMES]
    page.assert_no_name_became_markup()
    page.open(tmp_path / "network.html")
    assert page.one("#status").text.startswith(f"Time early: {called['early']} edges")
    assert "Control by halves" in page.one("#description").text
    page.assert_no_name_became_markup()


@pytest.fixture(scope="module")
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


def test_the_report_shows_a_chosen_pair_on_each_lineage_with_its_cells(page, tree):
    out, data = tree
    page.open(out / "report.html")
    assert "most likely switches on between stem and left" in page.one("#findings").text
    page.driver.find_element("link text", "C – D").click()
    assert "switches off between stem and left" in page.one("#pair-words").text
    assert page.texts("#pair-charts h3") == [f"{name}, towards {leaf}" for leaf in ("left", "right")
                                             for name in ("Probability", "Weight")]
    assert len(page.texts("#pair-cells circle")) == len(data)
    shown = [float(text.split()[2].rstrip(",")) for text in page.texts("#pair-cells small")]
    groups = data.groupby("group", sort=False)
    assert shown == pytest.approx([cells.C.corr(cells.D) for _, cells in groups], abs=0.05)
    assert all(name in page.one("#modules").text for name in AWKWARD)
    page.assert_no_name_became_markup()


def test_the_rate_slider_gives_the_edges_that_the_program_calls(page, tvnet, tree, tmp_path):
    page.open(tree[0] / "network.html")
    for fdr in (0.001, 0.3):
        tvnet("network", tree[0], "--fdr", fdr, "--out", tmp_path)
        page.type("#threshold-value", str(fdr))
        edges = (read_table(tmp_path / "edges.csv").time == "stem").sum()
        assert f"stem: {edges} edges" in page.one("#status").text


def test_changes_are_shown_from_the_parent_and_saved_as_svg(page, tree):
    page.open(tree[0] / "network.html")
    assert "module 1" in page.one("#legend").text
    page.one("#since").send_keys(Keys.DOWN)
    assert page.one("#status").text == "From stem to left: 1 gained, 1 lost, 0 changed sign"
    svg = ElementTree.fromstring(page.run("return sceneAsSvg(networkView.scene(), 900, 800, '')"))
    assert {"gained", "lost", *AWKWARD} <= {text.text for text in svg.findall(".//{*}text")}
    assert svg.findall("./{*}svg/{*}path[@stroke='#009e73']")
    page.one("#time").send_keys(Keys.END)
    assert page.one("#status").text == "From stem to right: 0 gained, 0 lost, 0 changed sign"


def test_a_weight_under_the_threshold_is_still_listed(page, fit):
    page.open(fit / "network" / "network.html")
    weights = sorted(page.run("return networkView.graph.links.find(l => l.target.name === '=1+1').means"))
    page.type("#threshold-value", str((weights[1] + weights[2]) / 2))
    page.type("#search", AWKWARD[0])
    assert sorted(map(float, page.texts("#gene td"))) == pytest.approx(weights, abs=0.006)
    assert len(page.texts("#gene td.edge")) == 1


def test_a_phone_shows_the_network_with_its_sliders(page, tree):
    screen = {"width": 390, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    page.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    try:
        for name in ("report.html", "network.html"):
            page.open(tree[0] / name)
            assert page.run("return document.documentElement.scrollWidth") <= 390
        for box in (page.one(part).rect for part in ("canvas", "#time", "#threshold", "#save-svg")):
            assert box["y"] + box["height"] <= 700 and box["x"] + box["width"] <= 390
    finally:
        page.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
