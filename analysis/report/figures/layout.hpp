#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "analysis/report/figures/scales.hpp"

namespace tvnet {

struct PixelBox {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double right() const { return left + width; }
  [[nodiscard]] double bottom() const { return top + height; }
};

enum class TextAnchor : std::uint8_t { left, centre, right };

/// One printable line, anchored half-way up its letters.
struct PlacedText {
  std::string text;
  double x = 0;
  double y = 0;
  TextAnchor anchor = TextAnchor::left;
  /// Anticlockwise.
  int degrees = 0;
  bool white = false;
};

/// A series' style, shade and variant.
struct SeriesLook {
  int style = 0;
  double shade = 0;
  int variant = 0;

  bool operator==(const SeriesLook&) const = default;
};

/// A series' sample in a legend.
struct PlacedSwatch {
  Mark mark = Mark::line;
  SeriesLook look{};
  /// The series is a band with no line.
  bool band_only = false;
  PixelBox box{};

  [[nodiscard]] bool looks_like(const PlacedSwatch& other) const {
    return mark == other.mark && look == other.look && band_only == other.band_only;
  }
};

struct PlacedPanel {
  PanelScales scales;
  PixelBox plot{};
  /// Of no width unless the panel shows one.
  PixelBox colour_bar{};
};

/// Where everything goes. It is worked out here, and not by gnuplot, so that SVG and PDF agree, panels line
/// up, and long text wraps or makes room for itself.
struct FigureLayout {
  double width = 0;
  double height = 0;
  std::vector<PlacedPanel> panels{};
  std::vector<PlacedText> texts{};
  std::vector<PlacedSwatch> swatches{};
};

FigureLayout lay_out(Figure figure);

}  // namespace tvnet
