#include "analysis/report/fit/inference_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

#include "analysis/report/fit/factor_section.hpp"
#include "analysis/report/fit/module_section.hpp"
#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/script_json.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::size_t most_listed_changes = 3000;
constexpr std::size_t most_genes_with_cells = 1000;
constexpr std::size_t most_named_in_words = 5;

std::string change_verb(ChangeKind kind) {
  constexpr std::array verbs{"switches on", "switches off", "changes sign"};
  return verbs[static_cast<std::size_t>(kind)];
}

std::string change_in_words(const ShownInference& shown, const ChangeCall& change) {
  const std::vector<TimeName>& times = shown.names.times;
  return fmt::format("{} between {} and {}", change_verb(change.kind), times[times[change.time].parent].name,
                     times[change.time].name);
}

std::string edges_in_words(const ShownInference& shown) {
  std::vector<int> counts(shown.times.size());
  for (const EdgeCall& edge : shown.inference->edges) ++counts[edge.time];
  if (counts.size() > 12) {
    return fmt::format("Edges at each time: from {} to {}.", std::ranges::min(counts),
                       std::ranges::max(counts));
  }
  std::vector<std::string> parts(counts.size());
  for (std::size_t t = 0; t < counts.size(); ++t)
    parts[t] = fmt::format("{} at {}", counts[t], shown.names.times[t].name);
  return fmt::format("Edges at each time: {}.", fmt::join(parts, ", "));
}

std::string surest_changes_in_words(const ShownInference& shown) {
  std::vector<std::string> parts;
  for (const PairCourse& pair : shown.courses) {
    if (!pair.change || parts.size() == most_named_in_words) break;
    parts.push_back(fmt::format("{} (probability {:.2f}) most likely {}", shown.name_of(pair),
                                pair.change->probability, change_in_words(shown, *pair.change)));
  }
  return fmt::format("The surest changes: {}.", fmt::join(parts, "; "));
}

/// The genes with a total above 0, highest first.
std::vector<int> genes_by_total(const std::vector<double>& totals) {
  std::vector<int> genes = first_numbers(static_cast<int>(totals.size()));
  std::erase_if(genes, [&](int gene) { return totals[gene] <= 0; });
  std::ranges::stable_sort(genes, std::greater{}, [&](int gene) { return totals[gene]; });
  return genes;
}

std::string rewiring_in_words(const ShownInference& shown) {
  std::vector<int> called(shown.genes.size());
  std::vector<double> expected(shown.genes.size());
  for (const ChangeCall& change : shown.inference->changes) {
    for (const int gene : {change.gene1, change.gene2}) {
      ++called[gene];
      expected[gene] += change.probability;
    }
  }
  std::vector<std::string> parts;
  for (const int gene : genes_by_total(expected)) {
    if (parts.size() < most_named_in_words)
      parts.push_back(fmt::format("{} ({})", shown.genes[gene], count_of(called[gene], "changing pair")));
  }
  return fmt::format("The genes that rewire most: {}.", fmt::join(parts, ", "));
}

/// Two hexadecimal digits for each cell, which stand for its value plus 128.
std::string shown_values(const ShownCells& cells, int gene, std::size_t genes) {
  const std::size_t count = cells.values.size() / genes;
  std::string digits;
  for (const std::int8_t value : std::span(cells.values).subspan(gene * count, count))
    digits += fmt::format("{:02x}", value + 128);
  return digits;
}

nlohmann::json reported_cells(const ShownCells& cells, std::span<const int> genes, std::size_t all_genes) {
  nlohmann::json values = nlohmann::json::object();
  for (const int gene : genes.first(std::min(genes.size(), most_genes_with_cells)))
    values[std::to_string(gene)] = shown_values(cells, gene, all_genes);
  return {{"sizes", cells.sizes}, {"steps", ShownCells::steps}, {"values", std::move(values)}};
}

