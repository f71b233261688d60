#include "analysis/report/fit/inference_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/script_json.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::size_t most_reported_pairs = 400;
constexpr std::size_t most_reported_changes = 300;
constexpr std::size_t most_named_in_words = 5;

std::string change_in_words(const ShownInference& shown, const ChangeCall& change) {
  constexpr std::array<std::string_view, 3> verbs{"switches on", "switches off", "changes sign"};
  return fmt::format("{} between {} and {}", verbs[static_cast<std::size_t>(change.kind)],
                     shown.times[shown.groups.parent(change.time)], shown.times[change.time]);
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
    parts[t] = fmt::format("{} at {}", counts[t], shown.times[t]);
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

/// Each module's genes, those with most edges first.
std::vector<std::vector<std::string>> module_members(const ShownInference& shown) {
  const auto& modules = shown.inference->modules;
  std::vector<std::vector<std::string>> members(modules ? modules->count() : 0);
  std::vector<double> degrees(shown.genes.size(), 1);
  for (const GeneSummary& row : shown.inference->genes) degrees[row.gene] += row.degree;
  for (const int gene : genes_by_total(degrees)) {
    if (shown.module_of(gene) > 0) members[shown.module_of(gene) - 1].push_back(shown.genes[gene]);
  }
  return members;
}

std::string modules_in_words(const std::vector<std::vector<std::string>>& members) {
  std::vector<std::string> parts;
  for (std::size_t m = 0; m < std::min(members.size(), most_named_in_words); ++m) {
    parts.push_back(fmt::format("module {} has {} genes, such as {}", m + 1, members[m].size(),
                                fmt::join(std::span(members[m]).first(4), ", ")));
  }
  return fmt::format("The largest modules: {}.", fmt::join(parts, "; "));
}

/// Two hexadecimal digits for each cell, which stand for its value plus 128.
std::string shown_values(const ShownCells& cells, int gene, std::size_t genes) {
  const std::size_t count = cells.values.size() / genes;
  std::string digits;
  for (const std::int8_t value : std::span(cells.values).subspan(gene * count, count))
    digits += fmt::format("{:02x}", value + 128);
  return digits;
}

nlohmann::json reported_pairs(const ShownInference& shown, const std::optional<ShownCells>& cells) {
  nlohmann::json data = {{"pairs", nlohmann::json::array()}, {"total", shown.courses.size()}};
  nlohmann::json values = nlohmann::json::object();
  for (const PairCourse& pair : shown.courses) {
    if (data["pairs"].size() >= (pair.change ? most_reported_changes : most_reported_pairs)) continue;
    nlohmann::json json = {
        {"numbers", {pair.gene1, pair.gene2}},
        {"genes", nlohmann::json::array({shown.genes[pair.gene1], shown.genes[pair.gene2]})},
        {"weight", rounded_path(pair.weight)},
        {"probability", rounded_path(pair.probability)},
        {"low", rounded_path(pair.lower)},
        {"high", rounded_path(pair.upper)},
        {"called", json_array(pair.fdr, [](float fdr) { return fdr < PairCourse::uncalled; })}};
    if (const auto& change = pair.change) {
      json["change"] = {{"words", change_in_words(shown, *change)},
                        {"probability", six_digits(change->probability)},
                        {"step", six_digits(change->step_probability)}};
    }
    data["pairs"].push_back(json);
    if (!cells) continue;
    for (const int gene : {pair.gene1, pair.gene2}) {
      if (!values.contains(std::to_string(gene)))
        values[std::to_string(gene)] = shown_values(*cells, gene, shown.genes.size());
    }
  }
  if (cells) {
    data["cells"] = {{"sizes", cells->sizes},
                     {"of", shown.groups.sizes},
                     {"steps", ShownCells::steps},
                     {"values", values}};
  }
  return data;
}

}  // namespace

InferenceReport inference_report(const ShownInference& shown, const std::optional<ShownCells>& cells) {
  constexpr std::size_t most_links = 20'000;
  const Inference& inference = *shown.inference;
  const std::vector<std::vector<std::string>> members = module_members(shown);
  InferenceReport report{.data = reported_pairs(shown, cells),
                         .network = called_data(shown, inference.fdr, most_links)};
  report.data["changes"] = inference.changes.size();
  report.data["members"] = members;
  report.data["correlations"] = json_array(inference.modules.value_or(Modules()).correlations, rounded_path);
  if (!inference.edges.empty()) report.findings.push_back(edges_in_words(shown));
  if (!inference.changes.empty()) {
    report.findings.push_back(surest_changes_in_words(shown));
    report.findings.push_back(rewiring_in_words(shown));
    report.sections.push_back({"Changes", std::string(page_asset("fit/changes.html"))});
  }
  if (!shown.courses.empty())
    report.sections.push_back({"A pair over time", std::string(page_asset("fit/pair.html"))});
  if (!members.empty()) {
    report.findings.push_back(modules_in_words(members));
    report.sections.push_back({"Modules", std::string(page_asset("fit/modules.html"))});
  }
  return report;
}

}  // namespace tvnet
