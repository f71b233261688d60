#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "model/base/text.hpp"

namespace tvnet {

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trim_blanks(std::string_view text);

/// Whether a column name is in a list of lower-case words with a space between each. Letter case, spaces and
/// punctuation in the name do not count: "Cell ID" and "cell_id" are both "cellid".
bool is_one_of(std::string_view name, std::string_view words);

/// Unless there are no names, adds a sentence such as: Left out 2 cells with no time: "a", "b".
void warn_of(std::vector<std::string>& warnings, std::string_view verb, std::span<const std::string> names,
             std::string_view noun, std::string_view rest, std::size_t shown = 3);

/// The runs of letters and digits, in lower case: "GSM1_d0.mtx" has "gsm1", "d0" and "mtx".
std::vector<std::string> words_of(std::string_view text);

/// Whether the fields are 0, 1, 2, ... or 1, 2, 3, ...
bool counts_rows(std::span<const std::string> fields);

bool all_differ(std::span<const std::string> fields);

/// Whether the text is not empty, and has only 0 to 9.
bool is_digits(std::string_view text);

}  // namespace tvnet
