#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "analysis/network/reference_score.hpp"
#include "experiments/input/text/words.hpp"
#include "experiments/interfaces/memory/columns.hpp"
#include "experiments/interfaces/memory/commands.hpp"
#include "model/base/error.hpp"

namespace tvnet::memory {
namespace {

/// The position of each text among `levels`, which gets those that it lacks.
std::vector<int> codes_among(const std::vector<std::string>& texts, std::vector<std::string>& levels) {
  std::unordered_map<std::string, int> codes;
  for (const std::string& level : levels) codes.emplace(level, static_cast<int>(codes.size()));
  return column_of<int>(texts, [&](const std::string& text) {
    const auto [entry, added] = codes.try_emplace(text, static_cast<int>(levels.size()));
    if (added) levels.push_back(text);
    return entry->second;
  });
}

/// The column that was chosen, or else the first of the usual ones. Without any, all rows are 1.
std::vector<double> row_scores(NamedValues& table, const std::string& source,
                               const std::optional<std::string>& column, std::size_t rows) {
  if (column && !table.has(*column))
    throw InputError(
        fmt::format("{} has no column {}, only {}", source, cite(*column), cite_some(table.names(), 12)));
  for (const std::string& name : {column.value_or("weight"), std::string("score")}) {
    if (table.has(name)) return table.numbers(name);
  }
  std::vector<double> ones(rows, 1);
  return ones;
}

EdgeList given_edge_list(Request& request, const std::string& part,
                         const std::optional<std::string>& column) {
  NamedValues table(request, part);
  EdgeList list{.source = fmt::format("`{}`", part)};
  if (!table.has("gene1") || !table.has("gene2"))
    throw InputError(fmt::format("{} needs the columns gene1 and gene2", list.source));
  const std::vector<int> from = codes_among(table.texts("gene1"), list.genes);
  const std::vector<int> to = codes_among(table.texts("gene2"), list.genes);
  if (from.empty()) throw InputError(list.source + " lists no edge");
  const std::vector<int> times = codes_among(table.texts("time"), list.times);
  const std::vector<double> scores = row_scores(table, list.source, column, from.size());
  if (std::ranges::count(list.genes, "") + std::ranges::count(list.times, "") +
          std::ranges::count_if(scores, [](double score) { return std::isnan(score); }) >
      0)
    throw InputError(list.source + " has a missing gene, time or score");
  for (std::size_t row = 0; row < from.size(); ++row)
    list.edges.push_back(
        {from[row], to.at(row), times.empty() ? 0 : times.at(row), std::abs(scores.at(row))});
  return list;
}

}  // namespace

Answer score(Request& request, NamedValues& options) {
  std::vector<EdgeList> lists{given_edge_list(request, "edges", options.text("column")),
                              given_edge_list(request, "reference", options.text("reference_column"))};
  ReferenceRules rules{.matching = {.directed = options.flag("directed").value_or(false),
                                    .match_case = options.flag("match_case").value_or(false)},
                       .genes = candidate_genes(options.text("genes").value_or("reference"), "`genes`"),
                       .regulators = options.texts("regulators")};
  rules.only_regulated = !rules.regulators.empty();
  const bool ignore_time = options.flag("static").value_or(false);
  options.rest({});

  Answer answer;
  for (EdgeList& list : lists) {
    std::ranges::move(tidy_edge_list(list, rules.matching), std::back_inserter(answer.texts["notes"]));
    if (ignore_time) flatten_edge_list(list);
  }
  const ReferenceScores scores = score_against_reference({lists.data(), 1}, lists[1], rules);
  answer.texts["warnings"] = scores.warnings;
  const ListScore& own = scores.lists.front();
  const auto count = [](std::int64_t number) { return plain_numbers({static_cast<double>(number)}); };
  answer.tables.emplace_back(
      "scores", Table{{"auroc", std::vector{own.auroc}},
                      {"ap", std::vector{own.average_precision}},
                      {"early_precision", std::vector{own.early_precision}},
                      {"early_precision_ratio", std::vector{own.early_precision / scores.early.density()}},
                      {"candidates", count(scores.areas.candidates)},
                      {"true_edges", count(scores.areas.true_edges)},
                      {"listed", count(own.listed)}});
  return answer;
}

}  // namespace tvnet::memory
