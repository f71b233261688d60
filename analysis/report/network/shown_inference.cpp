#include "analysis/report/network/shown_inference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "analysis/report/html/script_json.hpp"

namespace tvnet {

bool ShownInference::is_branched() const {
  return std::ranges::any_of(first_numbers(groups.count()), [&](int t) { return groups.parent(t) != t - 1; });
}

std::span<const unsigned> module_colours() {
  // After Paul Tol's muted scheme, which stays clear of the edges' blue and orange.
  static constexpr std::array<unsigned, 8> colours{0x117733, 0xaa4499, 0x999933, 0x332288,
                                                   0x44aa99, 0xcc6677, 0x88ccee, 0x882255};
  return colours;
}

nlohmann::json rounded_path(const std::vector<float>& path) {
  return json_array(path, [](float value) { return std::round(1000.0 * value) / 1000; });
}

CalledData called_data(const ShownInference& shown, double highest_fdr, std::size_t max_links) {
  constexpr std::size_t usual_times = 5;
  const double fdr = shown.inference->fdr;
  const std::size_t limit = max_links * usual_times / std::max(usual_times, shown.times.size());
  std::vector<PairCourse> courses =
      highest_fdr > fdr ? pair_courses(*shown.estimate, highest_fdr, shown.listed) : shown.courses;
  CalledData data;
  if (courses.size() > limit) {
    std::ranges::stable_sort(courses, {}, &PairCourse::lowest_fdr);
    highest_fdr = std::floor(1000.0 * courses[limit].lowest_fdr() - 0.001) / 1000;
    courses.resize(limit);
  }
  if (shown.courses.size() > limit) {
    data.limit_note =
        fmt::format("The page holds the {} surest of the {} called pairs. edges.csv has them all.", limit,
                    shown.courses.size());
  }

  std::vector<int> genes;
  std::map<int, std::size_t> positions;
  const auto number_of = [&](int gene) {
    const auto [position, is_new] = positions.try_emplace(gene, genes.size());
    if (is_new) genes.push_back(gene);
    return position->second;
  };
  const auto link_json = [&](const PairCourse& pair) {
    return nlohmann::json::array({number_of(pair.gene1), number_of(pair.gene2), rounded_path(pair.weight),
                                  rounded_path(pair.probability), json_array(pair.fdr, shortest_decimal),
                                  shortest_decimal(pair.change ? pair.change->fdr : PairCourse::uncalled)});
  };
  const auto css = [](unsigned colour) { return fmt::format("#{:06x}", colour); };
  data.json = {
      {"floor", 0}, {"times", shown.times}, {"fdr", fdr}, {"highestFdr", std::max(highest_fdr, fdr)}};
  data.json["parents"] =
      json_array(first_numbers(shown.groups.count()), [&](int t) { return shown.groups.parent(t); });
  data.json["links"] = json_array(courses, link_json);
  data.json["unconfirmed"] = nlohmann::json::array();
  data.json["genes"] = json_array(genes, [&](int gene) { return shown.genes[gene]; });
  const std::vector<const TargetEstimate*> rows = shown.estimate->rows_by_node();
  data.json["fitted"] = json_array(genes, [&](int gene) { return rows[gene] == nullptr ? 0 : 1; });
  data.json["modules"] = json_array(genes, [&](int gene) { return shown.module_of(gene); });
  data.json["palette"] = {{"first", json_array(module_colours(), css)},
                          {"other", css(other_modules_colour)},
                          {"none", css(no_module_colour)}};
  return data;
}

}  // namespace tvnet
