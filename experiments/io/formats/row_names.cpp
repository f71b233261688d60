#include "experiments/io/formats/row_names.hpp"

#include <algorithm>

#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/words.hpp"

namespace tvnet {

bool heads_names(std::string_view header) {
  return is_one_of(header, column_names::genes) || is_one_of(header, column_names::cells) ||
         is_one_of(header, column_names::any_names);
}

bool heads_identifiers(std::string_view header) {
  const std::vector<std::string> words = words_of(header);
  return !words.empty() &&
         (header.ends_with("ID") || is_one_of(words.back(),
                                              "id no nr number code index mouse animal patient subject donor "
                                              "embryo well library run individual"));
}

bool are_serial_numbers(const std::vector<std::string>& fields) {
  const auto not_below = [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() > b.size() : a >= b;
  };
  const auto padded = [](const std::string& field) { return field.size() > 1 && field[0] == '0'; };
  const auto as_long = [&](const std::string& field) { return field.size() == fields[0].size(); };
  return std::ranges::adjacent_find(fields, not_below) == fields.end() ||
         std::ranges::any_of(fields, padded) ||
         (fields[0].size() > 4 && std::ranges::all_of(fields, as_long));
}

}  // namespace tvnet
