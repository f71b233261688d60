#include "analysis/report/network/network_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/report/html/page.hpp"
#include "analysis/report/network/network_data.hpp"
#include "analysis/report/network/shown_inference.hpp"

namespace tvnet {
namespace {

std::string network_html(nlohmann::json network, double threshold, const std::string& limit_note,
                         const NetworkPageOptions& options) {
  return html_page({.title = options.title,
                    .lead_markup = std::string(page_asset("network/body.html")),
                    .style = "network/style.css",
                    .scripts = {"network/graph.js", "network/layout.js", "network/compare.js",
                                "network/paint.js", "network/legend.js", "network/svg.js", "network/view.js",
                                "network/panel.js", "network/controls.js"},
                    .data = {{"threshold", threshold},
                             {"gene", options.gene},
                             {"description", options.description},
                             {"warnings", options.warnings},
                             {"limitNote", limit_note},
                             {"network", std::move(network)}}});
}

}  // namespace

NetworkPage network_page(const Network& network, const NetworkPageOptions& options) {
  NetworkData data = network_data(network, 0, options.max_links);
  NetworkPage page;
  if (data.floor > 0) {
    page.limit_note = fmt::format(
        "network.html holds the {} strongest of {} pairs of genes, so its threshold goes no lower than {}.{}",
        data.links, network.links.size() + network.unconfirmed.size(), data.floor,
        data.floor > options.threshold ? " edges.csv has every edge at the threshold that you chose." : "");
  }
  page.html =
      network_html(std::move(data.json), std::max(options.threshold, data.floor), page.limit_note, options);
  return page;
}

NetworkPage network_page(const ShownInference& shown, const NetworkPageOptions& options) {
  constexpr double highest_fdr = 0.3;
  CalledData data = called_data(shown, highest_fdr, options.max_links);
  return {network_html(std::move(data.json), 0, data.limit_note, options), data.limit_note};
}

}  // namespace tvnet
