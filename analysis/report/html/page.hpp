#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// A file as it was when the program was built: "fit/paths.js" is analysis/report/fit/assets/paths.js.
std::string_view page_asset(std::string_view name);

struct HtmlSection {
  std::string heading;
  std::string markup;
};

/// Members named `markup` go into the page as they are. All else is escaped.
struct HtmlPage {
  std::string title;
  /// Stands between the title and the list of sections.
  std::string lead_markup{};
  /// Those with no markup are left out.
  std::vector<HtmlSection> sections{};
  /// The asset that adds to the style of every page, if any.
  std::string_view style{};
  /// Assets, in the order in which they run. They find d3, and `data` as the constant `pageData`.
  std::vector<std::string_view> scripts{};
  nlohmann::json data{};
};

/// A whole document that needs no other file.
std::string html_page(const HtmlPage& page);

}  // namespace tvnet
