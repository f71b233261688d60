"""A study's report in a browser, against its CSV files."""
import re

import pandas as pd
import pytest

from browser import PHONE, Keys
from long_jobs import wait_until

ALL_METRICS = """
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


def test_a_table_sorts_and_shows_every_metric_wide_narrow_and_in_print(run, page, tmp_path):
    run(ALL_METRICS)
    page.open(tmp_path / "out" / "report.html")
    page.assert_no_name_became_markup()
    says_it_scrolls = "return getComputedStyle(arguments[0], ':before').content.includes('Scroll sideways')"
    for size, scrolls in [((1400, 900), False), ((800, 900), True), (PHONE, False)]:
        with page.sized(*size):
            wait_until(lambda: page.run(says_it_scrolls, page.one("#summary")) == scrolls)
            page.assert_fits_its_width()
            assert page.run("return summary.scrollWidth > summary.clientWidth") == scrolls
    printed = set(page.printed().split())
    assert {cell.split()[0] for cell in page.texts("td.number")} <= printed
    assert "figures/roc.csv" in page.linked_files()

    column = page.texts("#summary th").index("Coefficient RMSE") + 1
    errors = pd.read_csv(tmp_path / "out" / "summary.csv").coefficient_rmse
    for ascending in (False, True):
        page.one(f"#summary th:nth-child({column}) button").send_keys(Keys.ENTER)
        page.reload()
        shown = [text.split()[0] for text in page.texts(f"#summary td:nth-child({column})")]
        assert shown[4:] == ["NA", "NA"]
        expected = errors.dropna().sort_values(ascending=ascending)
        assert [float(text) for text in shown[:4]] == pytest.approx(list(expected), abs=5e-4)


# "full" has the best setting and the worst, and the chains of "brief" are too short.
GRID = """
repetitions = 3
[data]
generator = "rewiring"
nodes = 8
persistent_edges = 3
switching_edges = 2
time_points = 3
samples_per_time = [10, 20, 30, 40, 50]
[sampler]
burn_in = 50
draws = 400
[[method]]
name = "full"
lambda = [0.01, 10, 5000]
[[method]]
name = "brief"
lambda = 0.1
draws = 10
[[method]]
name = "plain"
kind = "correlation"
"""


@pytest.fixture(scope="module")
def grid(tvnet, tmp_path_factory):
    folder = tmp_path_factory.mktemp("grid")
    (folder / "study.toml").write_text(GRID)
    tvnet("run", folder / "study.toml", "--out", folder / "out")
    return folder / "out"


def label(row):
    return row.method + ("" if row.method == "plain" else f", λ = {row['lambda']:g}")


def numbers(text):
    return [float(number) for number in text.split(" [")[0].split(" ± ")]


def test_chains_that_failed_are_named_at_the_top_and_on_their_rows(page, grid):
    page.open(grid / "report.html")
    chains = pd.read_csv(grid / "convergence.csv")
    failed = chains[(chains.rhat_max > 1.1) | ~(chains.ess_median >= 50)]
    assert 0 < len(failed) < len(chains)
    warning = page.one(".warning")
    assert page.is_in_view(warning)
    assert all(part in warning.text for part in (f"{len(failed)} of the {len(chains)} rows", "1.1", "50"))
    marked = {(int(scenario.split(":")[0]), method) for scenario, method, *_ in page.rows("#summary")
              if "not converged" in method}
    assert marked == {(row.scenario, f"{label(row)} not converged") for _, row in failed.iterrows()}


def test_the_headline_has_the_best_setting_its_runner_up_and_the_lead(page, grid):
    page.open(grid / "report.html")
    scores = pd.read_csv(grid / "repetitions.csv")
    scores["label"] = scores.apply(label, axis=1)
    rows = [[cell.removesuffix(" not converged") for cell in row] for row in page.rows("#leaders")]
    for (_, scenario), (_, best, second, _, lead) in zip(scores.groupby("scenario"), rows, strict=True):
        table = scenario.pivot(index="repetition", columns="label", values="ap")
        others = [name for name in table if name.split(",")[0] != best.split(",")[0]]
        assert table[best].mean() == pytest.approx(table.mean().max())
        assert table[second].mean() == pytest.approx(table[others].mean().max())
        difference = table[best] - table[second]
        assert numbers(lead) == pytest.approx([difference.mean(), difference.sem()], abs=6e-4)
    count, best = re.match(r"In (\d) of 5 scenarios, “(.*?)”", page.texts("#section-1 li")[0]).groups()
    won = [row for row in rows if row[1] == best]
    _, _, second, _, lead = min(won, key=lambda row: numbers(row[4])[0])
    assert len(won) == int(count) and f"leads “{second}” by {lead}" in page.texts("#section-1 li")[0]


def test_figures_and_tables_link_to_their_files(page, grid):
    page.open(grid / "report.html")
    wanted = {str(path.relative_to(grid)) for pattern in ("figures/*.pdf", "figures/*.svg", "figures/*.csv",
                                                          "tables/*") for path in grid.glob(pattern)}
    assert wanted | {"summary.csv", "comparisons.csv", "convergence.csv"} <= page.linked_files()
    page.one("figure img").click()
    assert page.driver.current_url == (grid / "figures" / "roc.svg").as_uri()


def test_a_long_table_counts_its_rows_and_prints_them_all(page, grid):
    page.open(grid / "report.html")
    expected = list(pd.read_csv(grid / "comparisons.csv").query("metric == 'ap'").difference)
    count = page.one("#comparisons + .row-count")
    assert len(page.rows("#comparisons")) == 20 and count.text.startswith("20 of 50 rows.")
    printed = page.printed().split("Paired comparisons")[1].split("All 50 rows")[0]
    last_numbers = re.findall(r"(-?\d\.\d+) ± [\d.]+(?: \[.*\])?$", printed, re.M)
    assert [float(number) for number in last_numbers] == pytest.approx(expected, abs=6e-4)
    count.find_element("tag name", "button").send_keys(Keys.ENTER)
    assert [numbers(row[-1])[0] for row in page.rows("#comparisons")] == pytest.approx(expected, abs=6e-4)


def test_failed_fits_and_a_partial_run_are_told_first(run, page, tmp_path):
    broken = '[[method]]\nname = "broken"\nkind = "command"\ncommand = ["/bin/false"]\n'
    run(ALL_METRICS.replace('metrics = "all"', "") + broken, "--shard", "1/2", status=1)
    page.open(tmp_path / "out" / "report.html")
    failures = len(pd.read_csv(tmp_path / "out" / "failures.csv"))
    first, second = page.texts(".warning")[:2]
    assert "partial" in first and second.startswith(f"{failures} of") and failures == len(page.texts("pre"))
    assert "failures.csv" in page.linked_files()
