#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "experiments/io/raw_data.hpp"
#include "experiments/io/table.hpp"

namespace tvnet {

/// Each cell's time as text; nothing for a cell that is left out and already counted.
using CellTimes = std::vector<std::optional<std::string>>;

/// A table with a row per cell. Its names are in whichever column has the most of the matrix's names.
/// Cell Ranger's aggregation.csv serves too: its row N is about the barcodes that end in -N.
class CellTable {
 public:
  /// Throws InputError if the file has no column called `time`. A table that is joined `by_position` needs
  /// no names and no header: `time` may be the number of a column.
  CellTable(const std::string& path, const std::string& time, const std::string& encoding,
            bool by_position = false);

  [[nodiscard]] const std::string& source() const { return table_.source; }
  [[nodiscard]] std::size_t rows() const { return table_.rows.size(); }
  /// How many of the names, repeats included, are cells of the table.
  [[nodiscard]] std::size_t count_known(std::span<const std::string> names) const;
  /// The start of the table's first column, for a message.
  [[nodiscard]] std::string examples() const;

  [[nodiscard]] const std::vector<std::string>& header() const { return table_.header; }
  [[nodiscard]] bool has_column(const std::string& name) const {
    return table_.find_column(name).has_value();
  }
  /// A column's field for each of the cells; empty for one that the table lacks.
  [[nodiscard]] std::vector<std::string> column(const std::string& name,
                                                std::span<const std::string> cells) const;

  /// Adds its `columns_to_check` to those of the data, which must have been joined.
  void add_columns_to_check(RawData& data) const;

  /// Warns of cells on one side only. Throws InputError if no cell is on both, or if a repeated name makes
  /// the join ambiguous.
  [[nodiscard]] CellTimes join(RawData& data) const;

 private:
  struct NameColumn {
    std::size_t column = 0;
    std::size_t matches = 0;
    /// Names match only in another letter case, or as R's make.names() rewrites them: AAAC-1 as AAAC.1.
    bool rewritten = false;
  };

  [[nodiscard]] NameColumn name_column(std::span<const std::string> names) const;
  [[nodiscard]] CellTimes join_by_position(RawData& data) const;
  [[nodiscard]] bool is_aggregation() const;
  /// The row of each cell, or -1. `again` is told of each later row about a cell, with its first.
  [[nodiscard]] std::vector<int> rows_of(
      std::span<const std::string> cells,
      const std::function<void(const std::string& cell, int first, int row)>& again = {}) const;
  [[nodiscard]] std::vector<std::string> fields_of(std::size_t column, std::span<const int> rows) const;

  TextTable table_;
  bool by_position_;
  std::size_t time_column_;
};

}  // namespace tvnet
