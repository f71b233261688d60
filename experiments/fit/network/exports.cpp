#include "experiments/fit/network/exports.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/report/html/markup.hpp"
#include "experiments/engine/files/csv.hpp"

namespace tvnet {
namespace {

constexpr int weight_digits = 6;

constexpr std::string_view graphml_start = R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="threshold" for="graph" attr.name="threshold" attr.type="double"/>
<key id="name" for="node" attr.name="name" attr.type="string"/>
<key id="fitted" for="node" attr.name="fitted" attr.type="boolean"/>
<key id="time" for="edge" attr.name="time" attr.type="string"/>
<key id="time_index" for="edge" attr.name="time_index" attr.type="int"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph id="network" edgedefault="undirected">
)";

/// Calls `visit(link, t, weight)`.
template <typename Visit>
void for_each_edge(const Network& network, double threshold, Visit visit) {
  for (const Link& link : links_above(network.links, threshold)) {
    const auto weights = network.weights_of(link);
    for (std::size_t t = 0; t < weights.size(); ++t) {
      if (is_edge(weights[t], threshold)) visit(link, t, weights[t]);
    }
  }
}

std::vector<std::string> escaped_for_xml(std::vector<std::string> texts) {
  for (std::string& text : texts) text = escape_html(text);
  return texts;
}

}  // namespace

std::int64_t write_edges(const std::filesystem::path& path, const Network& network, double threshold) {
  CsvWriter table(path, {"gene1", "gene2", "time", "weight"});
  std::int64_t rows = 0;
  for_each_edge(network, threshold, [&](const Link& link, std::size_t t, float weight) {
    table.text(network.genes[link.gene1]).text(network.genes[link.gene2]).text(network.times[t]);
    table.number(weight, weight_digits).end_row();
    ++rows;
  });
  table.commit();
  return rows;
}

void write_graphml(const std::filesystem::path& path, const Network& network, double threshold,
                   const GeneSet& genes) {
  const std::vector<std::string> names = escaped_for_xml(network.genes);
  const std::vector<std::string> times = escaped_for_xml(network.times);
  AtomicFile file(path);
  file.write(graphml_start);
  file.write(fmt::format("<data key=\"threshold\">{}</data>\n", threshold));
  for (std::size_t gene = 0; gene < names.size(); ++gene) {
    if (!genes[gene]) continue;
    file.write(
        fmt::format("<node id=\"{0}\"><data key=\"name\">{0}</data><data key=\"fitted\">{1}</data></node>\n",
                    names[gene], network.fitted[gene] ? "true" : "false"));
  }
  for_each_edge(network, threshold, [&](const Link& link, std::size_t t, float weight) {
    file.write(fmt::format(
        "<edge source=\"{}\" target=\"{}\"><data key=\"time\">{}</data><data key=\"time_index\">{}</data>"
        "<data key=\"weight\">{}</data></edge>\n",
        names[link.gene1], names[link.gene2], times[t], t + 1, format_number(weight, weight_digits)));
  });
  file.write("</graph>\n</graphml>\n");
  file.commit();
}

void write_ranked_edges(const std::filesystem::path& path, const Network& network, std::size_t max_pairs) {
  CsvWriter table(path, {"Gene1", "Gene2", "EdgeWeight"}, '\t');
  for (const Link& link : std::span(network.links).first(std::min(max_pairs, network.links.size()))) {
    for (const auto& [from, to] : {std::pair{link.gene1, link.gene2}, {link.gene2, link.gene1}}) {
      table.text(network.genes[from]).text(network.genes[to]).number(link.strength, weight_digits).end_row();
    }
  }
  table.commit();
}

void write_sweep(const std::filesystem::path& path, const Network& network,
                 std::span<const SweepStep> steps) {
  CsvWriter table(path, {"threshold", "time", "edges", "genes", "largest_component"});
  for (const SweepStep& step : steps) {
    for (std::size_t t = 0; t < step.sizes.size(); ++t) {
      const NetworkSize& size = step.sizes[t];
      table.number(step.threshold).text(network.times[t]);
      table.integer(size.edges).integer(size.genes).integer(size.largest_component).end_row();
    }
  }
  table.commit();
}

}  // namespace tvnet