std::string changes_markup(const ShownInference& shown) {
  HtmlTable table{.header = {"Pair", "Probability", "FDR", "Likeliest change", "From", "To", "In that step"},
                  .id = "changes"};
  const std::vector<TimeName>& times = shown.names.times;
  const Replicates& replicates = shown.inference->replicates;
  const std::vector<const TargetEstimate*> by_node = shown.estimate->rows_by_node();
  if (replicates.show_spread()) table.header.emplace_back("Replicates");
  for (const PairCourse& pair : shown.courses) {
    if (!pair.change || table.rows.size() == most_listed_changes) break;
    const ChangeCall& change = *pair.change;
    table.rows.push_back({shown.name_of(pair), fmt::format("{:.2f}", change.probability),
                          fmt::format("{:.3f}", change.fdr), change_verb(change.kind),
                          times[times[change.time].parent].name, times[change.time].name,
                          fmt::format("{:.2f}", change.step_probability)});
    if (!replicates.show_spread()) continue;
    const std::vector<float> own = weights_by_replicate(by_node, pair.gene1, pair.gene2, replicates);
    const SeenIn count = change_seen_in(own, {own, replicates, times[change.time].parent, change.time});
    table.rows.back().push_back(fmt::format("{} of {}", count.seen, count.replicates));
  }
  std::string markup(page_asset("fit/changes.html"));
  if (const std::size_t all = shown.inference->changes.size(); table.rows.size() < all) {
    markup += html_element(
        "p", fmt::format("The table holds the {} surest of {} changes.", table.rows.size(), all), "notice");
  }
  return markup + html_table(table);
}

/// For replicates.js: the blocks, and each called pair's weight in them.
nlohmann::json reported_replicates(const ShownInference& shown) {
  constexpr std::size_t most_values = 500'000;
  const Replicates& replicates = shown.inference->replicates;
  const std::vector<const TargetEstimate*> by_node = shown.estimate->rows_by_node();
  nlohmann::json pairs = nlohmann::json::object();
  for (const PairCourse& pair : shown.courses) {
    if (pairs.size() * replicates.blocks.size() >= most_values) break;
    pairs[fmt::format("{} {}", pair.gene1, pair.gene2)] =
        rounded_path(weights_by_replicate(by_node, pair.gene1, pair.gene2, replicates));
  }
  const auto block_json = [](const ReplicateBlock& block) {
    return nlohmann::json::array({block.time, block.replicate});
  };
  return {{"names", replicates.names},
          {"blocks", json_array(replicates.blocks, block_json)},
          {"pairs", std::move(pairs)}};
}

}  // namespace

InferenceReport inference_report(const ShownInference& shown, const std::optional<ShownCells>& cells) {
  const Inference& inference = *shown.inference;
  InferenceReport report{.network = called_data(shown, {.max_links = 20'000, .with_intervals = true})};
  report.sections.push_back(module_section(shown));
  report.data["modules"] = module_charts(shown);
  if (inference.replicates.show_spread()) report.data["replicates"] = reported_replicates(shown);
  report.data["factors"] = factor_histograms(inference);
  if (cells) report.data["cells"] = reported_cells(*cells, report.network.genes, shown.genes.size());
  if (!inference.edges.empty()) report.findings.push_back(edges_in_words(shown));
  if (!inference.changes.empty()) {
    report.findings.push_back(surest_changes_in_words(shown));
    report.findings.push_back(rewiring_in_words(shown));
    report.sections.push_back({"Changes", changes_markup(shown), {"changes.csv"}});
  }
  if (!shown.courses.empty()) {
    const std::string& limit = report.network.limit_note;
    report.sections.push_back(
        {"A pair over time",
         (limit.empty() ? "" : html_element("p", limit, "notice")) + std::string(page_asset("fit/pair.html")),
         {"edges.csv"}});
  }
  if (inference.modules && inference.modules->count() > 0) report.findings.push_back(modules_in_words(shown));
  report.sections.push_back(factor_section(shown));
  return report;
}

}  // namespace tvnet
