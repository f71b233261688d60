#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "experiments/io/formats/formats.hpp"
#include "experiments/io/formats/name_list.hpp"
#include "experiments/io/formats/text_grid.hpp"
#include "experiments/io/formats/unread_formats.hpp"
#include "experiments/io/names.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "experiments/io/time_labels.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

[[noreturn]] void refuse_orientation(const std::string& source, std::string_view reason) {
  throw InputError(
      fmt::format("cannot tell whether the genes of {} are in rows or in columns, as {}; say which with "
                  "<<genes_in rows>> or <<genes_in columns>>",
                  source, reason));
}

bool is_fraction(const std::string& name) { return is_number(name) && !is_digits(name); }

/// For a message, where the header may be a row of values.
std::string_view header_advice(const TextGrid& grid) {
  const bool numbers =
      grid.has_header && std::ranges::all_of(grid.columns, is_number) && !counts_rows(grid.columns);
  return numbers ? "; if its header is missing, say <<no_header>>" : "";
}

/// Genes may be numbered, or have Entrez numbers, but a row of their values is no header.
void check_gene_header(const TextGrid& grid, const InputOptions& options, const CellTable* cells) {
  const auto is_value = [](const std::string& name) { return parse_number(name).has_value(); };
  if (!grid.has_header || !options.gene_names_file.empty() || !std::ranges::all_of(grid.columns, is_value) ||
      (grid.corner && grid.corner->empty())) {
    return;
  }
  std::vector<std::string> numbers;
  std::ranges::copy_if(grid.header, std::back_inserter(numbers), is_number);
  const bool is_time = grid.row_times && (times_of_labels(std::array{grid.time_header}) ||
                                          std::ranges::count(*grid.row_times, grid.time_header) > 0);
  const bool is_cell = cells != nullptr && grid.corner && cells->count_known(std::array{*grid.corner}) > 0;
  const bool heads_cells = grid.corner && (is_one_of(*grid.corner, column_names::cells) ||
                                           is_one_of(*grid.corner, column_names::any_names));
  const bool has_fractions =
      !grid.row_times && !heads_cells && std::ranges::any_of(grid.columns, is_fraction);
  if (counts_rows(numbers) || (!is_time && !is_cell && !has_fractions)) return;
  throw InputError(
      fmt::format("the header of {} is missing: its first row ({}) holds values and not the names of genes; "
                  "add one, or say "
                  "<<no_header>>, and name the genes with <<gene_names_file>>",
                  options.data, cite_some(grid.header)));
}

bool cells_are_columns(const TextGrid& grid, const std::string& source, const CellTable& cells) {
  const std::size_t in_columns = grid.has_header ? cells.count_known(grid.columns) : 0;
  const std::size_t in_rows = grid.corner ? cells.count_known(grid.rows) : 0;
  if (in_columns == 0 && in_rows == 0) {
    throw InputError(fmt::format(
        "no cell of {} ({}) is a column ({}) or a row ({}) of {}; cells are joined by name, unless you say "
        "<<by_position>>{}",
        cells.source(), cells.examples(), cite_some(grid.columns),
        grid.corner ? cite_some(grid.rows) : "they have no names", source, header_advice(grid)));
  }
  constexpr std::size_t clear_lead = 10;
  if (in_columns <= clear_lead * in_rows && in_rows <= clear_lead * in_columns) {
    refuse_orientation(source, fmt::format("{} names {} and {}", cells.source(), count_of(in_rows, "row"),
                                           count_of(in_columns, "column")));
  }
  // Numbered genes match numbered cells by chance, so all else must agree with a match of numbers.
  const bool columns = in_columns > in_rows;
  const std::vector<std::string>& matched = columns ? grid.columns : grid.rows;
  const std::size_t across = (columns ? grid.rows : grid.columns).size();
  const bool size_differs = across == cells.rows() && matched.size() != cells.rows();
  const bool corner_differs = !columns && is_one_of(*grid.corner, column_names::genes);
  if ((size_differs || corner_differs) && std::ranges::all_of(matched, is_digits)) {
    refuse_orientation(
        source, fmt::format("its {} are numbered like the cells of {}, but {}", columns ? "columns" : "rows",
                            cells.source(), size_differs ? "are not as many" : "are headed as genes"));
  }
  return columns;
}

