"""The report and the network page of results that are empty, partial or very large."""
import numpy as np
import pandas as pd

from browser import Keys
from planted import TIMES, fit_planted, read_table


def test_both_pages_draw_a_single_time_and_an_empty_network(tvnet, page, tmp_path):
    data = pd.DataFrame(np.random.default_rng(1).normal(size=(30, 3)), columns=list("ABC")).assign(time=1)
    data.rename("c{}".format).to_csv(tmp_path / "data.csv", index_label="cell")
    tvnet("fit", "data.csv", "--time", "time", "--lambda", 1000, "--draws", 100, "--out", "fit", cwd=tmp_path)
    tvnet("network", tmp_path / "fit")
    page.open(tmp_path / "fit" / "report.html")
    assert [text[0] for text in page.texts("#paths h3")] == list("ABC")
    assert "No edge" in page.one("#times").text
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
        page.linked_files()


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
    places = page.dots()
    assert len(places) == 10_000
    page.one("#time").send_keys(Keys.END)
    edges = (read_table(tmp_path / "fit" / "network" / "edges.csv").time == 2).sum()
    assert f"Time 2: {edges:,} edges" in page.one("#status").text
    assert page.dots() == places
    page.type("#search", "g9999")
    assert page.texts("#gene h2") == ["g9999"]
    assert set(page.texts("#gene button")) <= {"g9996", "g9997", "g9998"}
    assert page.edge_pixels()[0] > 20

    page.open(tmp_path / "fit" / "report.html", "?target=g9999")
    assert "the paths of 2500 of the 10000 fitted targets" in page.one("#section-1 .notice").text
    assert page.one("#target-note").text.startswith("g9999 was fitted, and has not converged.")
