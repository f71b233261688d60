#include "analysis/report/network/network_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/report/html/page.hpp"
#include "analysis/report/network/network_data.hpp"

namespace tvnet {

NetworkPage network_page(const Network& network, const NetworkPageOptions& options) {
  NetworkData data = network_data(network, 0, options.max_links);
  NetworkPage page;
  if (data.floor > 0) {
    page.limit_note = fmt::format(
        "network.html holds the {} strongest of {} pairs of genes, so its threshold goes no lower than {}.{}",
        data.links, network.links.size() + network.unconfirmed.size(), data.floor,
        data.floor > options.threshold ? " edges.csv has every edge at the threshold that you chose." : "");
  }
  page.html = html_page({.title = options.title,
                         .lead_markup = std::string(page_asset("network/body.html")),
                         .style = "network/style.css",
                         .scripts = {"network/graph.js", "network/layout.js", "network/paint.js",
                                     "network/view.js", "network/panel.js", "network/controls.js"},
                         .data = {{"threshold", std::max(options.threshold, data.floor)},
                                  {"gene", options.gene},
                                  {"description", options.description},
                                  {"warnings", options.warnings},
                                  {"limitNote", page.limit_note},
                                  {"network", std::move(data.json)}}});
  return page;
}

}  // namespace tvnet
