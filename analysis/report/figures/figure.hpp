#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tvnet {

// A figure as data. Every string is plain UTF-8 text and is shown as it is. A value that is not finite is a
// gap. experiments/engine/drawing/write_figures.hpp turns figures into files.

enum class Mark : std::uint8_t {
  /// `lower` and `upper` give a band. With no `y`, the band is drawn alone.
  line,
  /// `lower` and `upper` give error bars.
  points,
  /// Points joined by a line, with error bars.
  joined_points,
  /// Small pale points, for many.
  dots,
  /// Bars from 0, centred on `x` and as wide as the smallest gap in it.
  bars,
};

/// In place of a style's number: neutral grey, for chance levels, thresholds and expected ranges.
inline constexpr int guide_style = -1;

/// Series are drawn in order, so later ones lie on top. Those with error bars at the same x are set slightly
/// side by side.
struct Series {
  /// Names the series in the legend and in the CSV file. Without one, it is not in the legend.
  std::string label{};
  Mark mark = Mark::line;
  std::vector<double> x{};
  std::vector<double> y{};
  /// Both empty, or both as long as `x`.
  std::vector<double> lower{};
  std::vector<double> upper{};
  /// Picks colour, dashes and symbol, from 0. By default, the series' position among those that are no
  /// guides.
  std::optional<int> style{};
  /// Follows the label in the legend only, such as "AUC 0.964".
  std::string note{};
  /// Tells ordered series of one style apart: from -1, the lightest, to 1, the darkest.
  double shade = 0;
  /// Tells others apart: steps on to further dashes and symbols, and keeps the colour.
  int variant = 0;
};

struct Tick {
  double position = 0;
  std::string label;
};

struct Axis {
  std::string label{};
  /// By default the axis covers the data.
  std::optional<double> min{};
  std::optional<double> max{};
  bool log = false;
  /// In place of automatic ticks.
  std::vector<Tick> ticks{};
};

/// Cells on a grid that may be uneven. Neighbours meet half-way, on the axis's own scale.
struct HeatMap {
  struct Note {
    /// Written in the cell, if those of all cells fit.
    std::string text;
    /// What the cell stands for and the interval of its value, for the CSV file.
    std::string label;
    double lower = 0;
    double upper = 0;
  };

  /// The cells' centres, increasing.
  std::vector<double> x;
  std::vector<double> y;
  /// The cell at (x[i], y[j]) is values[j * x.size() + i].
  std::vector<double> values;
  Axis colour{};
  /// A gap takes the lowest colour, where it stands for a value too small to measure.
  bool gaps_are_low = false;
  /// Empty, or one for each value.
  std::vector<Note> notes{};
};

/// A corner is used only while the legend fits there. Otherwise it goes below the panel.
enum class Legend : std::uint8_t { below, top_left, top_right, bottom_left, bottom_right, none };

struct Panel {
  std::string title{};
  Axis x{};
  Axis y{};
  std::vector<Series> series{};
  /// Lies under the series.
  std::optional<HeatMap> heat_map{};
  Legend legend = Legend::below;
};

struct Figure {
  /// The files' name, without a suffix.
  std::string name{};
  /// Title and caption are shown by reports. As in a journal, they are not part of the picture.
  std::string title{};
  std::string caption{};
  std::vector<Panel> panels{};
  /// Panels per row. 0 chooses.
  int columns = 0;
  /// A panel's height over its width.
  double aspect = 1;
  /// Of the PDF file, in centimetres; 0 chooses. Letters keep their size, so a figure that cannot be that
  /// small is larger.
  double width = 0;
  double height = 0;
};

/// A figure as a report shows it.
struct DrawnFigure {
  std::string name;
  std::string title;
  std::string caption;
  /// Empty if it could not be drawn.
  std::string svg{};
  /// Why not, and how to draw it later.
  std::string problem{};
};

/// A guide from (x0, y0) to (x1, y1).
Series guide_line(double x0, double y0, double x1, double y1);

/// The shade of the value at this place, from 0, among so many in increasing order.
double ordered_shade(std::ptrdiff_t place, std::ptrdiff_t count);

/// Bars that count the values in equal bins over [low, high]. Values outside are left out.
Series histogram(const std::vector<double>& values, double low, double high, int bins);

/// The figure, or if it has more panels than one page can show, its parts NAME, NAME-2, ...
std::vector<Figure> split_into_pages(const Figure& figure);

int column_count(const Figure& figure);

/// Each series' style, with the defaults filled in.
std::vector<int> series_styles(const Panel& panel);

/// Throws std::invalid_argument where lengths do not agree.
void check_figure(const Figure& figure);

}  // namespace tvnet
