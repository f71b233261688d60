#pragma once

#include <map>
#include <string>
#include <string_view>

namespace tvnet {

/// In pixels from the top left corner.
struct SketchPoint {
  double x = 0;
  double y = 0;
};

/// A picture without axes, such as a network. Boxes lie lowest, then lines, dots and text. Colours are
/// 0xRRGGBB.
class Sketch {
 public:
  static constexpr double text_size = 11;
  static double text_width(std::string_view text);

  void box(SketchPoint corner, SketchPoint opposite, unsigned colour);
  void line(SketchPoint from, SketchPoint to, unsigned colour, double width);
  void dot(SketchPoint centre, double radius, unsigned colour);
  /// Plain text, whose middle is at the point's height. `anchor` is "left", "center" or "right".
  void text(SketchPoint at, std::string_view text, std::string_view anchor = "left", int degrees = 0,
            unsigned colour = 0x1a1a1a);

  /// As `gnuplot_script`.
  [[nodiscard]] std::string script(const std::string& name, int width, int height) const;

 private:
  std::string boxes_;
  /// By twice their width.
  std::map<long, std::string> lines_;
  std::string dots_;
  std::string labels_;
};

}  // namespace tvnet
