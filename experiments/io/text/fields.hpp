#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/io/limits.hpp"

namespace tvnet {

using RowFields = std::vector<std::string_view>;

/// Cuts a record into trimmed fields as RFC 4180 has it, and takes a quote elsewhere than at the start of a
/// field as text. A space as the separator stands for any run of spaces. The fields point into `record`,
/// which is changed. Stops one field past `max_dimension`. Returns false if the record ends inside quotes.
bool split_fields(std::string& record, char separator, RowFields& fields);

/// Whether a line that starts inside a quoted field holds the closing quote.
bool closes_quote(std::string_view line);

/// The number of fields up to the last one that is not empty.
std::size_t filled_width(const RowFields& fields);

/// The length of all the fields together.
std::size_t text_bytes(const RowFields& fields);

}  // namespace tvnet
