#pragma once

#include <span>
#include <string>
#include <string_view>

#include "experiments/io/formats/text_grid.hpp"
#include "experiments/io/input_options.hpp"

namespace tvnet {

/// The time's name in the corner of a matrix heads either its first row, `labels`, or its first column, which
/// starts with `first_name`. True for the row.
bool header_holds_times(std::span<const std::string> labels, std::string_view first_name,
                        const InputOptions& options);

/// For a grid whose times are the names of its columns: takes the marks of replicates off them. Throws
/// InputError if the names may as well be those of numbered genes.
void settle_header_times(TextGrid& grid, const InputOptions& options);

}  // namespace tvnet
