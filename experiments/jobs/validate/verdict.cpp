#include "experiments/jobs/validate/verdict.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace tvnet {
namespace {

const QuantityResult& worst_result(const Verdict& verdict) {
  return *std::ranges::min_element(verdict.results, {}, &QuantityResult::p_value);
}

Panel rank_panel(const Verdict& verdict) {
  const QuantityResult& result = worst_result(verdict);
  const double expected = std::accumulate(result.ranks.begin(), result.ranks.end(), 0.0) / rank_bins;
  const double margin = 2.576 * std::sqrt(expected * (1 - 1.0 / rank_bins));
  const Series band{.x = {0.5, rank_bins + 0.5},
                    .lower = {expected - margin, expected - margin},
                    .upper = {expected + margin, expected + margin},
                    .style = guide_style};
  Series bars{.mark = Mark::bars,
              .x = std::vector<double>(rank_bins),
              .y = {result.ranks.begin(), result.ranks.end()}};
  std::iota(bars.x.begin(), bars.x.end(), 1.0);
  return {.title = verdict.setting.option + ": " + result.quantity + (verdict.passed() ? "" : " (FAILED)"),
          .x = {.label = "Rank of the true value", .min = 0.5, .max = rank_bins + 0.5},
          .y = {.label = "Simulations", .min = 0},
          .series = {bars, band},
          .legend = Legend::none};
}

/// Sorted p-values against those of a uniform sample: correct samplers follow the diagonal.
Panel p_value_panel(const std::string& test, std::vector<double> p_values, std::size_t tests_in_run) {
  std::ranges::sort(p_values);
  Series points{.label = "One quantity of one case", .mark = Mark::points, .style = 0};
  for (std::size_t i = 0; i < p_values.size(); ++i) {
    points.x.push_back(-std::log10((static_cast<double>(i) + 0.5) / static_cast<double>(p_values.size())));
    points.y.push_back(-std::log10(std::max(p_values[i], 1e-30)));
  }
  const double right = points.x.front();
  const double limit = -std::log10(validation_level / static_cast<double>(tests_in_run));
  return {.title = test,
          .x = {.label = "Expected −log10 p"},
          .y = {.label = "Observed −log10 p", .min = 0},
          .series = {guide_line(0, 0, right, right),
                     {.label = "Fails above this", .x = {0, right}, .y = {limit, limit}, .style = 1},
                     points}};
}

std::size_t count_p_values(const std::vector<Verdict>& verdicts) {
  std::size_t count = 0;
  for (const Verdict& verdict : verdicts) count += verdict.results.size();
  return count;
}

}  // namespace

void judge(std::vector<Verdict>& verdicts) {
  const auto count = static_cast<double>(count_p_values(verdicts));
  for (Verdict& verdict : verdicts) {
    for (QuantityResult& result : verdict.results) {
      if (std::isnan(result.p_value)) result.p_value = 0;
    }
    if (verdict.results.empty()) continue;
    verdict.worst = worst_result(verdict).quantity;
    verdict.adjusted_p = std::min(1.0, count * worst_result(verdict).p_value);
  }
}

std::vector<Figure> validation_figures(const std::vector<Verdict>& verdicts) {
  std::map<std::string, std::vector<double>> p_values;
  std::map<std::string, std::vector<Panel>> histograms;
  for (const Verdict& verdict : verdicts) {
    for (const QuantityResult& result : verdict.results) p_values[verdict.test].push_back(result.p_value);
    if (!verdict.results.empty() && !verdict.results.front().ranks.empty())
      histograms[verdict.setting.model.prior].push_back(rank_panel(verdict));
  }
  std::vector<Figure> figures;
  figures.reserve(1 + histograms.size());
  for (const auto& [prior, panels] : histograms)
    figures.push_back({.name = "ranks-" + prior, .panels = panels, .aspect = 0.7});
  if (p_values.empty()) return figures;
  Figure& overview = figures.emplace_back(Figure{.name = "p-values"});
  for (const auto& [test, values] : p_values)
    overview.panels.push_back(p_value_panel(test, values, count_p_values(verdicts)));
  return figures;
}

}  // namespace tvnet
