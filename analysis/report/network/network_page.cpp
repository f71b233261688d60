#include "analysis/report/network/network_page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/report/html/html.hpp"
#include "analysis/report/html/page.hpp"
#include "analysis/report/network/network_data.hpp"

namespace tvnet {

NetworkPage network_page(const Network& network, const NetworkPageOptions& options) {
  const NetworkData data = network_data(network, 0, options.max_links);
  NetworkPage page;
  if (data.floor > 0) {
    page.limit_note = fmt::format(
        "network.html holds the {} strongest of {} pairs of genes, so its threshold goes no lower than {}.{}",
        data.links, network.links.size() + network.unconfirmed.size(), data.floor,
        data.floor > options.threshold ? " edges.csv has every edge at the threshold that you chose." : "");
  }
  const std::string json = fmt::format(
      R"({{"threshold":{},"gene":{},"description":{},"warnings":{},"limitNote":{},"network":{}}})",
      std::max(options.threshold, data.floor), json_string(options.gene), json_string(options.description),
      json_array(options.warnings, json_string), json_string(page.limit_note), data.json);
  page.html = html_page({.title = options.title,
                         .lead_markup = std::string(page_asset("network_body.html")),
                         .head_markup = page_head("network.css", json,
                                                  {"graph.js", "layout.js", "paint.js", "network_view.js",
                                                   "network_panel.js", "network_controls.js"})});
  return page;
}

}  // namespace tvnet
