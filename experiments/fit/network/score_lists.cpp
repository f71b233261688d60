#include "experiments/fit/network/score_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <unordered_set>

#include "experiments/input/edge_table.hpp"
#include "experiments/input/edge_words.hpp"
#include "experiments/input/text/line_reader.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

EdgeTable read_listed_edges(const std::string& path, const EdgeTableOptions& options, PrintedResult& result) {
  EdgeTable table = read_edge_table(path, options);
  if (table.rows.empty()) throw InputError(path + " lists no edge");
  result.notes.insert(result.notes.end(), table.notes.begin(), table.notes.end());
  result.warnings.insert(result.warnings.end(), table.warnings.begin(), table.warnings.end());
  return table;
}

EdgeList as_tidy_list(const std::string& path, EdgeTable table, const MatchingOptions& matching,
                      PrintedResult& result) {
  EdgeList list{path, std::move(table.genes), std::move(table.times), {}};
  list.edges.reserve(table.rows.size());
  for (const EdgeRow& row : table.rows)
    list.edges.push_back({row.from, row.to, row.time, std::abs(row.value)});
  for (std::string& note : tidy_edge_list(list, matching)) result.notes.push_back(std::move(note));
  return list;
}

/// Replaces p-values by -log10 p, and ranks or other values above 1 by log10((largest + 1) / value).
void put_smaller_first(const std::string& path, EdgeTable& table, const std::string& flag_prefix) {
  const double largest = std::ranges::max(table.rows, {}, &EdgeRow::value).value;
  const double top = largest > 1 ? std::log10(largest + 1) : 0;
  for (EdgeRow& row : table.rows) {
    if (row.value < 0) {
      refuse_line(path, row.line,
                  fmt::format("{} in column {} is negative, so it is no p-value or rank; {}strongest largest "
                              "ranks by absolute value",
                              row.value, cite(table.value_name), flag_prefix));
    }
    row.value = top - std::log10(std::max(row.value, std::numeric_limits<double>::denorm_min()));
  }
}

}  // namespace

EdgeList read_ranked_list(const RankedFile& file, const std::string& flag_prefix,
                          const MatchingOptions& matching, PrintedResult& result) {
  if (file.strongest != "auto" && file.strongest != "largest" && file.strongest != "smallest") {
    throw InputError(fmt::format("{}strongest is {}; it must be auto, largest or smallest", flag_prefix,
                                 cite(file.strongest)));
  }
  EdgeTable table = read_listed_edges(file.path, {.value_column = file.column}, result);
  if (!table.has_values) {
    result.warnings.push_back(fmt::format(
        "{} has no column of scores{}, so all its edges tie; {}column names one.", file.path,
        table.rival_values.empty() ? "" : " that stands out among " + cite_some(table.rival_values, 6),
        flag_prefix));
  } else if (file.strongest == "smallest") {
    put_smaller_first(file.path, table, flag_prefix);
  } else if (file.strongest == "auto" && names_smaller_first(table.value_name)) {
    put_smaller_first(file.path, table, flag_prefix);
    result.notes.push_back(
        fmt::format("{}: column {} is read as p-values or ranks, so smaller ranks first ({}strongest largest "
                    "reverses it).",
                    file.path, cite(table.value_name), flag_prefix));
  } else if (table.value_guessed && file.strongest == "auto") {
    result.notes.push_back(fmt::format(
        "{0}: the scores are column {1}, and larger ranks first (see {2}column and {2}strongest).", file.path,
        cite(table.value_name), flag_prefix));
  }
  return as_tidy_list(file.path, std::move(table), matching, result);
}

ReferenceNetwork read_reference_network(const std::string& path, const std::string& column,
                                        std::span<const EdgeList> lists, const MatchingOptions& matching,
                                        PrintedResult& result) {
  std::unordered_set<std::string> listed;
  for (const EdgeList& list : lists) {
    for (const std::string& gene : list.genes) listed.insert(gene_identity(gene, matching));
  }
  const auto is_listed = [&](std::string_view gene) {
    return listed.contains(gene_identity(gene, matching));
  };
  EdgeTable table = read_listed_edges(
      path, {.value_column = column, .is_reference = true, .expected_genes = is_listed}, result);

  if (const auto denied = std::ranges::count(table.rows, 0, &EdgeRow::value); denied > 0) {
    result.notes.push_back(fmt::format("{}: rows that column {} marks as no edge: {} of {}.", path,
                                       cite(table.value_name), denied, table.rows.size()));
  }
  if (!table.unread_labels.empty()) {
    result.warnings.push_back(fmt::format(
        "{}: rows with FALSE or 0 in {} count as true edges; if such a column says which rows are "
        "edges, name it with --reference-column.",
        path, cite_some(table.unread_labels)));
  }
  if (std::ranges::none_of(table.rows, [&](const EdgeRow& row) { return is_listed(table.genes[row.to]); })) {
    result.warnings.push_back(
        fmt::format("{}: none of its targets, such as {}, is in {}. If they are not genes, name the right "
                    "columns gene1 and gene2.",
                    path, cite(table.genes[table.rows[0].to]), lists[0].source));
  }

  std::set<int> sources;
  for (const EdgeRow& row : table.rows) {
    if (row.from != row.to) sources.insert(row.from);
  }
  std::vector<std::string> regulators;
  regulators.reserve(sources.size());
  for (const int gene : sources) regulators.push_back(table.genes[gene]);
  return {as_tidy_list(path, std::move(table), matching, result), std::move(regulators)};
}

}  // namespace tvnet
