#include "experiments/jobs/score/lists.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <set>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "experiments/io/edge_words.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

EdgeTable read_listed_edges(const EdgeSource& source, const std::string& path,
                            const EdgeTableOptions& options, Remarks& remarks) {
  EdgeTable table = source(path, options);
  if (table.edges.empty()) throw InputError(path + " lists no edge");
  remarks.notes.insert(remarks.notes.end(), table.notes.begin(), table.notes.end());
  remarks.warnings.insert(remarks.warnings.end(), table.warnings.begin(), table.warnings.end());
  return table;
}

EdgeList as_tidy_list(EdgeList list, const MatchingOptions& matching, Remarks& remarks) {
  std::ranges::move(tidy_edge_list(list, matching), std::back_inserter(remarks.notes));
  return list;
}

/// Replaces p-values by -log10 p, and ranks or other values above 1 by log10((largest + 1) / value).
void put_smaller_first(const std::string& path, EdgeTable& table, const std::string& prefix) {
  const double largest = std::ranges::max(table.edges, {}, &ListedEdge::score).score;
  const double top = largest > 1 ? std::log10(largest + 1) : 0;
  for (ListedEdge& row : table.edges) {
    if (row.score < 0) {
      refuse_line(
          path, row.line,
          fmt::format("{} in column {} is negative, so it is no p-value or rank; <<{}strongest largest>> "
                      "ranks by absolute value",
                      row.score, cite(table.value_name), prefix));
    }
    row.score = top - std::log10(std::max(row.score, std::numeric_limits<double>::denorm_min()));
  }
}

}  // namespace

EdgeList read_ranked_list(const EdgeSource& source, const RankedSource& list, const std::string& prefix,
                          const MatchingOptions& matching, Remarks& remarks) {
  EdgeTable table = read_listed_edges(source, list.name, {.value_column = list.column}, remarks);
  if (!table.has_values) {
    remarks.warnings.push_back(fmt::format(
        "{} has no column of scores{}, so all its edges tie; <<{}column>> names one.", list.name,
        table.rival_values.empty() ? "" : " that stands out among " + cite_some(table.rival_values, 6),
        prefix));
  } else if (list.strongest == "smallest") {
    put_smaller_first(list.name, table, prefix);
  } else if (list.strongest == "auto" && names_smaller_first(table.value_name)) {
    put_smaller_first(list.name, table, prefix);
    remarks.notes.push_back(fmt::format(
        "{}: column {} is read as p-values or ranks, so smaller ranks first (<<{}strongest largest>> "
        "reverses it).",
        list.name, cite(table.value_name), prefix));
  } else if (table.value_guessed && list.strongest == "auto") {
    remarks.notes.push_back(fmt::format(
        "{0}: the scores are column {1}, and larger ranks first (see <<{2}column>> and <<{2}strongest>>).",
        list.name, cite(table.value_name), prefix));
  }
  return as_tidy_list(std::move(table), matching, remarks);
}

ReferenceNetwork read_reference_network(const EdgeSource& source, const std::string& path,
                                        const std::string& column, std::span<const EdgeList> lists,
                                        const MatchingOptions& matching, Remarks& remarks) {
  std::unordered_set<std::string> listed;
  for (const EdgeList& list : lists) {
    for (const std::string& gene : list.genes) listed.insert(gene_identity(gene, matching));
  }
  const auto is_listed = [&](std::string_view gene) {
    return listed.contains(gene_identity(gene, matching));
  };
  EdgeTable table = read_listed_edges(
      source, path, {.value_column = column, .is_reference = true, .expected_genes = is_listed}, remarks);

  if (const auto denied = std::ranges::count(table.edges, 0, &ListedEdge::score); denied > 0) {
    remarks.notes.push_back(fmt::format("{}: rows that column {} marks as no edge: {} of {}.", path,
                                        cite(table.value_name), denied, table.edges.size()));
  }
  if (!table.unread_labels.empty()) {
    remarks.warnings.push_back(fmt::format(
        "{}: rows with FALSE or 0 in {} count as true edges; if such a column says which rows are "
        "edges, name it with <<reference_column>>.",
        path, cite_some(table.unread_labels)));
  }
  if (std::ranges::none_of(table.edges,
                           [&](const ListedEdge& row) { return is_listed(table.genes[row.to]); })) {
    remarks.warnings.push_back(
        fmt::format("{}: none of its targets, such as {}, is in {}. If they are not genes, name the right "
                    "columns gene1 and gene2.",
                    path, cite(table.genes[table.edges[0].to]), lists[0].source));
  }

  std::set<int> sources;
  for (const ListedEdge& row : table.edges) {
    if (row.from != row.to) sources.insert(row.from);
  }
  std::vector<std::string> regulators;
  regulators.reserve(sources.size());
  for (const int gene : sources) regulators.push_back(table.genes[gene]);
  return {as_tidy_list(std::move(table), matching, remarks), std::move(regulators)};
}

}  // namespace tvnet
