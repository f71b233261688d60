#pragma once

#include <string>
#include <string_view>

#include "analysis/report/figures/figure.hpp"

namespace tvnet {

/// A gnuplot script that holds the figure's data, and draws NAME.svg and NAME.pdf in the
/// current folder. Three panels across make a PDF as wide as a journal's page, with letters of 8 points.
/// Throws std::invalid_argument for a figure without panels, or unless its name is a `figure_file_name`.
std::string gnuplot_script(const Figure& figure);

/// Such a script from its blocks of data and the commands that draw them. The size is in pixels.
std::string gnuplot_document(const std::string& name, double width, double height, std::string_view data,
                             std::string_view drawing);

/// Printable text as a string that means nothing else to gnuplot.
std::string gnuplot_string(std::string_view text);

/// Keeps letters, digits, '_' and inner '-', and at most 80 of them.
std::string figure_file_name(std::string_view name);

}  // namespace tvnet
