#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "experiments/interfaces/memory/call.hpp"

namespace tvnet::memory {

/// A column with `field` of each row. The field may be a member or a function.
template <typename Item, typename Rows, typename Field>
std::vector<Item> column_of(const Rows& rows, const Field& field) {
  std::vector<Item> column;
  column.reserve(rows.size());
  for (const auto& row : rows) column.push_back(static_cast<Item>(std::invoke(field, row)));
  return column;
}

/// Integers if all the numbers are whole, as a reader of the command line's files would have them.
Column plain_numbers(std::vector<double> numbers);

/// The times of these groups, and a missing one for -1: numbers if all labels are, and else ordered labels.
Column time_column(std::vector<int> groups, const std::vector<std::string>& labels);

/// A column with each of the texts once.
Labels text_column(std::vector<std::string> texts);

}  // namespace tvnet::memory
