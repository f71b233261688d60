#pragma once

#include <string>
#include <vector>

#include "analysis/report/figures/layout.hpp"

namespace tvnet {

/// A panel's data blocks, and the clauses of the `plot` command that draw them.
struct GnuplotMarks {
  std::string data;
  std::vector<std::string> clauses;
};

/// `number` keeps the blocks' names apart from those of other panels.
GnuplotMarks gnuplot_marks(const Panel& panel, const PanelScales& scales, int number);

/// The commands that draw a legend's sample.
std::string gnuplot_swatch(const PlacedSwatch& swatch, const FigureLayout& layout);

/// A point of the page in gnuplot's coordinates.
std::string gnuplot_position(double x, double y, const FigureLayout& layout);

}  // namespace tvnet
