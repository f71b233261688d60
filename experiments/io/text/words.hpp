#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/text.hpp"
#include "model/base/words.hpp"

namespace tvnet {

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trim_blanks(std::string_view text);

/// Unless there are no names, adds a sentence such as: Left out 2 cells with no time: "a", "b".
void warn_of(std::vector<std::string>& warnings, std::string_view verb, std::span<const std::string> names,
             std::string_view noun, std::string_view rest, std::size_t shown = 3);

/// Whether the fields are 0, 1, 2, ... or 1, 2, 3, ...
bool counts_rows(std::span<const std::string> fields);

bool all_differ(std::span<const std::string> fields);

}  // namespace tvnet
