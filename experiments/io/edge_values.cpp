#include "experiments/io/edge_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "experiments/io/edge_words.hpp"
#include "experiments/io/table.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

bool is_truth_value(std::string_view field) {
  const std::optional<double> number = parse_number(field);
  return number ? *number == 0 || std::abs(*number) == 1 : parse_truth_word(field).has_value();
}

/// Answers questions about the columns that hold neither genes nor times.
class SpareColumns {
 public:
  SpareColumns(EdgeSample rows, const EdgeColumns& columns)
      : names_(rows[0]), body_(rows.subspan(columns.has_header ? 1 : 0)), columns_(columns) {}

  template <typename Test>
  [[nodiscard]] std::vector<std::size_t> where(Test test) const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (!columns_.holds(column) && test(column)) found.push_back(column);
    }
    return found;
  }

  /// Empty without a header.
  [[nodiscard]] std::string_view name(std::size_t column) const {
    return columns_.has_header ? std::string_view(names_[column]) : std::string_view();
  }

  /// Whether the first edge has a number there, or a missing one.
  [[nodiscard]] bool numeric(std::size_t column) const {
    return !body_.empty() && !body_[0][column].empty() && parse_number(body_[0][column]);
  }

  [[nodiscard]] bool mostly_numeric(std::size_t column) const { return mostly(column, is_number); }

  [[nodiscard]] bool mostly_binary(std::size_t column) const { return mostly(column, is_truth_value); }

  /// Positive and negative are signs, unless the column's name says that they are labels.
  [[nodiscard]] bool may_be_labels(std::size_t column) const {
    const auto is_signed = [](std::string_view field) { return is_one_of(field, "positive negative"); };
    const auto is_label = [](std::string_view field) {
      return is_truth_value(field) || means_missing(field);
    };
    const bool binary = !numeric(column) || whole_column(body_, column, is_label);
    return binary && mostly_binary(column) && !names_sign_or_direction(name(column)) &&
           !whole_column(body_, column, is_signed);
  }

  /// Whether numbers there can measure an edge, and grow with it.
  [[nodiscard]] bool may_be_weights(std::size_t column) const {
    if (column < std::min(columns_.from, columns_.to) || !numeric(column)) return false;
    if (columns_.has_header) {
      return !is_one_of(name(column), column_names::edge_labels) && !names_smaller_first(name(column)) &&
             !names_identifier(name(column));
    }
    // With no header, numbers behind a column of text are no values: TRRUST's fourth holds PubMed numbers.
    if (column > columns_.to + 1 && !parse_number(body_[0][columns_.to + 1])) return false;
    return !beside_each_gene(column);
  }

 private:
  /// Most of the fields that are not missing decide, so that a stray one is refused at its line and does not
  /// hide the column.
  [[nodiscard]] bool mostly(std::size_t column, bool (*test)(std::string_view)) const {
    const auto passed = std::ranges::count_if(body_, [&](const auto& row) { return test(row[column]); });
    const auto missing =
        std::ranges::count_if(body_, [&](const auto& row) { return means_missing(row[column]); });
    return 2 * passed > std::ssize(body_) - missing;
  }

  /// Whether the column is one of two that give the genes' numbers, as in "A 100 B 101".
  [[nodiscard]] bool beside_each_gene(std::size_t column) const {
    const auto whole_numbers = [&](std::size_t place) {
      return place < names_.size() && whole_column(body_, place, [](std::string_view field) {
               return field.find_first_not_of("0123456789") == std::string_view::npos;
             });
    };
    if (columns_.to != columns_.from + 2 || !whole_numbers(columns_.from + 1)) return false;
    if (columns_.from > 0 && whole_numbers(columns_.from - 1)) return column == columns_.from + 1;
    return whole_numbers(columns_.to + 1) && (column == columns_.from + 1 || column == columns_.to + 1);
  }

  std::span<const std::string> names_;
  EdgeSample body_;
  EdgeColumns columns_;
};

std::size_t asked_column(const std::string& source, std::span<const std::string> first,
                         const EdgeColumns& columns, const std::string& asked) {
  if (columns.has_header) {
    if (const auto named = find_name(first, asked)) return *named;
  }
  for (std::size_t column = 0; column < first.size(); ++column) {
    if (asked == std::to_string(column + 1) && !columns.holds(column)) return column;
  }
  refuse_column(source, asked, first);
}

std::optional<std::size_t> usual_value_column(const SpareColumns& spare) {
  for (const std::string_view words : column_names::edge_values) {
    const auto named = spare.where([&](std::size_t column) { return is_one_of(spare.name(column), words); });
    if (!named.empty()) return named[0];
  }
  return std::nullopt;
}

EdgeValueColumn only_one_of(std::vector<std::size_t> columns) {
  if (columns.size() == 1) return {.position = columns[0], .guessed = true};
  return {.rivals = std::move(columns)};
}

EdgeValueColumn ranking_values(const SpareColumns& spare) {
  if (const auto usual = usual_value_column(spare)) return {.position = usual};
  const auto weights = spare.where([&](std::size_t column) { return spare.may_be_weights(column); });
  if (!weights.empty()) return only_one_of(weights);
  const auto smaller_first = spare.where([&](std::size_t column) {
    return spare.mostly_numeric(column) && names_smaller_first(spare.name(column));
  });
  return smaller_first.empty() ? EdgeValueColumn{} : only_one_of({smaller_first[0]});
}

EdgeValueColumn reference_values(const SpareColumns& spare) {
  const auto named = spare.where([&](std::size_t column) {
    return names_truth_label(spare.name(column)) && spare.mostly_binary(column);
  });
  if (!named.empty()) return {.position = named[0], .is_label = true};

  const auto weights = spare.where([&](std::size_t column) {
    return spare.may_be_weights(column) && !names_sign_or_direction(spare.name(column));
  });
  auto labels = spare.where([&](std::size_t column) {
    return spare.may_be_labels(column) && (!spare.numeric(column) || spare.may_be_weights(column));
  });
  EdgeValueColumn values{.position = usual_value_column(spare)};
  if (!values.position) values = only_one_of(weights.empty() ? labels : weights);
  values.is_label = values.guessed && weights.empty();
  std::erase(labels, values.position);
  values.possible_labels = std::move(labels);
  return values;
}

}  // namespace

EdgeValueColumn find_edge_values(const std::string& source, EdgeSample rows, const EdgeColumns& columns,
                                 const EdgeTableOptions& options) {
  const SpareColumns spare(rows, columns);
  if (!options.value_column.empty()) {
    const std::size_t column = asked_column(source, rows[0], columns, options.value_column);
    return {.position = column, .is_label = options.is_reference && spare.mostly_binary(column)};
  }
  EdgeValueColumn values = options.is_reference ? reference_values(spare) : ranking_values(spare);
  if (options.needs_values && !values.position) {
    throw InputError(
        fmt::format("{} has {} beside the two genes; it needs one that is named weight, score or lambda",
                    source, values.rivals.empty() ? "no column of numbers" : "several columns of numbers"));
  }
  return values;
}

}  // namespace tvnet
