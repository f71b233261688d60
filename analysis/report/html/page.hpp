#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/report/html/file_check.hpp"

namespace tvnet {

/// A file as it was when the program was built: "fit/paths.js" is analysis/report/fit/assets/paths.js.
std::string_view page_asset(std::string_view name);

struct HtmlSection {
  std::string heading;
  std::string markup;
  /// Paths from the page's folder. The section ends with links to those that are there.
  std::vector<std::string> files{};
};

/// Members named `markup` go into the page as they are. All else is escaped.
struct HtmlPage {
  std::string title;
  /// Stands between the title and the list of sections.
  std::string lead_markup{};
  /// Those with no markup are left out.
  std::vector<HtmlSection> sections{};
  FileCheck has_file{};
  /// The asset that adds to the style of every page, if any.
  std::string_view style{};
  /// Assets, in the order in which they run. They find d3, `pageState` of html/state.js, and `data` as the
  /// constant `pageData`.
  std::vector<std::string_view> scripts{};
  nlohmann::json data{};
};

/// A whole document that needs no other file.
std::string html_page(const HtmlPage& page);

}  // namespace tvnet
