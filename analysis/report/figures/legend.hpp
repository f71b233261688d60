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

/// Moves what several panels' legends have in common into the panel that it returns, to be shown once. Notes
/// that differ stay with their panels, as their only labels. Nothing is moved where one look has two
/// meanings, or where just two panels have notes.
Panel take_shared_legend(std::vector<Panel>& panels);

/// The place of the legend in the panel's chosen corner, unless it is too large or would hide data there.
std::optional<PixelBox> corner_place(const Panel& panel, const PlacedPanel& placed,
                                     const LegendBlock& legend);

}  // namespace tvnet
