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
  nlohmann::json data = times_json(options.times);
  data.update({{"threshold", threshold},
               {"gene", options.gene},
               {"description", options.description},
               {"warnings", options.warnings},
               {"limitNote", limit_note},
               {"isPart", options.is_part}});
  data["network"] = std::move(network);
  return html_page(
      {.title = options.title,
       .lead_markup = std::string(page_asset("network/body.html")),
       .style = "network/style.css",
       .scripts = {"network/graph.js", "network/steps.js", "network/layout.js", "network/compare.js",
                   "network/routes.js", "network/labels.js", "network/paint.js", "network/legend.js",
                   "network/save.js", "network/shown.js", "network/view.js", "network/panel.js",
                   "network/gene.js", "network/controls.js"},
       .data = std::move(data)});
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
  CalledData data = called_data(shown, {.highest_fdr = 0.3, .max_links = options.max_links});
  return {network_html(std::move(data.json), 0, data.limit_note, options), data.limit_note};
}

}  // namespace tvnet