/// By the lengths of the lists that are joined by position.
bool genes_fit_rows(const TextGrid& grid, const InputOptions& options, const CellTable* cells,
                    const NameList* genes) {
  const auto fits = [&](std::size_t gene_count, std::size_t cell_count) {
    return (genes == nullptr || genes->fits(gene_count)) &&
           (!options.by_position || cells == nullptr || cells->rows() == cell_count);
  };
  const bool in_rows = fits(grid.rows.size(), grid.columns.size());
  const bool in_columns = fits(grid.columns.size(), grid.rows.size());
  if (in_rows && in_columns) refuse_orientation(options.data, "it has as many rows as columns");
  if (in_rows || in_columns) return in_rows;
  std::string lists =
      genes != nullptr ? fmt::format("{} lists {}", options.gene_names_file, count_of(genes->size(), "gene"))
                       : "";
  if (options.by_position)
    lists += fmt::format("{}{} lists {}", lists.empty() ? "" : " and ", cells->source(),
                         count_of(cells->rows(), "cell"));
  throw InputError(fmt::format("{} has {} and {} of numbers, but {}{}", options.data,
                               count_of(grid.rows.size(), "row"), count_of(grid.columns.size(), "column"),
                               lists, header_advice(grid)));
}

bool genes_are_rows(const TextGrid& grid, const InputOptions& options, const CellTable* cells,
                    const NameList* genes) {
  if (!options.genes_in.empty()) return options.genes_in == "rows";
  if (cells != nullptr && !options.by_position) return cells_are_columns(grid, options.data, *cells);
  if (grid.row_times || grid.column_times) return grid.column_times.has_value();
  if (options.by_position || genes != nullptr) return genes_fit_rows(grid, options, cells, genes);
  if (!grid.corner || is_one_of(*grid.corner, column_names::cells)) return false;
  if (is_one_of(*grid.corner, column_names::genes)) return true;
  refuse_orientation(options.data, "neither a cell table nor a time column shows it");
}

[[noreturn]] void refuse_absent_time(const TextGrid& grid, const InputOptions& options) {
  const bool in_header =
      grid.has_header && times_without_replicates(grid.columns) && !counts_rows(grid.columns);
  throw InputError(fmt::format(
      "{} has no column or row {}; if the times are in a table of their own, give it as <<cells>>{}{}{}",
      options.data, cite(options.time),
      in_header ? "; if they are the names of the columns, say <<time header>>" : "", header_advice(grid),
      did_you_mean(options.time, grid.header)));
}

}  // namespace

RawData read_text_matrix(const InputOptions& options, const CellTable* cells) {
  std::optional<NameList> genes;
  if (!options.gene_names_file.empty())
    genes.emplace(options.gene_names_file, options.encoding, Listed::genes);
  TextGrid grid = read_text_grid(options);
  refuse_long_table(grid, options.data);
  const bool wants_times = cells == nullptr && !options.time.empty();
  if (wants_times && !grid.row_times && !grid.column_times) refuse_absent_time(grid, options);
  const bool in_rows = genes_are_rows(grid, options, cells, genes ? &*genes : nullptr);
  if (!in_rows) check_gene_header(grid, options, cells);
  RawData data;
  data.values = in_rows ? std::move(grid.values) : transposed(std::move(grid.values), grid.columns.size());
  data.genes = std::move(in_rows ? grid.rows : grid.columns);
  data.cells = std::move(in_rows ? grid.columns : grid.rows);
  data.warnings = std::move(grid.warnings);
  data.cell_columns = std::move(in_rows ? grid.column_covariates : grid.row_covariates);
  data.column_names = in_rows ? data.genes : grid.header;
  std::vector<GeneNaming> namings;
  for (auto& [name, fields] : grid.text_columns) {
    if (in_rows && std::ranges::any_of(fields, is_gene_type)) data.gene_types = fields;
    if (in_rows) {
      namings.push_back({"<<gene_names>> " + name, std::move(fields)});
    } else {
      data.cell_columns.try_emplace(name, std::move(fields));
    }
  }
  // Replicates under one time are no fault.
  if (in_rows && wants_times && data.cells == grid.column_times) {
    for (std::size_t cell = 0; cell < data.cells.size(); ++cell) data.cells[cell] = std::to_string(cell + 1);
  }
  if (genes) {
    genes->settle(data.genes.size(), data.warnings);
    data.genes = genes->names();
  } else if (in_rows ? !grid.corner : !grid.has_header) {
    data.warnings.push_back(fmt::format("{} has no {} of gene names, so the genes are numbered.",
                                        options.data, in_rows ? "column" : "row"));
  } else if (in_rows) {
    data.other_names = [names = std::move(namings)] { return names; };
  }
  if (wants_times) data.times = std::move(in_rows ? grid.column_times : grid.row_times);
  if (wants_times && !data.times) {
    throw InputError(fmt::format("<<genes_in>> {} does not fit {}, where the time {} is one of the {}",
                                 options.genes_in, options.data, cite(options.time),
                                 in_rows ? "columns" : "rows"));
  }
  return data;
}

}  // namespace tvnet
