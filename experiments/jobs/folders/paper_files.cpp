#include "experiments/jobs/folders/paper_files.hpp"

#include <fmt/format.h>
#include <string>
#include <system_error>

#include "analysis/network/calls.hpp"
#include "analysis/network/pair_courses.hpp"
#include "analysis/report/network/paper_figures.hpp"
#include "experiments/engine/drawing/write_figures.hpp"
#include "experiments/engine/files/csv.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {
namespace {

constexpr int paper_digits = 6;

void write_drawn_pairs(const std::filesystem::path& path, const ShownInference& shown,
                       const PaperFigure& figure) {
  CsvWriter table(
      path, {"gene1", "gene2", "module1", "module2", "time", "weight", "probability", "called", "change"});
  for (const PairCourse& pair : figure.pairs) {
    for (int t = 0; t < shown.groups.count(); ++t) {
      table.text(shown.genes[pair.gene1]).text(shown.genes[pair.gene2]);
      table.integer(shown.module_of(pair.gene1)).integer(shown.module_of(pair.gene2)).text(shown.times[t]);
      table.number(pair.weight[t], paper_digits).number(pair.probability[t], paper_digits);
      table.integer(pair.is_called(t) ? 1 : 0);
      table.text(pair.change && pair.change->time == t ? change_name(pair.change->kind) : "none").end_row();
    }
  }
  table.commit();
}

}  // namespace

void remove_paper_figures(const std::filesystem::path& out) {
  for (const std::string name : {"network", "changes"}) {
    for (const char* suffix : {".svg", ".pdf", ".csv", ".gp"})
      std::filesystem::remove(out / "figures" / (name + suffix));
  }
  std::error_code holds_other_files;
  std::filesystem::remove(out / "figures", holds_other_files);
}

std::vector<DrawnFigure> write_paper_figures(const std::filesystem::path& out, const ShownInference& shown) {
  remove_paper_figures(out);
  std::vector<ScriptedFigure> scripts;
  for (const PaperFigure& figure : {network_figure(shown), changes_figure(shown)}) {
    if (figure.pairs.empty()) continue;
    write_drawn_pairs(out / "figures" / (figure.name + ".csv"), shown, figure);
    scripts.push_back({{figure.name, figure.title, figure.caption}, figure.script});
  }
  return draw_scripts(out / "figures", scripts);
}

void write_cytoscape_table(const std::filesystem::path& path, const ShownInference& shown) {
  std::vector<std::string> columns{"source",      "target", "interaction", "source_module", "target_module",
                                   "probability", "change", "change_from", "change_to"};
  for (const std::string& time : shown.times) columns.push_back("weight_" + time);
  CsvWriter table(path, columns);
  for (const PairCourse& pair : shown.courses) {
    table.text(shown.genes[pair.gene1]).text(shown.genes[pair.gene2]).text(pair.change ? "changing" : "edge");
    table.integer(shown.module_of(pair.gene1)).integer(shown.module_of(pair.gene2));
    // Cytoscape would take a column that starts with whole numbers for one of integers.
    table.text(fmt::format("{:.4f}", peak_of(pair.probability)));
    if (const auto& change = pair.change) {
      table.text(change_name(change->kind));
      table.text(shown.times[shown.groups.parent(change->time)]).text(shown.times[change->time]);
    } else {
      table.text("none").text("").text("");
    }
    for (int t = 0; t < shown.groups.count(); ++t)
      table.text(fmt::format("{:.4f}", pair.is_called(t) ? pair.weight[t] : 0));
    table.end_row();
  }
  table.commit();
}

}  // namespace tvnet
