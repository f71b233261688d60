#include "experiments/input/edge_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/input/table.hpp"
#include "experiments/input/text/column_names.hpp"
#include "experiments/input/text/number.hpp"
#include "experiments/input/text/words.hpp"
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

bool has_text_above_number(const RowFields& first, const RowFields& second) {
  for (std::size_t column = 0; column < second.size(); ++column) {
    const bool unnamed_index = column == 0 && first[0].empty();
    if (unnamed_index || (column >= 2 && !parse_number(first[column]) && is_number(second[column])))
      return true;
  }
  return false;
}

/// The columns with a number in the first row of data, or a missing one, that have no other job.
std::vector<std::size_t> spare_numeric_columns(const EdgeColumns& columns, const RowFields& first,
                                               const RowFields& data) {
  std::vector<std::size_t> spare;
  for (std::size_t column = std::min(columns.from, columns.to); column < data.size(); ++column) {
    // With no header, numbers behind a column of text are no values: TRRUST's fourth holds PubMed numbers.
    const bool label = columns.has_header ? is_one_of(first[column], column_names::edge_labels)
                                          : column > 2 && !parse_number(data[2]);
    const bool taken = column == columns.from || column == columns.to || column == columns.time;
    if (!label && !taken && !data[column].empty() && parse_number(data[column])) spare.push_back(column);
  }
  return spare;
}

}  // namespace

bool names_both_genes(const RowFields& row) {
  return column_called(row, column_names::regulators) && target_column(row);
}

EdgeColumns find_edge_columns(const std::string& source, const std::vector<std::string>& first,
                              const RowFields& second, const EdgeTableOptions& options) {
  const RowFields names(first.begin(), first.end());
  EdgeColumns columns;
  columns.has_header = names_both_genes(names) || has_text_above_number(names, second);
  if (names_both_genes(names)) {
    columns.from = *column_called(names, column_names::regulators);
    columns.to = *target_column(names);
  } else if (columns.has_header && names[0].empty() && names.size() > 2) {
    columns.from = 1;
    columns.to = 2;
    if (!second.empty() && is_number(second[2]) && !is_number(second[0])) {
      throw InputError(
          fmt::format("{} looks like a matrix; give a row per edge: gene1, gene2, weight", source));
    }
  }
  const auto heads_values = [&](std::string_view words) { return is_one_of(names[columns.to], words); };
  if (columns.to >= names.size() || std::ranges::any_of(column_names::edge_values, heads_values)) {
    throw InputError(
        fmt::format("{} needs two columns of genes, but its first row is {}", source, cite_some(first)));
  }

  if (!options.value_column.empty()) {
    columns.value = find_name(first, options.value_column);
    if (!columns.value) refuse_column(source, options.value_column, first);
  }
  if (columns.has_header) {
    columns.time = column_called(names, "time");
    for (const std::string_view words : column_names::edge_values) {
      if (!columns.value) columns.value = column_called(names, words);
    }
  }
  if (columns.value) return columns;

  const auto spare = spare_numeric_columns(columns, names, columns.has_header ? second : names);
  if (spare.size() == 1) columns.value = spare[0];
  if (options.needs_values && !columns.value) {
    throw InputError(
        fmt::format("{} has {} beside the two genes; it needs one that is named weight, score or lambda",
                    source, spare.empty() ? "no column of numbers" : "several columns of numbers"));
  }
  return columns;
}

}  // namespace tvnet
