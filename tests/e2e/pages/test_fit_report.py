"""The report of infer and fit in a browser, against their CSV files."""
import numpy as np
import pandas as pd
import pytest

from browser import PHONE, Keys
from planted import AWKWARD, PLAIN, TIMES, read_table

VERBS = {"on": "switches on", "off": "switches off", "sign": "changes sign"}


def panels(page):
    return [text.removesuffix("not converged") for text in page.texts("#paths h3")]


def correlations(page, part):
    return [float(text.split()[2].rstrip(",")) for text in page.texts(f"{part} small")]


def test_the_report_draws_every_figure_from_the_fit(page, fit):
    page.open(fit / "report.html")
    assert sorted(panels(page)) == sorted(AWKWARD + PLAIN)
    assert set(AWKWARD) <= set(page.texts("#paths .series text"))
    coefficients = read_table(fit / "coefficients.csv")
    assert len(page.texts("#spread circle")) == len(page.texts("#stability circle")) == len(coefficients)
    assert len(page.texts("#convergence figure")) == 4
    share = (coefficients.geweke_p < 0.05).mean()
    assert f"Geweke: {share:.1%} of {len(coefficients)} p-values" in page.one("#convergence-summary").text
    assert [text.rsplit(" ", 2)[0] for text in page.texts("#times h3")] == [f"Time {time}" for time in TIMES]
    assert page.edge_pixels("#times canvas")[0] > 100
    assert "partial" not in page.one("body").text
    page.assert_no_name_became_markup()

    page.type("#target-filter", "=1")
    assert panels(page) == ["=1+1"]


@pytest.mark.parametrize("flags, bands", [(["--prior", "switching"], True), (["--kind", "lasso"], False)])
def test_a_report_without_draws_shows_only_what_it_has(page, tvnet, fit, tmp_path, flags, bands):
    tvnet("fit", fit.parent / "data.csv", "--time", "time", "--order", ",".join(TIMES), *flags,
          "--out", tmp_path, *["--draws", 100, "--burn-in", 20] * bands)
    page.open(tmp_path / "report.html")
    calls = {"Changes", "A pair over time"} if bands else set()
    assert set(page.texts("h2")) == {"Coefficient paths", "Network at each time", "Data and settings", *calls}
    assert page.texts(".median") and bool(page.texts(".band")) == bands
    assert "changes.csv" not in page.linked_files()
    assert len(page.texts("#times canvas")) == len(TIMES)


def test_the_report_shows_a_chosen_pair_on_each_lineage_with_its_cells(page, tree):
    out, data = tree
    page.open(out / "report.html")
    assert "most likely switches on between stem and left" in page.one("#findings").text
    page.driver.find_element("link text", "C – D").click()
    assert "switches off between stem and left" in page.one("#pair-words").text
    assert page.texts("#pair-charts h3") == [f"{name}, towards {leaf}" for leaf in ("left", "right")
                                             for name in ("Probability", "Weight", "Expression")]
    assert len(page.texts("#pair-cells circle")) == len(data)
    groups = data.groupby("group", sort=False)
    expected = [cells.C.corr(cells.D) for _, cells in groups]
    assert correlations(page, "#pair-cells") == pytest.approx(expected, abs=0.05)
    assert all(name in page.one("#modules").text for name in AWKWARD)
    page.assert_no_name_became_markup()


def test_conditions_are_named_by_their_column(page, tvnet, tree, tmp_path):
    tvnet("infer", tree[0].parent / "data.csv", "--time", "group", "--tree", "stem>left", "--no-controls",
          "--out", tmp_path, env={"PATH": str(tmp_path)})
    page.open(tmp_path / "report.html")
    assert [text.rsplit(" ", 2)[0] for text in page.texts("#times h3")] == ["group stem", "group left"]
    assert "Time" not in page.texts("svg text, th") and "figures/network.gp" in page.linked_files()


