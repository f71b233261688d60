#include "experiments/engine/drawing/write_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/report/figures/gnuplot.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/files/process.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr double gnuplot_timeout_seconds = 300;

void write_figure_data(const std::filesystem::path& path, const Figure& figure) {
  CsvWriter table(path, {"panel", "title", "series", "label", "x", "y", "lower", "upper", "value"});
  for (std::size_t p = 0; p < figure.panels.size(); ++p) {
    const Panel& panel = figure.panels[p];
    const auto start_row = [&]() -> CsvWriter& {
      return table.integer(static_cast<std::int64_t>(p) + 1).text(panel.title);
    };
    if (const auto& map = panel.heat_map) {
      for (std::size_t i = 0; i < map->values.size(); ++i) {
        const HeatMap::Note note = map->notes.empty()
                                       ? HeatMap::Note{"", map->colour.label, std::nan(""), std::nan("")}
                                       : map->notes[i];
        start_row().missing().text(note.label);
        table.number(map->x[i % map->x.size()]).number(map->y[i / map->x.size()]);
        table.number(note.lower).number(note.upper).number(map->values[i]).end_row();
      }
    }
    int number = 0;
    for (const Series& series : panel.series) {
      const bool is_decoration = series.style == guide_style && series.label.empty() && series.x.size() == 2;
      if (is_decoration && series.lower.empty()) continue;
      ++number;
      for (std::size_t i = 0; i < series.x.size(); ++i) {
        start_row().integer(number).text(series.label).number(series.x[i]);
        for (const auto* values : {&series.y, &series.lower, &series.upper}) {
          table.number(values->empty() ? std::nan("") : (*values)[i]);
        }
        table.missing().end_row();
      }
    }
  }
  table.commit();
}

/// Some file systems ignore letter case.
std::string unused_figure_name(const std::string& wanted, std::set<std::string>& used) {
  for (int copy = 1;; ++copy) {
    std::string name = copy == 1 ? figure_file_name(wanted)
                                 : fmt::format("{}_{}", figure_file_name(wanted).substr(0, 70), copy);
    if (used.insert(fold_case(name)).second) return name;
  }
}

std::string last_error_line(const std::string& errors) {
  const std::string text = errors.substr(0, errors.find_last_not_of(" \n") + 1);
  return text.empty() ? "" : " (" + text.substr(text.rfind('\n') + 1, 200) + ")";
}

/// Gnuplot does not report a failed write, so its files are checked for their endings. Returns what went
/// wrong, or nothing once both pictures are in the folder.
std::string run_gnuplot(const std::filesystem::path& folder, const std::string& script, DrawnFigure& drawn) {
  const TemporaryFolder scratch;
  write_file(scratch.path() / "script.gp", script);
  const ProcessResult result = run_process({.arguments = {"gnuplot", "--default-settings", "script.gp"},
                                            .folder = scratch.path(),
                                            .timeout_seconds = gnuplot_timeout_seconds});
  if (result.ending == ProcessResult::Ending::not_started) return "gnuplot is not installed";
  if (!result.succeeded()) return "gnuplot " + result.describe() + last_error_line(result.errors);
  const auto picture = [&](const char* suffix) {
    const auto path = scratch.path() / (drawn.name + suffix);
    return std::filesystem::exists(path) ? read_file(path) : std::string();
  };
  const std::string svg = picture(".svg");
  const std::string pdf = picture(".pdf");
  if (svg.rfind("</svg>") == std::string::npos || pdf.rfind("%%EOF") == std::string::npos) {
    return "gnuplot left its files unfinished";
  }
  write_file(folder / (drawn.name + ".svg"), svg);
  write_file(folder / (drawn.name + ".pdf"), pdf);
  drawn.svg = svg;
  return {};
}

}  // namespace

std::vector<DrawnFigure> write_figures(const std::filesystem::path& folder,
                                       const std::vector<Figure>& figures) {
  std::vector<ScriptedFigure> scripts;
  std::set<std::string> names;
  for (const Figure& figure : figures) {
    if (figure.panels.empty()) continue;
    for (Figure& page : split_into_pages(figure)) {
      page.name = unused_figure_name(page.name, names);
      scripts.push_back({{page.name, page.title, page.caption}, gnuplot_script(page)});
      write_figure_data(folder / (page.name + ".csv"), page);
    }
  }
  return draw_scripts(folder, scripts);
}

std::vector<DrawnFigure> draw_scripts(const std::filesystem::path& folder,
                                      const std::vector<ScriptedFigure>& figures) {
  std::vector<DrawnFigure> all;
  std::set<std::string> problems;
  for (const auto& [figure, script] : figures) {
    write_file(folder / (figure.name + ".gp"), script);
    DrawnFigure& drawn = all.emplace_back(figure);
    const std::string problem = run_gnuplot(folder, script, drawn);
    if (problem.empty()) continue;
    // An earlier run's picture would not match the data beside it.
    for (const char* suffix : {".svg", ".pdf"}) std::filesystem::remove(folder / (figure.name + suffix));
    drawn.problem =
        fmt::format("not drawn, because {0}. The data are in {1}.csv, and \"gnuplot {1}.gp\" draws them.",
                    problem, figure.name);
    problems.insert(problem);
  }
  for (const std::string& problem : problems) {
    fmt::print(
        stderr,
        "Figures were not drawn, because {}. Their data are written. To draw them with a working gnuplot "
        "(Debian: gnuplot-nox, conda: gnuplot):\n  cd {} && gnuplot *.gp\n",
        problem, shell_quote(folder.string()));
  }
  return all;
}

}  // namespace tvnet
