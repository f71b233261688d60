#include "analysis/report/fit/fit_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "analysis/network/network.hpp"
#include "analysis/report/fit/reported_targets.hpp"
#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/page.hpp"
#include "analysis/report/network/network_data.hpp"

namespace tvnet {
namespace {

constexpr std::size_t max_reported_links = 20'000;

NetworkData reported_network(const FitReport& report) {
  if (report.called) return {report.called->network.json};
  std::vector<std::string> times;
  times.reserve(report.times.times.size());
  for (const TimeName& time : report.times.times) times.push_back(time.label);
  return network_data(build_network(report.medians, report.genes, std::move(times), Symmetrize::min),
                      reported_network_floor, max_reported_links);
}

std::string fit_lead_markup(const FitReport& report) {
  int cells = 0;
  for (const TimeName& time : report.times.times) cells += time.cells;
  std::string markup = "<div class=\"counts\">";
  for (const auto& [count, noun] :
       {std::pair<std::ptrdiff_t, const char*>{report.targets_done, "fitted target"},
        {std::ssize(report.genes), "gene"},
        {cells, "cell"},
        {std::ssize(report.times.times), "group"}}) {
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
  if (!report.unconverged.empty())
    markup += "<p><a href=\"#unconverged\">All targets that have not converged</a></p>\n";
  std::vector<std::string> findings = report.findings;
  if (report.called)
    findings.insert(findings.end(), report.called->findings.begin(), report.called->findings.end());
  if (!findings.empty())
    markup += "<div id=\"findings\" class=\"notice\">" + html_list(findings) + "</div>\n";
  if (!report.network_page.empty())
    markup +=
        fmt::format("<p><a href=\"{}\">Explore the network</a></p>\n", escape_html(report.network_page));
  return markup;
}

/// `targets` are those that are drawn, at least one.
std::string paths_markup(const FitReport& report, const nlohmann::json& targets) {
  std::string markup = html_element(
      "p", fmt::format(
               "How strongly each predictor is tied to a target at each time. Lines are {}. Up to seven "
               "paths that pass ±{} are named, and further ones are grey, up to {} in all.{}",
               report.has_draws ? "posterior medians, given the other predictors" : "the method's weights",
               default_threshold, max_reported_paths,
               targets[0]["paths"][0].contains("q05")
                   ? " The band is the 90% interval of the strongest path; point at any other to see its own."
                   : ""));
  if (std::ssize(targets) < report.targets_done) {
    markup += html_element("p",
                           fmt::format("This report holds the paths of {} of the {} fitted targets. Its "
                                       "network comes from all of them.",
                                       targets.size(), report.targets_done),
                           "notice");
  }
  return markup + std::string(page_asset("fit/paths.html"));
}

std::string network_limit_markup(const FitReport& report, const NetworkData& network) {
  std::string note = report.called ? report.called->network.limit_note : "";
  if (network.floor > reported_network_floor) {
    note = fmt::format(
        "The report holds the {} strongest pairs of genes, so its threshold goes no lower than {}.",
        network.links, network.floor);
  }
  return note.empty() ? "" : html_element("p", note, "notice");
}

std::string unconverged_markup(const FitReport& report) {
  if (report.unconverged.empty()) return {};
  constexpr std::size_t most_unfolded = 100;
  return fmt::format(
      "<details id=\"unconverged\" class=\"warning\"{}><summary>Not converged: {} of {} "
      "targets</summary>{}</details>\n",
      report.unconverged.size() <= most_unfolded ? " open" : "", report.unconverged.size(),
      report.targets_done, html_element("p", fmt::format("{}", fmt::join(report.unconverged, ", "))));
}

std::string failed_targets_markup(const FitReport& report) {
  HtmlTable table{.header = {"Target", "Reason"}, .id = "failures"};
  for (const auto& [target, reason] : report.failures)
    table.rows.push_back({target, spelled(reason, report.spelling)});
  return table.rows.empty() ? "" : html_table(table);
}

std::string facts_markup(const ReportedFacts& facts) {
  std::string markup = "<dl>\n";
  for (const auto& [name, value] : facts)
    markup += html_element("dt", name) + html_element("dd", value) + '\n';
  return markup + "</dl>\n";
}

std::string fit_data_markup(const FitReport& report) {
  HtmlTable groups{.header = {report.times.column, "Cells"}, .id = "groups"};
  for (const TimeName& time : report.times.times)
    groups.rows.push_back({time.name, std::to_string(time.cells)});
  return "<div class=\"beside\">" + html_table(groups) + facts_markup(report.settings) + "</div>\n" +
         (report.notes.empty() ? "" : html_list(report.notes));
}

}  // namespace

std::string fit_report_html(const FitReport& report) {
  nlohmann::json targets = reported_targets(report);
  NetworkData network = reported_network(report);
  const auto figure = [&](std::string_view asset) {
    return spelled(targets.empty() ? "" : page_asset(asset), report.spelling);
  };
  const HtmlSection paths{"Coefficient paths",
                          targets.empty() ? "" : paths_markup(report, targets),
                          {"coefficients.csv", "parameters.csv"}};
  HtmlSection at_each_time{
      "Network at each time",
      figure(report.called ? "fit/called.html" : "fit/network.html") + network_limit_markup(report, network)};
  std::vector<HtmlSection> sections{paths, at_each_time};
  if (report.called) {
    at_each_time.files = {"edges.csv", "network.graphml", "cytoscape.csv"};
    sections = report.called->sections;
    sections.insert(sections.end(),
                    {at_each_time, {"Figures for a paper", html_figures(report.figures)}, paths});
  }
  sections.insert(
      sections.end(),
      {{"Convergence", report.has_draws ? unconverged_markup(report) + figure("fit/convergence.html") : ""},
       {"Posterior spread", report.has_draws ? figure("fit/spread.html") : ""},
       {"Stability",
        report.stability.empty() ? "" : figure("fit/stability.html") + facts_markup(report.stability),
        {"stability.csv"}},
       {"Failed targets", failed_targets_markup(report)},
       {"Data and settings", fit_data_markup(report), {"manifest.json"}}});

  nlohmann::json data = times_json(report.times);
  data.update({{"threshold", default_threshold},
               {"direct", report.has_direct_edges},
               {"unconverged", report.unconverged}});
  data["targets"] = std::move(targets);
  data["network"] = std::move(network.json);
  if (report.called) data["inference"] = report.called->data;
  return html_page(
      {.title = (report.network_page.empty() ? "Fit of " : "Networks in ") + report.title,
       .lead_markup = fit_lead_markup(report),
       .sections = std::move(sections),
       .has_file = report.has_file,
       .style = "fit/style.css",
       .scripts = {"network/graph.js", "network/steps.js", "network/layout.js", "network/routes.js",
                   "network/labels.js", "network/paint.js", "network/legend.js", "fit/charts.js",
                   "fit/lineages.js", "fit/replicates.js", "fit/paths.js", "fit/checks.js", "fit/network.js",
                   "fit/cells.js", "fit/pairs.js", "fit/modules.js", "fit/factors.js"},
       .data = std::move(data)});
}

}  // namespace tvnet
