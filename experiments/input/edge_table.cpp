#include "experiments/input/edge_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "experiments/engine/files/csv.hpp"
#include "experiments/input/edge_columns.hpp"
#include "experiments/input/text/delimited_reader.hpp"
#include "experiments/input/text/number.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// Numbers names in order of first appearance.
class NameIndex {
 public:
  explicit NameIndex(std::vector<std::string>& names) : names_(&names) {}

  int operator()(std::string_view field) {
    const auto [place, added] =
        positions_.try_emplace(unguard_formula(field), static_cast<int>(names_->size()));
    if (added) names_->push_back(place->first);
    return place->second;
  }

 private:
  std::vector<std::string>* names_;
  std::unordered_map<std::string, int> positions_;
};

/// A header of unknown words over columns of text looks like an edge, between two genes that are in no other.
bool first_edge_may_be_header(const EdgeTable& table) {
  const auto joins_later_genes = [](const EdgeRow& row) { return row.from > 1 && row.to > 1; };
  return !table.has_values && table.rows.size() > 1 &&
         std::all_of(table.rows.begin() + 1, table.rows.end(), joins_later_genes);
}

}  // namespace

EdgeTable read_edge_table(const std::filesystem::path& path, const EdgeTableOptions& options) {
  DelimitedReader reader(path, {}, names_both_genes);
  const std::vector<std::string> first(reader.row().begin(), reader.row().end());
  const int first_line = reader.line();
  bool more = reader.next();
  const EdgeColumns columns =
      find_edge_columns(reader.source(), first, more ? reader.row() : RowFields(), options);

  EdgeTable table;
  table.has_values = columns.value.has_value();
  NameIndex gene_index(table.genes);
  NameIndex time_index(table.times);
  NumberReader numbers(reader.source(), reader.separator());
  const auto add = [&](const RowFields& row, int line) {
    if (row[columns.from].empty() || row[columns.to].empty()) {
      refuse_line(reader.source(), line, "a gene's name is empty; each row needs two");
    }
    EdgeRow edge{.from = gene_index(row[columns.from]), .to = gene_index(row[columns.to]), .line = line};
    if (columns.time) edge.time = time_index(row[*columns.time]);
    if (columns.value) {
      edge.value = numbers.read(row[*columns.value], line).value_or(NAN);
      if (!std::isfinite(edge.value)) {
        refuse_line(reader.source(), line,
                    fmt::format("{} in column {} is not a finite number", cite(row[*columns.value]),
                                *columns.value + 1));
      }
    }
    table.rows.push_back(edge);
  };
  if (!columns.has_header) add(RowFields(first.begin(), first.end()), first_line);
  for (; more; more = reader.next()) add(reader.row(), reader.line());
  numbers.check();

  table.warnings = reader.warnings();
  if (!columns.has_header && first_edge_may_be_header(table)) {
    table.warnings.push_back(fmt::format(
        "{}: line {} was read as an edge from {} to {}; if it is a header, name the columns gene1 and gene2.",
        reader.source(), first_line, cite(first[columns.from]), cite(first[columns.to])));
  }
  return table;
}

}  // namespace tvnet
