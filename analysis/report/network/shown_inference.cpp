#include "analysis/report/network/shown_inference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/report/html/script_json.hpp"
#include "model/data/data_view.hpp"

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

unsigned colour_of_module(int number) {
  if (number == 0) return no_module_colour;
  return number > std::ssize(module_colours()) ? other_modules_colour : module_colours()[number - 1];
}

nlohmann::json rounded_path(const std::vector<float>& path) {
  return json_array(path, [](float value) { return std::round(1000.0 * value) / 1000; });
}

CalledData called_data(const ShownInference& shown, const CalledDataOptions& options) {
  constexpr std::size_t usual_times = 5;
  const double fdr = shown.inference->fdr;
  double highest_fdr = options.highest_fdr;
  const std::size_t limit = options.max_links * usual_times / std::max(usual_times, shown.times.size());
  std::vector<PairCourse> courses =
      highest_fdr > fdr ? pair_courses(*shown.estimate, highest_fdr, shown.listed) : shown.courses;
  const auto changes = [&](const PairCourse& pair) {
    return pair.change && pair.change->fdr <= static_cast<float>(fdr);
  };
  CalledData data;
  if (courses.size() > limit) {
    const auto others = std::ranges::partition_point(courses, changes);
    std::ranges::stable_sort(others, courses.end(), {}, &PairCourse::lowest_fdr);
    highest_fdr = std::floor(1000.0 * courses[limit].lowest_fdr() - 0.001) / 1000;
    courses.resize(limit);
  }
  if (shown.courses.size() > limit) {
    data.limit_note = fmt::format(
        "The page holds {} of the {} called pairs: {} of the {} that change, and then the surest. edges.csv "
        "and changes.csv have them all.",
        limit, shown.courses.size(), std::ranges::count_if(courses, changes),
        std::ranges::count_if(shown.courses, changes));
  }

  std::vector<bool> met(shown.genes.size());
  const auto link_json = [&](const PairCourse& pair) {
    for (const int gene : {pair.gene1, pair.gene2}) {
      if (!met[gene]) data.genes.push_back(gene);
      met[gene] = true;
    }
    nlohmann::json link = nlohmann::json::array({pair.gene1, pair.gene2, rounded_path(pair.weight),
                                                 rounded_path(pair.probability),
                                                 json_array(pair.fdr, shortest_decimal), nullptr});
    if (const auto& change = pair.change) {
      link.back() = {{"kind", change_name(change->kind)},
                     {"time", change->time},
                     {"probability", six_digits(change->probability)},
                     {"fdr", shortest_decimal(change->fdr)}};
    }
    if (options.with_intervals && !pair.lower.empty())
      link.insert(link.end(), {rounded_path(pair.lower), rounded_path(pair.upper)});
    return link;
  };
  const auto css = [](unsigned colour) { return fmt::format("#{:06x}", colour); };
  data.json = {
      {"floor", 0}, {"genes", shown.genes}, {"fdr", fdr}, {"highestFdr", std::max(highest_fdr, fdr)}};
  data.json["links"] = json_array(courses, link_json);
  data.json["unconfirmed"] = nlohmann::json::array();
  data.json["fitted"] = json_array(shown.estimate->rows_by_node(),
                                   [](const TargetEstimate* row) { return row == nullptr ? 0 : 1; });
  data.json["modules"] = json_array(first_numbers(static_cast<int>(shown.genes.size())),
                                    [&](int gene) { return shown.module_of(gene); });
  if (const auto& expression = shown.inference->expression) {
    const std::size_t times = shown.times.size();
    nlohmann::json means = nlohmann::json::object();
    for (const std::size_t gene : data.genes)
      means[std::to_string(gene)] =
          json_array(std::span(expression->gene_means).subspan(gene * times, times), six_digits);
    data.json["expression"] = {{"ofCounts", expression->of_counts}, {"means", std::move(means)}};
  }
  data.json["palette"] = {{"first", json_array(module_colours(), css)},
                          {"other", css(other_modules_colour)},
                          {"none", css(no_module_colour)}};
  return data;
}

}  // namespace tvnet
