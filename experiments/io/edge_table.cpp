#include "experiments/io/edge_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "experiments/io/edge_columns.hpp"
#include "experiments/io/edge_names.hpp"
#include "experiments/io/edge_sets.hpp"
#include "experiments/io/edge_sif.hpp"
#include "experiments/io/edge_values.hpp"
#include "experiments/io/edge_words.hpp"
#include "experiments/io/text/delimited_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// The rows from which the columns are told apart.
struct FirstEdgeRows {
  std::vector<std::vector<std::string>> rows;
  std::vector<int> lines;
  /// The reader stands on a row after them.
  bool more = true;
};

FirstEdgeRows read_first_edge_rows(DelimitedReader& reader) {
  constexpr std::size_t most_rows = 1000;
  constexpr std::size_t most_bytes = std::size_t{4} << 20;
  FirstEdgeRows first;
  std::size_t bytes = 0;
  for (; first.more && first.rows.size() < (bytes < most_bytes ? most_rows : 2); first.more = reader.next()) {
    first.rows.emplace_back(reader.row().begin(), reader.row().end());
    first.lines.push_back(reader.line());
    for (const std::string_view field : reader.row()) bytes += sizeof(std::string) + field.size();
  }
  return first;
}

double read_edge_value(const RowFields& row, const EdgeValueColumn& values, NumberReader& numbers,
                       const std::string& source, int line) {
  const std::string_view field = row[*values.position];
  const std::optional<double> word = values.is_label ? parse_truth_word(field) : std::nullopt;
  const double value = word ? *word : numbers.read(field, line).value_or(NAN);
  if (!std::isfinite(value)) {
    refuse_line(source, line,
                fmt::format("{} in column {} is not {}", cite(field), *values.position + 1,
                            values.is_label ? "TRUE, FALSE, 1 or 0" : "a finite number"));
  }
  return value;
}

/// A header of unknown words over columns of text looks like an edge, between two genes that are in no other.
bool first_edge_may_be_header(const EdgeTable& table) {
  const auto joins_later_genes = [](const ListedEdge& row) { return row.from > 1 && row.to > 1; };
  return !table.has_values && table.edges.size() > 1 &&
         std::all_of(table.edges.begin() + 1, table.edges.end(), joins_later_genes);
}

/// Labels of 1 and -1 are signs to some, and true and false to others.
bool labels_may_be_signs(const EdgeTable& table) {
  return std::ranges::count(table.edges, 0, &ListedEdge::score) == 0 &&
         std::ranges::count(table.edges, -1, &ListedEdge::score) > 0;
}

/// Inverting a matrix leaves such weights where there should be 0.
void warn_of_round_off(EdgeTable& table) {
  std::vector<double> sizes;
  for (const ListedEdge& row : table.edges) {
    if (row.from != row.to && row.score != 0) sizes.push_back(std::abs(row.score));
  }
  const double floor = sizes.empty() ? 0 : 1e-6 * std::ranges::max(sizes);
  const auto tiny = std::ranges::count_if(sizes, [&](double size) { return size < floor; });
  if (tiny == 0) return;
  table.warnings.push_back(fmt::format(
      "{}: weights below a millionth of the largest count as edges too: {} of {}. If they are round-off, "
      "write 0 for them.",
      table.source, tiny, sizes.size()));
}

bool gives_a_pair_several_values(const EdgeTable& table) {
  std::map<std::pair<int, int>, double> first;
  return std::ranges::any_of(table.edges, [&](const ListedEdge& row) {
    return first.try_emplace({row.from, row.to}, row.score).first->second != row.score;
  });
}

/// The column of a static table that may hold times: by its name, or as it tells the lines of a pair apart.
std::optional<std::size_t> unread_time_column(const EdgeTable& table, EdgeSample rows,
                                              const EdgeColumns& columns, const EdgeValueColumn& values) {
  if (columns.time) return std::nullopt;
  for (std::size_t column = 0; columns.has_header && column < rows[0].size(); ++column) {
    if (!columns.holds(column) && names_time(rows[0][column])) return column;
  }
  return values.guessed && !values.is_label && gives_a_pair_several_values(table) ? values.position
                                                                                  : std::nullopt;
}

}  // namespace

