#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

// Figures are laid out in the SVG file's pixels, from the top left corner.
inline constexpr double letter_size = 13;
inline constexpr double line_pitch = 16;
/// In the PDF file.
inline constexpr double points_per_pixel = 0.6;
inline constexpr double pixels_per_centimetre = 72 / 2.54 / points_per_pixel;

/// Valid UTF-8 on one line: control characters become spaces, and bytes that are no character become U+FFFD.
std::string printable_text(std::string_view text);

/// An estimate for DejaVu Sans, which is wider than the other common sans-serif fonts.
double lettering_width(std::string_view text);

/// Printable lines no wider than `width`, broken at spaces where possible. An ellipsis marks what is cut off.
std::vector<std::string> wrap_lettering(std::string_view text, double width, int max_lines);

}  // namespace tvnet
