#include "experiments/io/edge_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/io/edge_words.hpp"
#include "experiments/io/table.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

std::optional<std::size_t> column_called(const RowFields& header, std::string_view words) {
  const auto found =
      std::ranges::find_if(header, [&](std::string_view name) { return is_one_of(name, words); });
  return found == header.end() ? std::nullopt : std::optional<std::size_t>(found - header.begin());
}

std::optional<std::size_t> target_column(const RowFields& header) {
  const auto named = column_called(header, column_names::targets);
  return named ? named : column_called(header, "gene");
}

/// Whether the first row has text above numbers, above TRUE and FALSE, or above types of interaction.
bool heads_other_fields(EdgeSample rows) {
  if (rows.size() < 2) return false;
  const std::vector<std::string>& first = rows[0];
  const EdgeSample below = rows.subspan(1);
  if (first[0].empty()) return true;
  for (std::size_t column = 2; column < first.size(); ++column) {
    if (parse_number(first[column]) || parse_truth_word(first[column])) continue;
    // T, F and N are genes too.
    const bool spelled_out = below[0][column].size() > 1 || names_truth_label(first[column]);
    if (is_number(below[0][column]) || (spelled_out && whole_column(below, column, parse_truth_word)))
      return true;
  }
  return first.size() > 2 && names_interaction_type(first[1]);
}

/// The first two columns whose fields pass the test become the genes, if there are two.
template <typename Test>
void move_genes(EdgeColumns& columns, std::size_t width, Test holds_genes) {
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < width && found.size() < 2; ++column) {
    if (column != columns.time && holds_genes(column)) found.push_back(column);
  }
  if (found.size() < 2) return;
  columns.from = found[0];
  columns.to = found[1];
  columns.genes_moved = true;
}

/// Two genes are both names or both numbers. So in "A pp B" and "A 100 B 101" the second is further on.
void skip_columns_of_another_kind(EdgeColumns& columns, EdgeSample body) {
  const auto numeric = [&](std::size_t column) { return whole_column(body, column, is_number); };
  const auto types = [&](std::size_t column) { return whole_column(body, column, is_interaction_type); };
  const std::size_t width = body[0].size();
  if (types(columns.to)) {
    const std::size_t from = columns.from;
    move_genes(columns, width, [&](std::size_t column) {
      return column >= from && !types(column) && numeric(column) == numeric(from);
    });
  } else if (numeric(columns.from) != numeric(columns.to)) {
    move_genes(columns, width, [&](std::size_t column) {
      return !whole_column(body, column, parse_number) && !types(column) &&
             !whole_column(body, column, parse_truth_word);
    });
  }
}

/// Where a table names each gene in two ways, takes the columns that name them as the caller does.
void prefer_expected_genes(EdgeColumns& columns, EdgeSample body, bool named, const GeneTest& is_expected) {
  const auto expected = [&](std::size_t column) {
    return std::ranges::any_of(body, [&](const auto& row) { return is_expected(row[column]); });
  };
  const int hits = static_cast<int>(expected(columns.from)) + static_cast<int>(expected(columns.to));
  if (hits >= (named ? 1 : 2)) return;
  const std::size_t width = body[0].size();
  move_genes(columns, width, [&](std::size_t column) {
    // A weight of 1 is not the gene called 1, nor a label T the gene T.
    if (width == 3 && whole_column(body, column, is_number)) return false;
    return expected(column) && !whole_column(body, column, parse_truth_word);
  });
}

/// Whether the rows are those of an adjacency matrix, with or without names. Genes may be numbers too, and
/// then a list of three or four edges can be square.
bool is_edge_matrix(EdgeSample rows) {
  const std::size_t width = rows[0].size();
  if (width < 3 || rows.size() < 2) return false;
  const EdgeSample body = rows.subspan(1);
  if (rows[0][0].empty() && is_number(body[0][2]) && !is_number(body[0][0])) return true;
  const auto is_entry = [](std::string_view field) { return parse_number(field) || parse_truth_word(field); };
  for (std::size_t column = 1; column < width; ++column) {
    if (!whole_column(body, column, is_entry)) return false;
  }
  const auto holds_no_genes = [&](std::size_t column) {
    const auto is_sign = [](std::string_view field) {
      return !(std::abs(parse_number(field).value_or(2)) > 1) || parse_truth_word(field);
    };
    const auto is_whole = [](std::string_view field) {
      return !(std::fmod(std::abs(parse_number(field).value_or(0)), 1) > 0);
    };
    return whole_column(body, column, is_sign) || !whole_column(body, column, is_whole);
  };
  const bool is_square = rows.size() == width || rows.size() == width + 1;
  if (width > 4) return is_square || (holds_no_genes(1) && holds_no_genes(2));
  bool is_labelled = rows.size() == width;
  for (std::size_t i = 1; is_labelled && i < width; ++i) is_labelled = rows[i][0] == rows[0][i];
  return is_square && holds_no_genes(1) && (is_labelled || holds_no_genes(0));
}

}  // namespace

bool names_both_genes(const RowFields& row) {
  return column_called(row, column_names::regulators) && target_column(row);
}

EdgeColumns find_edge_columns(const std::string& source, EdgeSample rows, const EdgeTableOptions& options) {
  const RowFields names(rows[0].begin(), rows[0].end());
  const bool named = names_both_genes(names);
  if (!named && is_edge_matrix(rows)) {
    throw InputError(fmt::format(
        "{} looks like a matrix; give a row per edge, under the header gene1, gene2, weight", source));
  }
  EdgeColumns columns;
  columns.has_header = named || heads_other_fields(rows);
  const EdgeSample body = rows.subspan(columns.has_header ? 1 : 0);
  if (named) {
    columns.from = *column_called(names, column_names::regulators);
    columns.to = *target_column(names);
  } else if (columns.has_header && names[0].empty() && names.size() > 2) {
    columns.from = 1;
    columns.to = 2;
  }
  if (columns.has_header) columns.time = column_called(names, "time");
  if (columns.has_header && !columns.time && !options.time_column.empty()) {
    const std::optional<std::size_t> called = find_name(rows[0], options.time_column);
    if (called && !columns.holds(*called)) columns.time = called;
  }
  if (!body.empty() && names.size() > 2) {
    if (!named) skip_columns_of_another_kind(columns, body);
    if (options.expected_genes) prefer_expected_genes(columns, body, named, options.expected_genes);
  }
  const auto heads_values = [&](std::string_view words) { return is_one_of(names[columns.to], words); };
  if (columns.to >= names.size() || std::ranges::any_of(column_names::edge_values, heads_values)) {
    throw InputError(
        fmt::format("{} needs two columns of genes, but its first row is {}", source, cite_some(rows[0])));
  }
  return columns;
}

}  // namespace tvnet
