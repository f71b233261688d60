#include "experiments/io/edge_sif.hpp"

#include <algorithm>
#include <string>

#include "experiments/io/edge_columns.hpp"
#include "experiments/io/edge_names.hpp"
#include "experiments/io/edge_words.hpp"
#include "experiments/io/text/fields.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

bool is_sif_line(const RowFields& fields) {
  return fields.size() > 2 && !names_interaction_type(fields[1]) && !is_interaction_type(fields[2]) &&
         is_number(fields[0]) == is_number(fields[2]);
}

}  // namespace

std::optional<EdgeTable> read_sif(const std::filesystem::path& path) {
  const std::string name = fold_case(path.filename().string());
  if (!name.ends_with(".sif") && !name.ends_with(".sif.gz")) return std::nullopt;

  LineReader lines(path);
  EdgeTable table;
  table.source = path.string();
  MemoryBudget budget(lines.source());
  EdgeNameIndex gene_index(table.genes, budget);
  RowFields fields;
  char separator = ' ';
  while (const auto line = lines.next()) {
    if (line->starts_with('#')) continue;
    // Names may hold spaces in a file with tabs.
    if (line->find('\t') != std::string_view::npos) separator = '\t';
    std::string record(*line);
    if (!split_fields(record, separator, fields)) return std::nullopt;
    std::erase(fields, std::string_view());
    if (fields.empty()) continue;
    if (table.edges.empty() && fields.size() > 1 && (!is_sif_line(fields) || names_both_genes(fields)))
      return std::nullopt;
    if (fields.size() == 2) {
      refuse_line(lines.source(), lines.line(),
                  "a line of SIF needs a gene, a type of interaction and a second gene");
    }
    const int from = gene_index(fields[0]);
    for (std::size_t target = 2; target < fields.size(); ++target)
      table.edges.push_back({.from = from, .to = gene_index(fields[target]), .line = lines.line()});
  }
  if (table.edges.empty()) return std::nullopt;
  table.warnings = lines.warnings();
  return table;
}

}  // namespace tvnet
