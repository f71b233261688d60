#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tvnet {

/// Texts that many rows and tables share, such as the genes' names.
using Labels = std::shared_ptr<const std::vector<std::string>>;

inline Labels shared_labels(std::vector<std::string> texts) {
  return std::make_shared<const std::vector<std::string>>(std::move(texts));
}

/// One named, typed column of a result. CSV files and data frames are views of it.
struct Column {
  enum class Type : std::uint8_t {
    number,
    /// Integers, in a language that has them and if all the values are whole.
    count,
    label,
    /// Labels that are in the order of time. A data frame has numbers if they all are.
    time,
  };

  std::string name;
  Type type = Type::number;
  /// NaN is a missing number. For labels, positions in `labels`, where -1 is missing.
  std::vector<double> values{};
  Labels labels{};
  /// The significant digits that a file keeps, and 0 for all.
  int digits = 0;
};

using Table = std::vector<Column>;
/// Each under the name of its file, without ".csv".
using Tables = std::vector<std::pair<std::string, Table>>;

/// Takes more rows of the table of that name. They have the columns and the labels of its first rows.
using TableSink = std::function<void(const std::string& name, const Table& rows)>;

inline std::size_t row_count(const Table& table) { return table.front().values.size(); }

/// Null if there is none.
inline const Column* find_column(const Table& table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &Column::name);
  return found == table.end() ? nullptr : &*found;
}

/// Defines a table over some rows, a line for each column. A field is a member of the row, or a function of
/// it.
///
///     Table table = TableOf(edges).label("gene", &Edge::gene, genes).number("weight", &Edge::weight).done();
template <typename Rows>
class TableOf {
 public:
  /// The rows must outlive it. `digits` is for all of its numbers.
  explicit TableOf(const Rows& rows, int digits = 0) : rows_(rows), digits_(digits) {}

  TableOf& number(std::string name, const auto& field) {
    return add({std::move(name), Column::Type::number, {}, {}, digits_}, field);
  }
  TableOf& count(std::string name, const auto& field) {
    return add({std::move(name), Column::Type::count}, field);
  }
  TableOf& label(std::string name, const auto& field, Labels labels) {
    return add({std::move(name), Column::Type::label, {}, std::move(labels)}, field);
  }
  TableOf& time(std::string name, const auto& field, Labels labels) {
    return add({std::move(name), Column::Type::time, {}, std::move(labels)}, field);
  }
  /// The field gives each row a text of its own.
  TableOf& text(std::string name, const auto& field) {
    std::vector<std::string> texts;
    texts.reserve(std::size(rows_));
    for (const auto& row : rows_) texts.emplace_back(std::invoke(field, row));
    int position = 0;
    return label(
        std::move(name), [&position](const auto&) { return position++; }, shared_labels(std::move(texts)));
  }
  /// Takes the last column back unless it is wanted.
  TableOf& only_if(bool wanted) {
    if (!wanted) table_.pop_back();
    return *this;
  }

  [[nodiscard]] Table done() { return std::move(table_); }

 private:
  TableOf& add(Column column, const auto& field) {
    column.values.reserve(std::size(rows_));
    for (const auto& row : rows_) column.values.push_back(static_cast<double>(std::invoke(field, row)));
    table_.push_back(std::move(column));
    return *this;
  }

  const Rows& rows_;
  int digits_;
  Table table_;
};

}  // namespace tvnet
