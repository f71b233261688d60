#include "analysis/report/fit/reported_targets.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "analysis/report/html/script_json.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {
namespace {

/// The paths with the largest medians. Each has an array for those of these columns that have a value.
nlohmann::json strongest_paths_json(const Table& table, std::size_t times) {
  constexpr std::array columns{"median", "mean", "sd",       "q05",      "q95",
                               "ess",    "rhat", "geweke_p", "heidel_p", "half_median"};
  const auto path_of = [&](const Column& column, int j) {
    return std::span(column.values).subspan(j * times, times);
  };
  std::vector<int> paths = first_numbers(static_cast<int>(row_count(table) / times));
  const Column& medians = *find_column(table, "median");
  std::ranges::stable_sort(paths, std::greater{}, [&](int j) {
    const auto [lowest, highest] = std::ranges::minmax(path_of(medians, j));
    return std::max(-lowest, highest);
  });
  paths.resize(std::min<std::size_t>(paths.size(), max_reported_paths));
  const Column& predictors = *find_column(table, "predictor");
  return json_array(paths, [&](int j) {
    nlohmann::json json = {
        {"predictor", (*predictors.labels)[static_cast<std::size_t>(path_of(predictors, j)[0])]}};
    for (const char* name : columns) {
      const Column* column = find_column(table, name);
      if (column != nullptr &&
          !std::ranges::all_of(path_of(*column, j), [](double x) { return std::isnan(x); }))
        json[name] = json_array(path_of(*column, j), six_digits);
    }
    return json;
  });
}

}  // namespace

nlohmann::json reported_targets(const FitReport& report) {
  std::vector<int> targets = report.targets;
  if (report.called) {
    const std::vector<int>& paired = report.called->network.genes;
    std::vector<std::size_t> ranks(report.genes.size(), paired.size());
    for (std::size_t rank = 0; rank < paired.size(); ++rank) ranks[paired[rank]] = rank;
    std::ranges::stable_sort(targets, {}, [&](int gene) { return ranks[gene]; });
  }
  const std::size_t times = report.times.times.size();
  targets.resize(std::min(targets.size(), std::clamp<std::size_t>(12'500 / times, 250, 2'500)));
  return json_array(targets, [&](int gene) {
    return nlohmann::json{{"name", report.genes[gene]},
                          {"paths", strongest_paths_json(report.coefficients_of(gene), times)}};
  });
}

}  // namespace tvnet