EdgeTable read_edge_table(const std::filesystem::path& path, const EdgeTableOptions& options) {
  if (options.value_column.empty() && !options.needs_values) {
    if (std::optional<EdgeTable> table = read_sif(path)) return std::move(*table);
  }
  refuse_gene_sets(path, options.expected_genes);
  DelimitedReader reader(path, {}, names_both_genes);
  const std::string& source = reader.source();
  const FirstEdgeRows first = read_first_edge_rows(reader);
  const std::vector<std::string>& top = first.rows[0];
  const EdgeColumns columns = find_edge_columns(source, first.rows, options);
  const EdgeValueColumn values = find_edge_values(source, first.rows, columns, options);
  const auto name_of = [&](std::size_t column) {
    return columns.has_header && !top[column].empty() ? top[column] : std::to_string(column + 1);
  };

  EdgeTable table;
  table.source = source;
  table.has_values = values.position.has_value();
  table.value_guessed = values.guessed;
  if (values.position) table.value_name = name_of(*values.position);
  for (const std::size_t column : values.rivals) table.rival_values.push_back(name_of(column));

  MemoryBudget budget(source);
  EdgeNameIndex gene_index(table.genes, budget);
  EdgeNameIndex time_index(table.times, budget);
  NumberReader numbers(source, reader.separator());
  std::set<std::size_t> denying;
  const auto add = [&](const RowFields& row, int line) {
    if (row[columns.from].empty() || row[columns.to].empty()) {
      refuse_line(source, line, "a gene's name is empty; each row needs two");
    }
    ListedEdge edge{.from = gene_index(row[columns.from]), .line = line};
    if (columns.time) edge.time = time_index(row[*columns.time]);
    if (values.position) edge.score = read_edge_value(row, values, numbers, source, line);
    for (const std::size_t column : values.possible_labels) {
      if (edge.score != 0 && (parse_number(row[column]) == 0.0 || parse_truth_word(row[column]) == 0.0))
        denying.insert(column);
    }
    for (const std::string_view target : genes_in_field(row[columns.to], options.expected_genes)) {
      edge.to = gene_index(target);
      table.edges.push_back(edge);
    }
  };
  for (std::size_t i = columns.has_header ? 1 : 0; i < first.rows.size(); ++i)
    add(RowFields(first.rows[i].begin(), first.rows[i].end()), first.lines[i]);
  for (bool more = first.more; more; more = reader.next()) add(reader.row(), reader.line());
  numbers.check();

  for (const std::size_t column : denying) table.unread_labels.push_back(name_of(column));
  table.warnings = reader.warnings();
  if (columns.genes_moved) {
    table.notes.push_back(fmt::format(
        "{}: the genes are read from columns {} and {}; a header with gene1 and gene2 chooses others.",
        source, columns.from + 1, columns.to + 1));
  }
  table.time_is_renamed = columns.time && !is_one_of(top[*columns.time], "time");
  if (options.is_reference || options.is_truth) {
    warn_of_round_off(table);
    if (const auto column = unread_time_column(table, first.rows, columns, values)) {
      table.warnings.push_back(fmt::format(
          "{}: column {} is not read as times, so every edge holds at all times. If it has the times, "
          "name it time.",
          source, cite(name_of(*column))));
    }
  }
  if (values.is_label && labels_may_be_signs(table)) {
    table.warnings.push_back(
        fmt::format("{}: -1 in column {} counts as an edge with a negative sign; write 0 for no edge.",
                    source, cite(table.value_name)));
  }
  if (!columns.has_header && first_edge_may_be_header(table)) {
    table.warnings.push_back(fmt::format(
        "{}: line {} was read as an edge from {} to {}; if it is a header, name the columns gene1 and gene2.",
        source, first.lines[0], cite(top[columns.from]), cite(top[columns.to])));
  }
  return table;
}

}  // namespace tvnet
