#include <doctest/doctest.h>

#include <cmath>

#include <algorithm>
#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/page.hpp"
#include "analysis/report/html/script_json.hpp"
#include "analysis/report/study/study_labels.hpp"
#include "analysis/report/study/study_report.hpp"

namespace tvnet {
namespace {

bool has(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

/// Two noise levels; "full" at three lambdas, and "plain". Method m in scenario s has AUC 0.6 + m/10 + s/100.
StudyReport small_study() {
  StudyReport report{.name = "small", .design = {{"seed", 7.0}}, .fits_planned = 80, .fits_ended = 80};
  for (const double noise : {0.1, 0.3})
    report.scenarios.push_back({{{"time_points", 8.0}, {"noise_sd", noise}}});
  for (const double lambda : {50.0, 5.0, 20.0})
    report.methods.push_back({"full", {{"lambda", lambda}, {"k", 20.0}}});
  report.methods.push_back({"plain"});
  for (int s = 0; s < 2; ++s) {
    for (int m = 0; m < 4; ++m) {
      report.rows.push_back({.scenario = s,
                             .method = m,
                             .repetitions = 10,
                             .metrics = {{"auc", 0.6 + m / 10.0 + s / 100.0, 0.01}},
                             .roc = {{}, {0.5, 0.7, 0.1, 0.504, 0.896}, {1, 0.99, 0.1, 0.794, 1}}});
    }
  }
  return report;
}

TEST_CASE("markup in text is escaped, and a figure is embedded in base 64") {
  CHECK(escape_html("<b a=\"1\">&'\x01") == "&lt;b a=&quot;1&quot;&gt;&amp;&#39; ");
  // The test vectors of RFC 4648.
  CHECK(has(html_figure({"", "", "", "foob"}), "base64,Zm9vYg==\""));
  CHECK(has(html_figure({"", "", "", "fooba"}), "base64,Zm9vYmE=\""));
  CHECK(has(html_figure({"", "", "", "foobar"}), "base64,Zm9vYmFy\""));
}

TEST_CASE("a page's data cannot end its script, and reads back as it was") {
  const nlohmann::json names = {"</script><!--", "\"\\\n", "λ"};
  const std::string json = script_json(names);
  CHECK(!has(json, "<"));
  CHECK(nlohmann::json::parse(json) == names);
  CHECK(script_json("a\xff") == "\"a\uFFFD\"");
  CHECK(has(html_page({.title = "", .scripts = {"network/graph.js"}, .data = names}), "pageData = " + json));
}

TEST_CASE("a page's numbers are short, and null where they are not finite") {
  CHECK(script_json({six_digits(1.0 / 3), six_digits(-1.2345678e-20), shortest_decimal(0.05F)}) ==
        "[0.333333,-1.23457e-20,0.05]");
  CHECK(script_json({six_digits(std::nan("")), six_digits(HUGE_VAL)}) == "[null,null]");
}

TEST_CASE("the ROC figure has a panel per scenario, named by what differs, with bands and AUC") {
  StudyReport report = small_study();
  report.scenarios[1].dropout_rate = 0.678;
  const Figure roc = study_figures(report).at(0);
  REQUIRE(roc.panels.size() == 2);
  CHECK(roc.panels[0].title == "noise SD = 0.1");
  CHECK(roc.panels[1].title == "noise SD = 0.3, 68% zeros");
  const Series& curve = roc.panels[1].series.at(2);
  CHECK(curve.label == "full, λ = 5");
  CHECK(curve.note == "AUC 0.710");
  CHECK(curve.lower[1] == doctest::Approx(0.7 - 0.196).epsilon(1e-4));
  CHECK(curve.upper[2] == 1);
}

TEST_CASE("beside a grid of lambda, a method with one lambda says which") {
  StudyReport report = small_study();
  report.methods[3].parameters = {{"lambda", 0.01}, {"k", 20.0}};
  const std::vector<Figure> figures = study_figures(report);
  CHECK(figures.at(0).panels[0].series.back().label == "plain, λ = 0.01");
  CHECK(figures.at(1).panels[0].series.back().label == "plain, λ = 0.01");
}

TEST_CASE("a method keeps its colour where another's row is missing") {
  StudyReport report = small_study();
  report.rows[4].repetitions = 0;
  const Figure roc = study_figures(report).at(0);
  CHECK(roc.panels[1].series.size() + 1 == roc.panels[0].series.size());
  CHECK(roc.panels[1].series.back().style == roc.panels[0].series.back().style);
}

TEST_CASE(
    "a method has one colour in every figure, and its settings are shaded and dashed in the order of their "
    "values") {
  const std::vector<Figure> figures = study_figures(small_study());
  const std::vector<Series>& curves = figures.at(0).panels[0].series;
  CHECK(std::vector{curves[1].shade, curves[2].shade, curves[3].shade} == std::vector{1.0, -1.0, 0.0});
  CHECK(std::vector{curves[1].variant, curves[2].variant, curves[3].variant} == std::vector{2, 0, 1});
  for (const Figure& figure : figures) {
    for (const Series& series : figure.panels[0].series) {
      if (!series.label.empty()) CHECK(series.style == (series.label == "plain" ? 1 : 0));
    }
  }
}

TEST_CASE("the findings name the best method and its paired lead over the best other") {
  StudyReport report = small_study();
  for (auto& row : report.rows) row.metrics[0].name = "ap";
  report.comparisons = {{0, 2, 3, 10, {"ap", -0.1, 0.02, {}, {-0.15, -0.05}}},
                        {1, 2, 3, 10, {"ap", -0.1, 0.06, {}, {-0.25, 0.05}}}};
  const std::string page = study_page(report, {});
  CHECK(has(page,
            "“plain” has the highest average precision, 0.900 ± 0.010. It leads “full, λ = 20” by 0.100 ± "
            "0.020.<"));
  CHECK(has(page, "0.100 ± 0.060, which may be chance."));
}

TEST_CASE("better is a higher area, a lower error, and nearer to the ideal coverage or bias") {
  CHECK(merit({"auc", 0.9}) > merit({"auc", 0.8}));
  CHECK(merit({"coefficient_rmse", 0.1}) > merit({"coefficient_rmse", 0.2}));
  CHECK(merit({"coverage", 0.88}) > std::max(merit({"coverage", 0.8}), merit({"coverage", 0.95})));
  CHECK(merit({"bias", -0.1}) > std::max(merit({"bias", -0.2}), merit({"bias", 0.2})));
}

TEST_CASE("the rows that none beats are bold, unless all tie") {
  StudyReport report = small_study();
  report.rows[0].metrics[0].beaten_by = report.rows[3].metrics[0].beaten_by = 2;
  const Sheet sheet = study_sheets(report).at(0);
  std::string marks;
  for (const Sheet::Row& row : sheet.rows) marks += row.cells.back().best ? 'x' : '.';
  CHECK(marks == ".xx.....");
}

TEST_CASE("a metric is drawn against a grid of three values, in order, with other methods as levels") {
  const std::vector<Figure> figures = study_figures(small_study());
  REQUIRE(figures.size() == 2);
  CHECK(figures[1].name == "auc-by-lambda");
  const Panel& panel = figures[1].panels.at(0);
  CHECK(panel.x.log);
  CHECK(panel.series.at(0).x == std::vector{5.0, 20.0, 50.0});
  CHECK(panel.series.at(0).y[2] == 0.6);
  CHECK(panel.series.at(1).label == "plain");
  CHECK(panel.series.at(1).y[0] == panel.series.at(1).y[1]);
}

TEST_CASE("an infinite grid value gets a place of its own") {
  StudyReport report = small_study();
  report.scenarios = {
      {{{"dropout_omega", HUGE_VAL}}}, {{{"dropout_omega", 2.0}}}, {{{"dropout_omega", 8.0}}}};
  const Panel panel = study_figures(report).back().panels.at(0);
  CHECK(panel.x.ticks.back().label == "inf");
  CHECK(panel.series.at(0).x == std::vector{1.0, 3.0});
  CHECK(panel.series.at(0).y[1] == 0.6);
}

TEST_CASE("many method settings are spread over panels") {
  StudyReport report = small_study();
  for (int m = 4; m < 30; ++m) {
    report.methods.push_back({"method " + std::to_string(m)});
    report.rows.push_back(report.rows[0]);
    report.rows.back().method = m;
  }
  const Figure roc = study_figures(report).at(0);
  std::size_t curves = 0;
  for (const Panel& panel : roc.panels) {
    CHECK(panel.series.size() <= 8);
    curves += panel.series.size() - 1;
  }
  CHECK(curves == report.rows.size());
}

TEST_CASE("the page gives the design, and estimates with their errors") {
  StudyReport report = small_study();
  report.comparisons = {{1, 0, 3, 10, {"auc", -0.3, 0.0004}}};
  report.rows[0].convergence = {{"median ESS", 640.4}};
  const std::string page = study_page(report, {});
  for (const char* part : {"seed = 7", "noise_sd = 0.1, 0.3", "lambda = 50, 5, 20; k = 20", "0.910 ± 0.010",
                           "-0.3000 ± 0.0004", ">640<", "No fit failed."}) {
    CHECK_MESSAGE(has(page, part), part);
  }
  CHECK_FALSE(has(page, "class=\"warning\""));
}

TEST_CASE("the page warns of a partial run, failures, broken claims and missing figures") {
  StudyReport report = small_study();
  report.fits_ended = 41;
  report.rows[1].failed = 1;
  report.rows[1].convergence = {{"R-hat", 1.5}};
  report.rows[1].convergence_warning = "high R-hat";
  report.failures = {{0, 1, 3, "it broke", "tvnet replay"}};
  report.expectations = {
      {.claim = "a", .held = false}, {.claim = "b", .held = false, .known_not_to_hold = true}, {"c"}};
  const std::string page =
      study_page(report, {{.name = "roc", .title = "ROC", .caption = "", .problem = "no gnuplot"}});
  for (const char* part : {"partial: 41 of 80", "1 of 41 fits failed", "Scenario 1, repetition 3",
                           "tvnet replay", "1 of 3 expectations did not hold", "as is known", "Not judged",
                           "ROC: no gnuplot", "may not have converged"}) {
    CHECK_MESSAGE(has(page, part), part);
  }
}

TEST_CASE("no text of a user's becomes markup") {
  const std::string text = "<iframe>";
  StudyReport report = small_study();
  report.name = report.description = report.methods[3].name = text;
  report.scenarios[0].parameters.push_back({text, text});
  report.rows[0].failed = 1;
  report.rows[0].metrics[0].name = text;
  report.rows[0].convergence = {{text, text}};
  report.failures = {{0, 3, 1, text, text}};
  report.expectations = {{text, text, text}};
  report.notices = {text};
  const std::string page = study_page(report, {{text, text, text, text}, {text, text, text, "", text}});
  CHECK_FALSE(has(page, text));
  CHECK(has(page, "&lt;iframe&gt;"));
}

}  // namespace
}  // namespace tvnet
