#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "analysis/checks/rules.hpp"
#include "model/base/text.hpp"
#include "model/base/words.hpp"

namespace tvnet {
namespace {

bool has_word_with(std::string_view name, std::initializer_list<std::string_view> stems) {
  const std::string folded = fold_case(name);
  return std::ranges::any_of(stems,
                             [&](std::string_view stem) { return folded.find(stem) != std::string::npos; });
}

bool names_samples(std::string_view name) {
  if (has_word_with(name, {"size", "score", "count"})) return false;
  return has_word_with(name, {"sample", "batch", "donor", "subject", "patient", "individual", "replicate",
                              "plate", "orig.ident", "mouse", "animal"}) ||
         is_one_of(name, "rep run runid lane library libraryid pool channel embryo");
}

/// These were worked out from the values, so they always explain some.
bool names_states(std::string_view name) {
  return has_word_with(name, {"clust", "leiden", "louvain", "snn_res", "state", "phase", "annot", "label",
                              "class", "lineage", "predict", "doublet", "partition", "ontology", "kmeans"}) ||
         (has_word_with(name, {"type"}) && !has_word_with(name, {"genotype"})) || is_one_of(name, "ident");
}

std::vector<std::string> levels_of(const Survey& survey, const CellColumn& column) {
  std::unordered_set<std::string_view> seen;
  std::vector<std::string> levels;
  for (const int row : survey.data.rows) {
    if (seen.insert(column.labels[row]).second) levels.push_back(column.labels[row]);
  }
  return levels;
}

/// A cell's name without its barcode, or else without its last number: "-2" of AAACCTGAGC-2, "m1_c" of
/// m1_c17.
std::string sample_in_name(const std::string& name) {
  constexpr std::size_t shortest_barcode = 8;
  for (std::size_t first = 0, last = 0; first < name.size(); first = last + 1) {
    last = std::min(name.find_first_not_of("ACGT", first), name.size());
    if (last - first >= shortest_barcode) return name.substr(0, first) + "*" + name.substr(last);
  }
  return name.substr(0, name.find_last_not_of("0123456789") + 1) + "*";
}

/// Samples that differ only in depth do no harm, since a transform takes that out.
Eigen::MatrixXf scores_without_depth(const Survey& survey) {
  Eigen::MatrixXf scores = survey.scores;
  const bool has_zeros = survey.detected.mean() < 0.95 * static_cast<double>(survey.genes.size());
  if (scores.cols() < 10 || survey.has_negative || !(survey.counts || has_zeros)) return scores;
  const TimeGroups& groups = survey.data.groups;
  for (int t = 0, start = 0; t < groups.count(); start += groups.sizes[t++]) {
    auto own = scores.middleRows(start, groups.sizes[t]);
    const Eigen::VectorXf level = own.rowwise().sum().normalized();
    for (auto gene : own.colwise()) gene -= level.dot(gene) * level;
  }
  return scores;
}

/// How many genes differ between the labels of one time, by Kruskal and Wallis's statistic. A gene counts at
/// p < 3e-6, and only if the labels explain 5% of its variance beyond chance. None count if a label has fewer
/// than `least_cells` on average.
int genes_that_differ(const Survey& survey, const Eigen::MatrixXf& scores, double least_cells,
                      const std::function<std::string(int cell)>& label) {
  const TimeGroups& groups = survey.data.groups;
  std::vector<int> part(survey.cells());
  int parts = 0;
  for (int t = 0, cell = 0; t < groups.count(); ++t) {
    std::unordered_map<std::string, int> known;
    for (int i = 0; i < groups.sizes[t]; ++i, ++cell)
      part[cell] = parts + known.try_emplace(label(cell), static_cast<int>(known.size())).first->second;
    parts += static_cast<int>(known.size());
  }
  const double freedom = std::accumulate(survey.freedom.begin(), survey.freedom.end(), 0);
  const double spent = parts - groups.count();
  if (spent == 0 || least_cells * spent > freedom) return 0;
  // Wilson and Hilferty's quantile of chi-square.
  const double bound = spent * std::pow(1 - 2 / (9 * spent) + 4.5 * std::sqrt(2 / (9 * spent)), 3);
  const double least_share = std::max(bound / freedom, 0.05 + spent / freedom);
  Eigen::ArrayXd sizes = Eigen::ArrayXd::Zero(parts);
  for (const int own : part) ++sizes[own];
  int genes = 0;
  for (const auto gene : scores.colwise()) {
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(parts);
    for (int cell = 0; cell < survey.cells(); ++cell) sums[part[cell]] += gene[cell];
    if ((sums.square() / sizes).sum() > least_share * gene.squaredNorm() + 1e-6) ++genes;
  }
  return genes;
}

bool is_mostly_numbers(const std::vector<std::string>& levels) {
  const auto is_number = [](const std::string& level) { return number_in_label(level).has_value(); };
  return 2 * std::ranges::count_if(levels, is_number) > std::ssize(levels);
}

}  // namespace

std::vector<std::string> columns_to_check(std::span<const std::string> names,
                                          const std::function<bool(const std::string&)>& holds_labels) {
  constexpr std::size_t most_columns = 8;
  std::vector<std::string> chosen;
  for (const bool by_name : {true, false}) {
    for (const std::string& name : names) {
      if (chosen.size() < most_columns && !name.empty() && names_samples(name) == by_name &&
          !names_states(name) && (by_name || holds_labels(name)))
        chosen.push_back(name);
    }
  }
  return chosen;
}

Finding samples_within_times(const Survey& survey) {
  const CheckedData& data = survey.data;
  std::map<std::string, const CellColumn*> unused;
  std::vector<std::string> names;
  for (const CellColumn& column : data.columns) {
    if (!column.in_use && unused.emplace(column.name, &column).second) names.push_back(column.name);
  }
  names = columns_to_check(names, [&](const std::string& name) {
    return unused.at(name)->declared || !is_mostly_numbers(levels_of(survey, *unused.at(name)));
  });
  const Eigen::MatrixXf scores = scores_without_depth(survey);
  constexpr std::string_view harm =
      "Genes that differ between samples seem joined, and the shuffled control does not show it.";

  std::multimap<int, std::string, std::greater<>> found;
  for (const std::string& name : names) {
    const int genes = genes_that_differ(survey, scores, 1.5,
                                        [&](int cell) { return unused.at(name)->labels[data.rows[cell]]; });
    if (genes >= 2) found.emplace(genes, name);
  }
  if (!found.empty()) {
    const auto& [genes, first] = *found.begin();
    names.clear();
    for (const auto& [count, name] : found) names.push_back(name);
    const bool plain = first == clean_file_name(first, {.max_bytes = 40, .punctuation = "_.-"});
    return fmt::format(
        "Within one time, {} of {} genes that were tested differ by column {}{}. {} To take that out, give "
        "{}.",
        genes, scores.cols(), cite(first),
        names.size() > 1 ? ", and some by " + cite_some(std::span(names).subspan(1)) : "", harm,
        plain ? "<<covariates " + first + ">>" : "it in <<covariates>>");
  }
  if (data.cells.empty()) return std::nullopt;
  const int genes =
      genes_that_differ(survey, scores, 5, [&](int cell) { return sample_in_name(data.cells[cell]); });
  if (genes < 2) return std::nullopt;
  names.clear();
  for (std::size_t cell = 0; cell < data.cells.size() && names.size() < 3; ++cell) {
    const std::string sample = sample_in_name(data.cells[cell]);
    if (std::ranges::count(names, sample) == 0) names.push_back(sample);
  }
  return fmt::format(
      "Within one time, {} of {} genes that were tested differ by the prefixes or suffixes of the cells' "
      "names ({}). {} Put each cell's sample in a column, and give that in <<covariates>>.",
      genes, scores.cols(), cite_some(names), harm);
}

Finding levels_spelled_twice(const Survey& survey) {
  for (const CellColumn& column : survey.data.columns) {
    if (!column.in_use) continue;
    std::map<std::string, std::string> spellings;
    for (const std::string& level : levels_of(survey, column)) {
      if (number_in_label(level)) continue;
      // A last sign tells CD4+ from CD4-, and a joint between digits 1_11 from 11_1.
      std::string plain;
      for (std::size_t i = 0; i < level.size(); ++i) {
        const bool joint = std::string_view(" _-.").find(level[i]) != std::string_view::npos && i > 0 &&
                           i + 1 < level.size() && !is_digits(std::string{level[i - 1], level[i + 1]});
        if (!joint) plain += level[i];
      }
      const auto [first, added] = spellings.try_emplace(fold_case(plain), level);
      if (added) continue;
      return fmt::format(
          "Column {} has both {} and {}, which count as two levels. If they are one, its cells are split, "
          "and "
          "each part says less; spell them alike.",
          cite(column.name), cite(first->second), cite(level));
    }
  }
  return std::nullopt;
}

Finding text_among_numbers(const Survey& survey) {
  for (const CellColumn& column : survey.data.columns) {
    if (!column.in_use || column.declared ||
        std::ranges::count(survey.data.covariates, column.name, &Covariate::name) == 0)
      continue;
    std::vector<std::string> levels = levels_of(survey, column);
    const std::size_t count = levels.size();
    if (!is_mostly_numbers(levels)) continue;
    std::erase_if(levels, [](const std::string& level) { return number_in_label(level).has_value(); });
    if (levels.empty()) continue;
    return fmt::format(
        "Covariate {} has numbers, but also the text {}. So it gets {} levels in place of one slope. If it "
        "is "
        "a measurement, correct the text, or write NA for it.",
        cite(column.name), cite_some(levels), count);
  }
  return std::nullopt;
}

}  // namespace tvnet
