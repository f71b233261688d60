#include "experiments/jobs/folders/exports.hpp"

#include <fmt/format.h>
#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/report/html/markup.hpp"
#include "analysis/tables/table.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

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

/// The text with "_" for each character that XML does not allow in a token: of others than ASCII, all but the
/// letters.
std::string as_xml_token(std::string_view text) {
  std::string token;
  for (std::size_t first = 0, last = 0; first < text.size(); first = last) {
    for (last = first + 1; last < text.size() && continues_character(text[last]);) ++last;
    // UTF-8 sorts as its code points do.
    const std::string_view c = text.substr(first, last - first);
    const auto in = [&](std::string_view low, std::string_view high) { return c >= low && c <= high; };
    const bool allowed = in("0", ":") || in("A", "Z") || in("a", "z") || in("-", ".") || c == "\u00B7" ||
                         (in("\u00C0", "\u1FFF") && c != "\u00D7" && c != "\u00F7" && c != "\u037E") ||
                         in("\u3041", "\u30FA") || in("\u30FC", "\u30FE") || in("\u4E00", "\u9FA5") ||
                         in("\uAC00", "\uD7A3");
    token += allowed ? c : "_";
  }
  return token;
}

/// A node's id is its name if that is a token. Other ids come near it, and differ from all names.
std::vector<std::string> node_ids(std::vector<std::string> names) {
  std::set<std::string> taken(names.begin(), names.end());
  for (std::string& name : names) {
    const std::string token = as_xml_token(name);
    if (token == name) continue;
    name = token;
    for (int number = 2; !taken.insert(name).second; ++number) name = fmt::format("{}_{}", token, number);
  }
  return names;
}

}  // namespace

void write_graphml(const std::filesystem::path& path, const NetworkResult& result) {
  const std::vector<std::string> names = escaped_for_xml(result.network.genes);
  const std::vector<std::string> ids = node_ids(result.network.genes);
  const std::vector<std::string> times = escaped_for_xml(result.network.times);
  AtomicFile file(path);
  file.write(
      fmt::format("{}{}<graph id=\"network\" edgedefault=\"undirected\">\n<data key=\"{}\">{}</data>\n",
                  graphml_start, result.calls ? graphml_call_keys : "", result.calls ? "rate" : "threshold",
                  result.calls ? result.calls->inference.fdr : result.page.threshold));
  for (std::size_t gene = 0; gene < names.size(); ++gene) {
    if (!result.genes[gene]) continue;
    file.write(
        fmt::format("<node id=\"{}\"><data key=\"name\">{}</data><data key=\"fitted\">{}</data></node>\n",
                    ids[gene], names[gene], result.network.fitted[gene] ? "true" : "false"));
  }
  const Table& edges = result.tables.front().second;
  for (std::size_t row = 0; row < row_count(edges); ++row) {
    const auto position = [&](std::string_view name) {
      return static_cast<std::size_t>(find_column(edges, name)->values[row]);
    };
    file.write(fmt::format(
        R"(<edge source="{}" target="{}"><data key="time">{}</data><data key="time_index">{}</data>)",
        ids[position("gene1")], ids[position("gene2")], times[position("time")], position("time") + 1));
    for (const char* name : {"weight", "probability", "fdr"}) {
      if (const Column* column = find_column(edges, name))
        file.write(fmt::format(R"(<data key="{}">{}</data>)", name,
                               format_number(column->values[row], column->digits)));
    }
    file.write("</edge>\n");
  }
  file.write("</graph>\n</graphml>\n");
  file.commit();
}

}  // namespace tvnet
