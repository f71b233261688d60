#pragma once

#include <filesystem>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "analysis/report/network/shown_inference.hpp"

namespace tvnet {

/// Writes the network and the heat map of changes into `out`/figures, each as SVG, PDF, data and script. One
/// that has nothing to show is removed.
std::vector<DrawnFigure> write_paper_figures(const std::filesystem::path& out, const ShownInference& shown);

/// Removes what that writes.
void remove_paper_figures(const std::filesystem::path& out);

/// A row for each pair, with a column of weights for each time.
void write_cytoscape_table(const std::filesystem::path& path, const ShownInference& shown);

}  // namespace tvnet
