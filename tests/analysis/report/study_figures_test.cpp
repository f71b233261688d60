#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <set>

#include "analysis/report/study/study_report.hpp"

namespace tvnet {
namespace {

using Entries = std::vector<StudyReport::Entry>;
using Texts = std::vector<std::string>;

/// Every method in every scenario, with this AUC and a standard error of 0.01.
StudyReport crossed_study(std::vector<StudyReport::Scenario> scenarios,
                          std::vector<StudyReport::Method> methods,
                          const std::function<double(int scenario, int method)>& auc) {
  StudyReport report{.name = "study", .scenarios = std::move(scenarios), .methods = std::move(methods)};
  for (int s = 0; s < std::ssize(report.scenarios); ++s) {
    for (int m = 0; m < std::ssize(report.methods); ++m) {
      const double mean = auc(s, m);
      report.rows.push_back({.scenario = s,
                             .method = m,
                             .repetitions = 100,
                             .metrics = {{"auc", mean, 0.01, {}, {mean - 0.02, mean + 0.02}, 100}},
                             .roc = {{}, {1, 1, 0, 1, 1}}});
    }
  }
  return report;
}

double by_position(int scenario, int method) { return 0.5 + scenario / 20.0 + method / 100.0; }

/// λ is not in order.
std::vector<StudyReport::Method> lambda_by_k(const Entries& others = {}) {
  std::vector<StudyReport::Method> methods;
  for (const double lambda : {50.0, 5.0, 20.0}) {
    for (const double k : {1.0, 5.0, 10.0}) {
      methods.push_back({"full", others});
      methods.back().parameters.insert(methods.back().parameters.end(), {{"lambda", lambda}, {"k", k}});
    }
  }
  return methods;
}

/// Around noise 0.1, 10 nodes and no dropout.
StudyReport one_factor_study() {
  const auto scenario = [](double noise, double nodes, double omega, double zeros = StudyReport::unknown) {
    return StudyReport::Scenario{{{"noise_sd", noise}, {"nodes", nodes}, {"dropout_omega", omega}}, zeros};
  };
  return crossed_study({scenario(0.2, 10, HUGE_VAL), scenario(0.1, 10, HUGE_VAL), scenario(0.1, 20, HUGE_VAL),
                        scenario(0.1, 10, 2, 0.7), scenario(0.1, 10, 8, 0.4)},
                       {{"a"}, {"b"}}, by_position);
}

Figure figure_named(const StudyReport& report, const std::string& name) {
  const std::vector<Figure> figures = study_figures(report);
  const auto found = std::ranges::find(figures, name, &Figure::name);
  REQUIRE(found != figures.end());
  return *found;
}

Texts panel_titles(const Figure& figure) {
  Texts titles;
  std::ranges::transform(figure.panels, std::back_inserter(titles), &Panel::title);
  return titles;
}

TEST_CASE("a heat map has each mean in its cell, and leaves out methods that are not on both axes") {
  std::vector<StudyReport::Method> methods = lambda_by_k();
  methods.insert(methods.end(), {{"plain"}, {"fixed", {{"lambda", 5.0}, {"k", 1.0}}}});
  StudyReport report = crossed_study({{}}, methods, by_position);
  report.rows[8].repetitions = 0;
  const Figure figure = figure_named(report, "auc-heatmap");
  REQUIRE(panel_titles(figure) == Texts{"full"});
  const HeatMap& map = *figure.panels[0].heat_map;
  CHECK(figure.panels[0].x.ticks.back().label == "50");
  CHECK(map.notes[5].label == "lambda=50, k=5");
  CHECK(map.values[5] == by_position(0, 1));
  CHECK(map.values[0] == by_position(0, 3));
  CHECK(std::isnan(map.values[7]));
}

TEST_CASE("chance takes up little of a heat map's scale, and a real effect takes up all") {
  const auto share_of_scale = [](const std::function<double(int, int)>& auc) {
    const HeatMap map =
        *figure_named(crossed_study({{}}, lambda_by_k(), auc), "auc-heatmap").panels[0].heat_map;
    CHECK(*map.colour.max <= 1);
    const auto [low, high] = std::ranges::minmax(map.values);
    return (high - low) / (*map.colour.max - *map.colour.min);
  };
  std::mt19937 engine(1);  // NOLINT(bugprone-random-generator-seed)
  std::normal_distribution noise(0.5, 0.01);
  // Nine normal values span more than six standard deviations with a chance below 0.001.
  CHECK(share_of_scale([&](int, int) { return noise(engine); }) < 1.0 / 3);
  CHECK(share_of_scale([](int, int method) { return 0.99 + method / 1000.0; }) < 0.1);
  CHECK(share_of_scale([](int, int method) { return 0.5 + method / 20.0; }) == doctest::Approx(1));
}

TEST_CASE("one factor at a time gives a panel for each, and names scenarios by their departure") {
  const StudyReport report = one_factor_study();
  const Figure factors = figure_named(report, "auc-by-factor");
  REQUIRE(factors.panels.size() == 3);
  CHECK(factors.panels[1].x.label == "nodes");
  CHECK(factors.panels[1].series[1].y == std::vector{by_position(1, 1), by_position(2, 1)});
  CHECK(figure_named(report, "auc-by-dropout_omega").panels.size() == 1);
  const Figure roc = figure_named(report, "roc");
  CHECK(panel_titles(roc) ==
        Texts{"noise SD = 0.2", "baseline", "nodes = 20", "ω = 2, 70% zeros", "ω = 8, 40% zeros"});
  CHECK(roc.caption.ends_with("noise SD = 0.1, nodes = 10, no dropout."));
}

TEST_CASE("a label names its block's scenarios, with what varies among them") {
  StudyReport report = one_factor_study();
  report.scenarios[2].label = "Large";
  report.scenarios[3].label = report.scenarios[4].label = "Sparse";
  CHECK(panel_titles(figure_named(report, "roc"))[2] == "Large");
  CHECK(panel_titles(figure_named(report, "roc"))[3] == "Sparse, ω = 2, 70% zeros");
  CHECK(panel_titles(figure_named(report, "auc-by-factor")) == Texts{"", "", "Sparse"});
}

TEST_CASE("a measured axis joins the scenarios that move it") {
  const Figure figure =
      result_figure(one_factor_study(), {.kind = "metric", .metric = "auc", .x = "dropout_rate"});
  REQUIRE(figure.panels.size() == 1);
  CHECK(figure.panels[0].series[0].x == std::vector{0.0, 0.4, 0.7});
  CHECK(figure.panels[0].series[0].y == std::vector{by_position(1, 0), by_position(4, 0), by_position(3, 0)});
}

TEST_CASE("27 settings are drawn three at a time, each beside the other method") {
  std::vector<StudyReport::Method> methods;
  for (const std::string prior : {"a", "b", "c"})
    std::ranges::copy(lambda_by_k({{"prior", prior}}), std::back_inserter(methods));
  methods.push_back({"plain"});
  const StudyReport report = crossed_study({{}}, methods, by_position);
  const Figure roc = figure_named(report, "roc");
  REQUIRE(roc.panels.size() == 9);
  CHECK(roc.panels[4].title == "prior = b, k = 5");
  std::set<std::string> notes;
  for (const Panel& panel : roc.panels) {
    CHECK(panel.series.size() == 5);
    CHECK(panel.series.back().label == "plain");
    for (const Series& series : panel.series) notes.insert(series.note);
  }
  CHECK(notes.size() == 28 + 1);
  CHECK(panel_titles(figure_named(report, "auc-by-lambda")) == Texts{"prior = a", "prior = b", "prior = c"});
}

TEST_CASE("a difference names its reference, which may be another block in each scenario") {
  StudyReport report =
      crossed_study({{{{"noise_sd", 0.1}}}, {{{"noise_sd", 0.2}}}},
                    {{"base", {{"rho", 0.0}}}, {"mine"}, {"base", {{"rho", 0.5}}}}, by_position);
  report.rows[2].repetitions = report.rows[3].repetitions = 0;
  report.comparisons = {{0, 0, 1, 100, {"auc", -0.25, 0.01}}, {1, 1, 2, 100, {"auc", 0.5, 0.01}}};
  ResultFigure wanted{.kind = "difference", .metric = "auc", .x = "noise_sd"};
  const Panel panel = result_figure(report, wanted).panels.at(0);
  CHECK(panel.y.label == "AUC minus that of base");
  CHECK(panel.series.back().y == std::vector{0.25, 0.5});
  wanted.rows = {4};
  CHECK(result_figure(report, wanted).panels.at(0).series.back().y == std::vector{0.5});
}

}  // namespace
}  // namespace tvnet
