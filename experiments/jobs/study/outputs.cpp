#include "experiments/jobs/study/outputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "experiments/engine/drawing/write_figures.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/study/aggregate.hpp"
#include "experiments/jobs/study/between_scenarios.hpp"
#include "experiments/jobs/study/config/table_block.hpp"
#include "experiments/jobs/study/console.hpp"
#include "experiments/jobs/study/data_preview.hpp"
#include "experiments/jobs/study/documents.hpp"
#include "experiments/jobs/study/methods_text.hpp"
#include "experiments/jobs/study/readings.hpp"
#include "experiments/jobs/study/report_data.hpp"
#include "experiments/jobs/study/tables.hpp"
#include "experiments/jobs/study/target_error.hpp"

namespace tvnet {
namespace {

/// Also removes those that an earlier run wrote and this one has not.
void write_sheets(const std::filesystem::path& folder, const std::vector<Sheet>& sheets) {
  for (const std::string_view name : own_table_names) {
    if (std::ranges::count(sheets, name, &Sheet::name) > 0) continue;
    for (const char* suffix : {".tex", ".md"}) std::filesystem::remove(folder / (std::string(name) + suffix));
  }
  for (const Sheet& sheet : sheets) {
    write_file(folder / (sheet.name + ".tex"), latex_table(sheet));
    write_file(folder / (sheet.name + ".md"), markdown_table(sheet));
  }
}

/// Returns the names of the figures.
std::vector<std::string> write_study_report(const Store& store, const Design& design,
                                            const StudySummary& summary,
                                            const std::vector<ClaimVerdict>& verdicts) {
  StudyReport report = make_study_report(design, summary, verdicts);
  const Shard& shard = store.job().shard;
  if (!shard.whole()) {
    report.notices.push_back(
        fmt::format("This is shard {}. Join the shards with tvnet merge.", shard.text()));
  }
  std::vector<Figure> own = study_figures(report);
  std::vector<Figure> figures;
  for (Figure& figure : requested_figures(design, summary, report)) {
    if (figure.panels.empty()) {
      report.notices.push_back(
          fmt::format("The figure {} is not drawn, as no row has a value for it.", figure.name));
      fmt::print(stderr, "{}\n", report.notices.back());
    }
    std::erase_if(
        own, [&](const Figure& other) { return other.name == figure.name && other.title == figure.title; });
    figures.push_back(std::move(figure));
  }
  figures.insert(figures.begin(), own.begin(), own.end());
  std::ranges::move(stored_preview_figures(store, design), std::back_inserter(figures));
  std::vector<Sheet> sheets = study_sheets(report);
  if (Sheet sheet = readings_sheet(verdicts); !sheet.rows.empty()) sheets.push_back(std::move(sheet));
  write_sheets(store.folder() / "tables", sheets);
  const std::vector<DrawnFigure> drawn = write_figures(store.folder() / "figures", figures);
  const auto has_file = [&](const std::string& path) {
    return std::filesystem::exists(store.folder() / path);
  };
  write_file(store.folder() / "report.html", study_page(report, drawn, has_file));
  std::vector<std::string> names;
  std::ranges::transform(drawn, std::back_inserter(names), &DrawnFigure::name);
  return names;
}

}  // namespace

StudyOutcome write_study_outputs(const std::filesystem::path& folder) {
  const Store store = Store::open(folder, Store::Access::exclusive);
  const Design design = with_needed_repetitions(store, stored_design(store));
  StudySummary summary;
  std::vector<ClaimVerdict> verdicts;
  std::string text =
      design.title.empty() ? design.name + "\n" : fmt::format("{}: {}\n", design.name, design.title);
  if (design.rows.empty()) {
    remove_study_tables(folder);
  } else {
    summary = aggregate_results(store, design, stored_file_name(store));
    summary.between_scenarios = differences_between_scenarios(store, design);
    verdicts = judge_expectations(design, summary);
    write_summary_tables(folder, design, summary, verdicts);
    text += "\n" + results_text(design, summary) + (verdicts.empty() ? "" : "\n") + verdicts_text(verdicts);
  }
  write_between_scenarios(folder / "between_scenarios.csv", design, summary);
  write_readings(folder / "readings.csv", verdicts);
  const std::vector<std::string> figures = write_study_report(store, design, summary, verdicts);
  write_methods_text(store, design, summary);
  write_study_manifest(store, design, summary, figures);
  text += fmt::format("\nFigures: {}\nReport:  {}\n", (folder / "figures").string(),
                      (folder / "report.html").string());
  return {text, summary.failed, summary.partial()};
}

}  // namespace tvnet
