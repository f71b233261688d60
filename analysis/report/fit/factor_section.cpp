#include "analysis/report/fit/factor_section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "analysis/report/html/markup.hpp"

namespace tvnet {
namespace {

/// The first few genes whose loadings have that sign.
std::string genes_of_sign(const ShownInference& shown, const std::vector<FactorGene>& genes, bool positive) {
  constexpr std::size_t most_named = 10;
  std::vector<std::string> names;
  for (const FactorGene& gene : genes) {
    if ((gene.loading > 0) == positive && names.size() < most_named) names.push_back(shown.genes[gene.gene]);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace

HtmlSection factor_section(const ShownInference& shown) {
  const Inference& inference = *shown.inference;
  if (!inference.factors || inference.factors->count() == 0) return {};
  HtmlTable table{.header = {"Factor", "Genes", "Rise with it", "Fall with it"}, .id = "factors"};
  for (int factor = 0; factor < inference.factors->count(); ++factor) {
    const std::vector<FactorGene> genes = inference.factors->genes_of(factor);
    table.rows.push_back({std::to_string(factor + 1), std::to_string(genes.size()),
                          genes_of_sign(shown, genes, true), genes_of_sign(shown, genes, false)});
  }
  const std::string state =
      inference.controls && inference.controls->given_factors
          ? "These are still in the edges of this report. Only the control took them out."
          : "These were taken out before the edges and modules of this report were found.";
  return {
      "Hidden factors",
      html_element("p", state, "notice") + std::string(page_asset("fit/factors.html")) + html_table(table),
      {"factors.csv", "factor_scores.csv"}};
}

nlohmann::json factor_histograms(const Inference& inference) {
  constexpr int bins = 40;
  nlohmann::json histograms = nlohmann::json::array();
  for (int factor = 0; inference.factors && factor < inference.factors->count(); ++factor) {
    const std::vector<float>& scores = inference.factors->scores[factor];
    const float low = std::floor(std::ranges::min(scores));
    const float high = std::floor(std::ranges::max(scores)) + 1;
    std::vector<int> counts(bins);
    for (const float score : scores)
      ++counts[std::min(static_cast<int>((score - low) / (high - low) * bins), bins - 1)];
    histograms.push_back({{"low", low}, {"high", high}, {"counts", counts}});
  }
  return histograms;
}

}  // namespace tvnet
