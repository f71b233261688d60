#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// The most genes, cells or fields in a row.
inline constexpr std::size_t max_dimension = 10'000'000;

using RowFields = std::vector<std::string_view>;

/// Cuts a record into trimmed fields as RFC 4180 has it, and takes a quote elsewhere than at the start of a
/// field as text. A space as the separator stands for any run of spaces. The fields point into `record`,
/// which is changed. Stops one field past `max_dimension`. Returns false if the record ends inside quotes.
bool split_fields(std::string& record, char separator, RowFields& fields);

/// Whether a line that starts inside a quoted field holds the closing quote.
bool closes_quote(std::string_view line);

/// The number of fields up to the last one that is not empty.
std::size_t filled_width(const RowFields& fields);

}  // namespace tvnet
