#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// Whether a column's header says that it names genes or cells.
bool heads_names(std::string_view header);

/// Whether it says that the column's numbers identify something: mouse, well_id.
bool heads_identifiers(std::string_view header);

/// Whole numbers that rise, or are padded to one length, were handed out and not counted. There must be one.
bool are_serial_numbers(const std::vector<std::string>& fields);

}  // namespace tvnet
