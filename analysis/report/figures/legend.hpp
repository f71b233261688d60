#pragma once

#include <optional>
#include <vector>

#include "analysis/report/figures/layout.hpp"

namespace tvnet {

/// A legend, placed relative to its own top left corner.
struct LegendBlock {
  double width = 0;
  double height = 0;
  std::vector<PlacedText> texts{};
  std::vector<PlacedSwatch> swatches{};

  void add_to(FigureLayout& layout, double left, double top) const;
};

/// The panel's labelled series, in as many columns as fit.
LegendBlock legend_block(const Panel& panel, double max_width);

/// Whether the panels' legends would read the same.
bool same_legend(const Panel& first, const Panel& second);

/// The place of the legend in the panel's chosen corner, unless it is too large or would hide data there.
std::optional<PixelBox> corner_place(const Panel& panel, const PlacedPanel& placed,
                                     const LegendBlock& legend);

}  // namespace tvnet
