#include "analysis/report/fit/fit_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/network/network.hpp"
#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/page.hpp"
#include "analysis/report/html/script_json.hpp"
#include "analysis/report/network/network_data.hpp"

namespace tvnet {
namespace {

constexpr std::size_t max_reported_links = 20'000;

/// The paths with the largest medians. Each has an array for each column of numbers, which is empty if it has
/// none.
nlohmann::json reported_target_json(const ReportedTarget& target, std::size_t times) {
  const Table& table = target.coefficients;
  const auto path_of = [&](const Column& column, int j) {
    return std::span(column.values).subspan(j * times, times);
  };
  std::vector<int> paths = first_numbers(static_cast<int>(row_count(table) / times));
  std::ranges::stable_sort(paths, std::greater{}, [&](int j) {
    const auto [lowest, highest] = std::ranges::minmax(path_of(*find_column(table, "median"), j));
    return std::max(-lowest, highest);
  });
  paths.resize(std::min<std::size_t>(paths.size(), max_reported_paths));
  const auto path_json = [&](int j) {
    nlohmann::json json = {{"half_median", nlohmann::json::array()}};
    for (const Column& column : table) {
      const std::span<const double> path = path_of(column, j);
      if (column.name == "predictor") json[column.name] = (*column.labels)[static_cast<std::size_t>(path[0])];
      const bool known = !std::ranges::all_of(path, [](double value) { return std::isnan(value); });
      if (!column.labels) json[column.name] = json_array(path.first(known ? times : 0), six_digits);
    }
    return json;
  };
  return {{"name", target.name}, {"predictors", target.predictors}, {"paths", json_array(paths, path_json)}};
}

Network reported_network(const FitReport& report) {
  std::vector<std::string> times;
  times.reserve(report.groups.size());
  for (const ReportedGroup& group : report.groups) times.push_back(group.label);
  return build_network(report.medians, report.genes, std::move(times), Symmetrize::min);
}

std::string fit_lead_markup(const FitReport& report) {
  int cells = 0;
  for (const ReportedGroup& group : report.groups) cells += group.cells;
  std::string markup = "<div class=\"counts\">";
  for (const auto& [count, noun] :
       {std::pair<std::ptrdiff_t, const char*>{report.targets_done, "fitted target"},
        {std::ssize(report.genes), "gene"},
        {cells, "cell"},
        {std::ssize(report.groups), "time point"}}) {
    markup += fmt::format("<div><b>{}</b> {}{}</div>", count, noun, count == 1 ? "" : "s");
  }
  markup += "</div>\n<noscript><p class=\"warning\">The figures need JavaScript.</p></noscript>\n";
  if (report.targets_done < report.targets_planned) {
    markup += html_element("p",
                           fmt::format("This fit is partial: {} of {} targets are done. Run the same command "
                                       "again to finish it, or merge its shards.",
                                       report.targets_done, report.targets_planned),
                           "warning");
  }
  for (const std::string& warning : report.warnings) markup += html_element("p", warning, "warning");
  std::vector<std::string> findings = report.findings;
  if (report.called)
    findings.insert(findings.end(), report.called->findings.begin(), report.called->findings.end());
  if (!findings.empty())
    markup += "<div id=\"findings\" class=\"notice\">" + html_list(findings) + "</div>\n";
  if (!report.network_page.empty()) {
    markup += fmt::format(
        "<p><a href=\"{}\">Explore the network</a>. Its tables are <code>edges.csv</code>, "
        "<code>changes.csv</code>, <code>genes.csv</code> and <code>modules.csv</code>.</p>\n",
        escape_html(report.network_page));
  }
  return markup;
}

std::string paths_introduction(const FitReport& report) {
  const bool intervals = std::ranges::any_of(report.targets, [](const ReportedTarget& target) {
    return !std::isnan(find_column(target.coefficients, "q05")->values.front());
  });
  return html_element(
      "p", fmt::format(
               "How strongly each predictor is tied to a target at each time. Lines are {}. Up to seven "
               "paths that pass ±{} are named, and further ones are grey.{}",
               report.has_draws ? "posterior medians, given the other predictors" : "the method's weights",
               default_threshold,
               intervals
                   ? " The band is the 90% interval of the strongest path; point at any other to see its own."
                   : ""));
}

std::string facts_markup(const ReportedFacts& facts) {
  std::string markup = "<dl>\n";
  for (const auto& [name, value] : facts)
    markup += html_element("dt", name) + html_element("dd", value) + '\n';
  return markup + "</dl>\n";
}

std::string fit_data_markup(const FitReport& report) {
  std::vector<std::vector<std::string>> rows;
  rows.reserve(report.groups.size());
  for (const ReportedGroup& group : report.groups) rows.push_back({group.label, std::to_string(group.cells)});
  return "<div class=\"beside\">" + html_table({{"Time", "Cells"}, rows}) + facts_markup(report.settings) +
         "</div>\n" + (report.notes.empty() ? "" : html_list(report.notes));
}

std::string paper_figures_markup(const std::vector<DrawnFigure>& figures) {
  if (figures.empty()) return {};
  return "<p>The folder <code>figures</code> has each as SVG and PDF, with its data.</p>\n" +
         html_figures(figures);
}

}  // namespace

std::string fit_report_html(const FitReport& report) {
  const auto targets =
      std::span(report.targets).first(std::min<std::size_t>(report.targets.size(), max_reported_targets));
  const double floor = report.called ? 0 : reported_network_floor;
  NetworkData network = report.called ? NetworkData{report.called->network.json}
                                      : network_data(reported_network(report), floor, max_reported_links);
  nlohmann::json data = {
      {"threshold", default_threshold},
      {"called", report.called.has_value()},
      {"times", json_array(report.groups, [](const ReportedGroup& group) { return group.label; })},
      {"targets", json_array(targets,
                             [&](const ReportedTarget& target) {
                               return reported_target_json(target, report.groups.size());
                             })},
      {"network", std::move(network.json)}};
  if (report.called) data["inference"] = report.called->data;

  const auto figure = [&](std::string_view asset) {
    return spelled(targets.empty() ? "" : page_asset(asset), report.spelling);
  };
  std::string paths = targets.empty() ? "" : paths_introduction(report) + figure("fit/paths.html");
  if (!targets.empty() && std::ssize(targets) < report.targets_done) {
    paths +=
        html_element("p",
                     fmt::format("This report draws {} of the {} fitted targets. The network below comes "
                                 "from all of them.",
                                 targets.size(), report.targets_done),
                     "notice");
  }
  std::string at_each_time = figure(report.called ? "fit/called.html" : "fit/network.html");
  if (network.floor > floor) {
    at_each_time +=
        html_element("p",
                     fmt::format("The report holds the {} strongest pairs of genes, so its threshold "
                                 "goes no lower than {}.",
                                 network.links, network.floor),
                     "notice");
  }
  if (report.called && !report.called->network.limit_note.empty())
    at_each_time += html_element("p", report.called->network.limit_note, "notice");
  const std::string stability =
      report.stability.empty() ? "" : figure("fit/stability.html") + facts_markup(report.stability);
  std::vector<HtmlSection> sections{{"Coefficient paths", paths},
                                    {"Network at each time", at_each_time},
                                    {"Convergence", report.has_draws ? figure("fit/convergence.html") : ""},
                                    {"Posterior spread", report.has_draws ? figure("fit/spread.html") : ""},
                                    {"Stability", stability},
                                    {"Data and settings", fit_data_markup(report)}};
  if (report.called) {
    std::swap(sections[0], sections[1]);
    sections.insert(sections.begin() + 1, {"Figures for a paper", paper_figures_markup(report.figures)});
    sections.insert(sections.begin(), report.called->sections.begin(), report.called->sections.end());
  }
  return html_page({.title = (report.network_page.empty() ? "Fit of " : "Networks in ") + report.title,
                    .lead_markup = fit_lead_markup(report),
                    .sections = std::move(sections),
                    .style = "fit/style.css",
                    .scripts = {"network/graph.js", "network/layout.js", "network/paint.js",
                                "network/legend.js", "fit/charts.js", "fit/lineages.js", "fit/paths.js",
                                "fit/checks.js", "fit/network.js", "fit/pairs.js", "fit/modules.js"},
                    .data = std::move(data)});
}

}  // namespace tvnet
