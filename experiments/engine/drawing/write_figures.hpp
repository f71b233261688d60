#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/report/figures/figure.hpp"

namespace tvnet {

/// Writes NAME.svg, NAME.pdf, NAME.csv and the gnuplot script NAME.gp of each figure into `folder`, which is
/// created. A figure with many panels becomes several pages, and a name is changed if it is repeated or is no
/// safe file name.
///
/// It is no error if gnuplot is missing or fails: the data and the script are still written, and standard
/// error and the result say how to draw later. html_figures() puts the result into a report.
std::vector<DrawnFigure> write_figures(const std::filesystem::path& folder,
                                       const std::vector<Figure>& figures);

struct ScriptedFigure {
  /// Without its picture.
  DrawnFigure figure;
  std::string script;
};

/// The same for figures that have their scripts, and their data in NAME.csv.
std::vector<DrawnFigure> draw_scripts(const std::filesystem::path& folder,
                                      const std::vector<ScriptedFigure>& figures);

}  // namespace tvnet