def test_the_changes_are_those_of_the_table_on_screen_and_in_print(page, course):
    out, bins = course
    page.open(out / "report.html")
    changes = pd.read_csv(out / "changes.csv")
    names = list(changes.gene1 + " – " + changes.gene2)
    assert len(page.rows("#changes")) == 20
    assert page.one("#changes + .row-count").text.startswith(f"20 of {len(changes)} rows.")
    printed = page.printed()
    assert all(name in printed for name in names) and f"All {len(changes)} rows" in printed
    page.one("#changes + .row-count button").click()
    rows = page.rows("#changes")
    assert [(row[0], *row[3:6]) for row in rows] == list(
        zip(names, changes.change.map(VERBS), changes["from"].map(bins), changes.to.map(bins)))
    shown = np.array([[row[1], row[2], row[6]] for row in rows], float)
    errors = abs(shown - changes[["probability", "fdr", "step_probability"]].to_numpy())
    assert (errors <= [0.0051, 0.00051, 0.0051]).all()
    assert f"between {rows[0][4]} and {rows[0][5]}" in page.one("#findings").text
    assert {"changes.csv", "edges.csv", "network.html", "figures/changes.pdf"} <= page.linked_files()


def test_the_changes_can_be_searched_and_sorted(page, course):
    page.open(course[0] / "report.html")
    changes = pd.read_csv(course[0] / "changes.csv")
    page.type("section:has(#changes) [type=search]", "off")
    page.one("#changes th:last-child").click()
    page.reload()
    expected = changes[changes.change == "off"].step_probability.sort_values(ascending=False)
    assert [float(row[6]) for row in page.rows("#changes")] == pytest.approx(list(expected), abs=0.0051)
    assert page.one("#changes + .row-count").text == f"{len(expected)} of {len(changes)} rows have “off”."


def test_a_pasted_or_chosen_pair_opens_and_outlasts_a_reload(page, course):
    page.open(course[0] / "report.html")
    for text in ("on-1 – with-1", "WITH-1, on-1", "on-1\twith-1", "on-1-with-1", "on-1,with-1,0.99,0.01,on"):
        page.type("#pair-filter", text, enter=False)
        assert page.texts("#pair option") == ["on-1 – with-1 (changes)"]
    page.reload()
    assert page.one("#pair-words").text.startswith("on-1 – with-1 is called")
    page.type("#pair-filter", "IFI44, MX1")
    assert page.one("#pair-words").text.startswith("No called pair")
    assert not page.one("#pair-charts").is_displayed()

    link = page.one("#changes tr:nth-child(7) a")
    name = link.text
    link.send_keys(Keys.ENTER)
    page.reload()
    assert page.one("#pair-words").text.startswith(f"{name} is called")


def test_an_edge_against_its_cells_is_explained_and_shown_given_the_other_genes(page, course):
    out, bins = course
    page.open(out / "report.html", "?pairs=UP+DOWN")
    weight = pd.read_csv(out / "edges.csv").set_index(["gene1", "gene2", "time"]).weight["UP", "DOWN", 1]
    assert weight < 0 < correlations(page, "#pair-cells")[0]
    assert page.one("#pair-charts figure:nth-child(2) .median ~ circle").get_attribute("fill") == "#d55e00"
    assert page.one("#cells-reason").text.startswith(f"At {bins[1]} the weight is -")
    given = page.one("#given-words").text.split(": ")[1].split(". ")[0].split(", ")
    cells = pd.read_csv(out.parent / "data.csv")[["UP", "DOWN", *given, "minutes"]][:150]
    precision = np.linalg.inv(cells.corr())
    partial = -precision[0, 1] / np.sqrt(precision[0, 0] * precision[1, 1])
    assert "BOTH" in given and correlations(page, "#given-cells")[0] == pytest.approx(partial, abs=0.05)
    page.type("#pair-filter", "MX1 IFI44L")
    assert not page.one("#cells-reason").is_displayed()


def test_every_target_has_its_paths(page, course):
    page.open(course[0] / "report.html")
    assert page.one("#target-count").text == "12 of 270 targets."
    coefficients = pd.read_csv(course[0] / "coefficients.csv")
    for name in ("MX1", "IFI44", "N9"):
        page.type("#target-filter", name.lower())
        assert panels(page)[0] == name
        drawn = dict(text.split(": ") for text in page.texts("#paths figure:first-child .series title"))
        paths = coefficients[coefficients.target == name].groupby("predictor")["median"]
        assert set(drawn) == set(paths.groups)
        for predictor, path in paths:
            assert [float(x) for x in drawn[predictor].split(", ")] == pytest.approx(list(path), rel=0.006)


