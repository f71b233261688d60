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
)";

constexpr std::string_view graphml_call_keys =
    R"(<key id="rate" for="graph" attr.name="fdr" attr.type="double"/>
<key id="probability" for="edge" attr.name="probability" attr.type="double"/>
<key id="fdr" for="edge" attr.name="fdr" attr.type="double"/>
)";

std::vector<std::string> escaped_for_xml(std::vector<std::string> texts) {
  for (std::string& text : texts) text = escape_html(text);
  return texts;
}

/// `keys`, `graph_data` and `data` are XML.
class GraphmlFile {
 public:
  GraphmlFile(const std::filesystem::path& path, const Network& network, std::string_view keys,
              std::string_view graph_data, const GeneSet& genes)
      : file_(path), names_(escaped_for_xml(network.genes)), times_(escaped_for_xml(network.times)) {
    file_.write(fmt::format("{}{}<graph id=\"network\" edgedefault=\"undirected\">\n{}\n", graphml_start,
                            keys, graph_data));
    for (std::size_t gene = 0; gene < names_.size(); ++gene) {
      if (!genes[gene]) continue;
      file_.write(fmt::format(
          "<node id=\"{0}\"><data key=\"name\">{0}</data><data key=\"fitted\">{1}</data></node>\n",
          names_[gene], network.fitted[gene] ? "true" : "false"));
    }
  }

  void add_edge(int gene1, int gene2, std::size_t t, float weight, std::string_view data) {
    file_.write(fmt::format(
        "<edge source=\"{}\" target=\"{}\"><data key=\"time\">{}</data><data key=\"time_index\">{}</data>"
        "<data key=\"weight\">{}</data>{}</edge>\n",
        names_[gene1], names_[gene2], times_[t], t + 1, format_number(weight, weight_digits), data));
  }

  void commit() {
    file_.write("</graph>\n</graphml>\n");
    file_.commit();
  }

 private:
  AtomicFile file_;
  std::vector<std::string> names_;
  std::vector<std::string> times_;
};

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
  GraphmlFile file(path, network, "", fmt::format(R"(<data key="threshold">{}</data>)", threshold), genes);
  for_each_edge(network, threshold, [&](const Link& link, std::size_t t, float weight) {
    file.add_edge(link.gene1, link.gene2, t, weight, "");
  });
  file.commit();
}

void write_graphml(const std::filesystem::path& path, const Network& network, double fdr,
                   const GeneSet& genes, std::span<const EdgeCall> edges) {
  GraphmlFile file(path, network, graphml_call_keys, fmt::format(R"(<data key="rate">{}</data>)", fdr),
                   genes);
  for (const EdgeCall& edge : edges) {
    file.add_edge(
        edge.gene1, edge.gene2, edge.time, edge.weight,
        fmt::format(R"(<data key="probability">{}</data><data key="fdr">{}</data>)",
                    format_number(edge.probability, weight_digits), format_number(edge.fdr, weight_digits)));
  }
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
