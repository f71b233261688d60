#include <fmt/format.h>

#include <utility>

#include "experiments/engine/files/suggest.hpp"
#include "experiments/input/formats/formats.hpp"
#include "experiments/input/formats/text_grid.hpp"
#include "experiments/input/text/column_names.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

[[noreturn]] void refuse_orientation(const std::string& source, std::string_view reason) {
  throw InputError(
      fmt::format("cannot tell whether the genes of {} are in rows or in columns, as {}; say which with "
                  "--genes-in rows or --genes-in columns",
                  source, reason));
}

bool cells_are_columns(const TextGrid& grid, const std::string& source, const CellTable& cells) {
  const std::size_t in_columns = cells.count_known(grid.columns);
  const std::size_t in_rows = grid.corner ? cells.count_known(grid.rows) : 0;
  if (in_columns == 0 && in_rows == 0) {
    throw InputError(
        fmt::format("no cell of {} ({}) is a column ({}) or a row ({}) of {}; cells are joined by name",
                    cells.source(), cells.examples(), cite_some(grid.columns),
                    grid.corner ? cite_some(grid.rows) : "they have no names", source));
  }
  constexpr std::size_t clear_lead = 10;
  if (in_columns <= clear_lead * in_rows && in_rows <= clear_lead * in_columns) {
    refuse_orientation(source, fmt::format("{} names {} and {}", cells.source(), count_of(in_rows, "row"),
                                           count_of(in_columns, "column")));
  }
  return in_columns > in_rows;
}

bool genes_are_rows(const TextGrid& grid, const InputOptions& options, const CellTable* cells) {
  if (!options.genes_in.empty()) return options.genes_in == "rows";
  if (cells != nullptr) return cells_are_columns(grid, options.data, *cells);
  if (grid.row_times || grid.column_times) return grid.column_times.has_value();
  if (!grid.corner || is_one_of(*grid.corner, column_names::cells)) return false;
  if (is_one_of(*grid.corner, column_names::genes)) return true;
  refuse_orientation(options.data, "neither a cell table nor a time column shows it");
}

}  // namespace

RawData read_text_matrix(const InputOptions& options, const CellTable* cells) {
  TextGrid grid = read_text_grid(options);
  const bool wants_times = cells == nullptr && !options.time.empty();
  if (wants_times && !grid.row_times && !grid.column_times) {
    throw InputError(fmt::format(
        "{} has no column or row {}; if the times are in a table of their own, give it as --cells{}",
        options.data, cite(options.time), did_you_mean(options.time, grid.header)));
  }
  const bool in_rows = genes_are_rows(grid, options, cells);
  RawData data;
  data.values = in_rows ? std::move(grid.values) : transposed(std::move(grid.values), grid.columns.size());
  data.genes = std::move(in_rows ? grid.rows : grid.columns);
  data.cells = std::move(in_rows ? grid.columns : grid.rows);
  data.warnings = std::move(grid.warnings);
  if (in_rows && !grid.corner) {
    data.warnings.push_back(
        fmt::format("{} has no column of gene names, so the genes are numbered.", options.data));
  }
  if (wants_times) data.times = std::move(in_rows ? grid.column_times : grid.row_times);
  if (wants_times && !data.times) {
    throw InputError(fmt::format("--genes-in {} does not fit {}, where the time {} is one of the {}",
                                 options.genes_in, options.data, cite(options.time),
                                 in_rows ? "columns" : "rows"));
  }
  return data;
}

}  // namespace tvnet