def test_a_module_has_all_its_genes(page, course):
    page.open(course[0] / "report.html")
    modules = pd.read_csv(course[0] / "genes.csv").query("module > 0").groupby("module").gene.agg(set)
    shown = {int(number): set(genes.split(", ")) for number, _, genes in page.rows("#modules")}
    assert shown == dict(modules)
    assert len(modules[1]) > 30


def test_targets_that_did_not_converge_are_all_listed_and_marked(page, tvnet, fit, tmp_path):
    tvnet("fit", fit.parent / "data.csv", "--time", "time", "--order", ",".join(TIMES), "--burn-in", 100,
          "--draws", 260, "--out", tmp_path)
    page.open(tmp_path / "report.html")
    table = read_table(tmp_path / "coefficients.csv")
    failed = set(table[(table.rhat > 1.05) | (table.ess < 100)].target)
    assert len(failed) > 5
    marked = {name + "not converged" * (name in failed) for name in AWKWARD + PLAIN}
    assert set(page.texts("#paths h3")) == marked
    page.driver.find_element("partial link text", "not converged").click()
    listed = page.one("#unconverged")
    assert page.is_in_view(listed) and all(name in listed.text for name in failed)


def test_focus_is_never_under_a_header_and_no_name_is_clipped_on_a_phone(page, course):
    page.open(course[0] / "report.html", "?changes.all=true")
    page.run("const link = document.querySelector('#changes tr:nth-child(30) a');"
             "link.focus(); scrollBy(0, link.getBoundingClientRect().top - 100)")
    for _ in range(5):
        page.driver.switch_to.active_element.send_keys(Keys.SHIFT, Keys.TAB)
        assert page.is_in_view(page.driver.switch_to.active_element)
    assert page.is_in_view(page.one("#changes th"))
    with page.sized(*PHONE):
        page.assert_fits_its_width()
        assert page.run("""return [...document.querySelectorAll("figure svg text")].filter(text => {
            const [own, chart] = [text, text.ownerSVGElement].map(part => part.getBoundingClientRect());
            return own.left < chart.left - 2 || own.right > chart.right + 2;
        }).map(text => text.textContent)""") == []


def test_modules_pairs_and_genes_show_each_replicate_and_their_expression(page, tvnet, tmp_path):
    rng = np.random.default_rng(1)
    data = pd.DataFrame(rng.normal(size=(720, 20))).add_prefix("g")
    day, donor = np.divmod(np.arange(720) // 120, 3)
    for genes, rise in [(data.columns[:7], 0), (data.columns[7:12], 3)]:
        data[genes] += (rng.normal(size=720) + rise * day)[:, None]
    data.assign(day=day, donor=np.array(AWKWARD)[donor]).to_csv(tmp_path / "data.csv")
    tvnet("infer", "data.csv", "--time", "day", "--replicate", "donor", "--edges", "marginal",
          "--no-controls", "--out", "out", cwd=tmp_path)
    page.open(tmp_path / "out/report.html", "?pairs=g7+g8")
    assert page.one("#module").get_attribute("value") == "2"
    assert page.rows("#module-changes")[0][-1] == "3 of 3"

    def values(selector):
        return [float(text.rsplit(": ", 1)[1]) for text in page.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(it => it.textContent)", selector)]

    levels = np.reshape(values("#module-charts figure:first-child .replicates title"), (2, 3)).mean(axis=1)
    table = pd.read_csv(tmp_path / "out/modules.csv")
    assert list(levels) == pytest.approx(list(table[table.module == 2].level), abs=0.002)
    own = [cells.g7.corr(cells.g8) for _, cells in data.groupby(3 * day + donor)]
    assert sorted(values("#pair-charts .replicates title")) == pytest.approx(sorted(own), abs=0.03)
    means = data.groupby(day)[["g7", "g8"]].mean()
    assert sorted(values("#pair-charts figure:last-child title")) == pytest.approx(
        sorted(means.to_numpy().ravel()), abs=1e-4)
    assert "does not say that its strength stays the same" in page.one("#pair-words").text
    page.assert_no_name_became_markup()
    page.open(tmp_path / "out/network.html", "?gene=g7")
    assert list(map(float, page.texts("#gene .expression td"))) == pytest.approx(list(means.g7), abs=0.006)
