#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "analysis/tables/table.hpp"
#include "experiments/engine/files/files.hpp"

namespace tvnet {

/// The shortest text that reads back as the same double. NaN is NA and infinities are Inf and -Inf, which R
/// and pandas both read as numbers.
std::string format_number(double value);
/// The same, rounded to so many significant digits.
std::string format_number(double value, int digits);

/// Puts an apostrophe before text that a spreadsheet would run as a formula: text that starts with =, +, -,
/// @, a tab or a carriage return, perhaps behind apostrophes of its own. A plain number such as -1.5 is left
/// alone.
std::string guard_formula(std::string_view text);
/// Undoes guard_formula, for reading our own tables back.
std::string unguard_formula(std::string_view text);

/// Streams a table to disk. It appears under its name, whole, at commit(), or not at all.
///
///     CsvWriter table(folder / "edges.csv", {"gene1", "gene2", "weight"});
///     table.text(a).text(b).number(w).end_row();
///     table.commit();
class CsvWriter {
 public:
  CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& columns, char separator = ',');

  /// Guarded against formulas, and quoted where it must be.
  CsvWriter& text(std::string_view value);
  CsvWriter& number(double value);
  CsvWriter& number(double value, int digits);
  CsvWriter& integer(std::int64_t value);
  /// NA.
  CsvWriter& missing();
  /// Fields that many rows start with, encoded once.
  struct Start {
    std::string encoded;
    std::size_t fields = 0;
  };
  /// Takes the row so far off the writer.
  Start take_start() { return {std::exchange(row_, {}), std::exchange(fields_, 0)}; }
  CsvWriter& start(const Start& start);
  /// Throws std::logic_error unless the row has one field per column.
  void end_row();
  /// All rows of a table that has these columns.
  void add_rows(const Table& table);

  void commit(bool lasting = true) { file_.commit(lasting); }

 private:
  CsvWriter& field(std::string_view encoded);

  AtomicFile file_;
  std::size_t columns_;
  char separator_;
  std::size_t fields_ = 0;
  std::string row_;
};

void write_table(const std::filesystem::path& path, const Table& table, char separator = ',');
/// As write_scratch_file.
void write_scratch_table(const std::filesystem::path& path, const Table& table);

/// The tables that a job streams, as NAME.csv in a folder. None appears before commit().
class TableFolder {
 public:
  explicit TableFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// As TableSink.
  void add(const std::string& name, const Table& rows);
  void commit();

 private:
  std::filesystem::path folder_;
  std::map<std::string, CsvWriter> files_;
};

}  // namespace tvnet
