#include "analysis/report/html/page.hpp"

#include <fmt/format.h>

#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/script_json.hpp"

namespace tvnet {
namespace {

std::string styles_and_scripts(const HtmlPage& page) {
  std::string markup = fmt::format("<style>\n{}{}</style>\n", page_asset("html/style.css"),
                                   page.style.empty() ? "" : page_asset(page.style));
  const auto add_script = [&](std::string_view name) {
    markup += fmt::format("<script>\n{}</script>\n", page_asset(name));
  };
  add_script("html/state.js");
  add_script("html/tables.js");
  if (page.scripts.empty()) return markup;
  markup += fmt::format("<script>\n/*\n{}*/\n{}\n</script>\n<script>const pageData = {};</script>\n",
                        page_asset("html/d3_licence.txt"), page_asset("d3.min.js"), script_json(page.data));
  for (const std::string_view script : page.scripts) add_script(script);
  return markup;
}

}  // namespace

std::string html_page(const HtmlPage& page) {
  std::string links;
  std::string sections;
  int number = 0;
  for (const HtmlSection& section : page.sections) {
    if (section.markup.empty()) continue;
    links += fmt::format("<a href=\"#section-{}\">{}</a> ", ++number, escape_html(section.heading));
    std::vector<std::string> files = section.files;
    std::erase_if(files, [&](const std::string& path) { return !page.has_file || !page.has_file(path); });
    sections += fmt::format("<section id=\"section-{}\">{}\n{}{}</section>\n", number,
                            html_element("h2", section.heading), section.markup, html_file_links(files));
  }
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<link rel=\"icon\" href=\"data:,\">\n<title>{0}</title>\n{1}</head>\n"
      "<body>\n<h1>{0}</h1>\n{2}\n{3}{4}</body>\n</html>\n",
      escape_html(page.title), styles_and_scripts(page), page.lead_markup,
      number > 1 ? "<nav>" + links + "</nav>\n" : "", sections);
}

}  // namespace tvnet
