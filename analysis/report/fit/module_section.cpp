#include "analysis/report/fit/module_section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/script_json.hpp"

namespace tvnet {
namespace {

/// Results that were stored without them have only the genes, those with most edges first.
std::vector<ModuleCourse> module_courses(const ShownInference& shown) {
  const Inference& inference = *shown.inference;
  std::vector<ModuleCourse> courses(inference.modules ? inference.modules->count() : 0);
  if (inference.expression) {
    std::ranges::transform(inference.expression->modules, courses.begin(), [](const ModuleCourse& course) {
      return ModuleCourse{course.genes, course.levels, course.coherences};
    });
    return courses;
  }
  std::vector<double> degrees(shown.genes.size());
  for (const GeneSummary& row : inference.genes) degrees[row.gene] += row.degree;
  std::vector<int> genes = first_numbers(static_cast<int>(degrees.size()));
  std::ranges::stable_sort(genes, std::greater{}, [&](int gene) { return degrees[gene]; });
  for (const int gene : genes) {
    if (shown.module_of(gene) > 0) courses[shown.module_of(gene) - 1].genes.push_back(gene);
  }
  return courses;
}

std::string module_changes_markup(const ShownInference& shown, const std::vector<ModuleCourse>& courses) {
  const Inference& inference = *shown.inference;
  if (inference.module_changes.empty()) return {};
  const bool replicated = inference.replicates.show_spread();
  HtmlTable table{.header = {"Module", "What", "From", "To", "Difference", "FDR"}, .id = "module-changes"};
  if (replicated) table.header.emplace_back("Replicates");
  for (const ModuleChange& change : inference.module_changes) {
    table.rows.push_back(
        {fmt::format("{}: {}", change.number, leading_genes(courses[change.number - 1], shown.genes)),
         std::string(aspect_name(change.aspect)), shown.names.times[change.from].name,
         shown.names.times[change.to].name, fmt::format("{:.2f} ± {:.2f}", change.difference, change.reach),
         fmt::format("{:.2g}", change.fdr)});
    if (replicated)
      table.rows.back().push_back(fmt::format("{} of {}", change.seen.seen, change.seen.replicates));
  }
  return html_element("h3", "Called changes") +
         html_element("p",
                      "Each difference has its 95% interval. A level must move by more than 0.1 to be "
                      "called, and a coherence by more than 0.05.",
                      "note") +
         html_table(table);
}

nlohmann::json course_json(const std::vector<BlockValue>& blocks, const Inference& inference) {
  std::vector<float> means;
  std::vector<float> errors;
  for (int t = 0; t < inference.groups.count(); ++t) {
    const BlockValue mean = mean_at(blocks, inference.replicates, t);
    means.push_back(mean.value);
    errors.push_back(std::sqrt(mean.variance));
  }
  std::vector<float> own;
  own.reserve(blocks.size());
  for (const BlockValue& block : blocks) own.push_back(block.value);
  return {{"means", rounded_path(means)}, {"errors", rounded_path(errors)}, {"blocks", rounded_path(own)}};
}

}  // namespace

HtmlSection module_section(const ShownInference& shown) {
  const std::vector<ModuleCourse> courses = module_courses(shown);
  if (courses.empty()) return {};
  HtmlTable table{.header = {"Module", "Size", "Genes"}, .id = "modules"};
  for (const ModuleCourse& course : courses) {
    std::vector<std::string_view> names;
    names.reserve(course.genes.size());
    for (const int gene : course.genes) names.emplace_back(shown.genes[gene]);
    table.rows.push_back({std::to_string(table.rows.size() + 1), std::to_string(names.size()),
                          fmt::format("{}", fmt::join(names, ", "))});
  }
  return {"Modules",
          std::string(page_asset("fit/modules.html")) + module_changes_markup(shown, courses) +
              html_element("h3", "Their genes") + html_table(table),
          {"module_changes.csv", "modules.csv", "cell_scores.csv", "genes.csv"}};
}

nlohmann::json module_charts(const ShownInference& shown) {
  const Inference& inference = *shown.inference;
  nlohmann::json charts = nlohmann::json::array();
  for (const ModuleCourse& course : module_courses(shown)) {
    nlohmann::json chart{{"name", leading_genes(course, shown.genes)}};
    if (inference.expression) {
      chart.update({{"level", course_json(course.levels, inference)},
                    {"coherence", course_json(course.coherences, inference)}});
    } else {
      chart["coherence"] = {{"means", rounded_path(inference.modules->correlations[charts.size()])}};
    }
    charts.push_back(std::move(chart));
  }
  return {{"all", std::move(charts)},
          {"first", inference.module_changes.empty() ? 1 : inference.module_changes.front().number}};
}

std::string modules_in_words(const ShownInference& shown) {
  constexpr std::size_t most_told = 5;
  std::vector<std::string> parts;
  for (const ModuleCourse& course : module_courses(shown)) {
    if (parts.size() == most_told) break;
    parts.push_back(fmt::format("module {} has {} genes, led by {}", parts.size() + 1, course.genes.size(),
                                leading_genes(course, shown.genes)));
  }
  return fmt::format("The largest modules: {}.", fmt::join(parts, "; "));
}

}  // namespace tvnet
