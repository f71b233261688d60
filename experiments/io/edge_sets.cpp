#include "experiments/io/edge_sets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string>

#include "experiments/io/edge_columns.hpp"
#include "experiments/io/edge_words.hpp"
#include "experiments/io/text/fields.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

[[noreturn]] void refuse_sets(const std::filesystem::path& path, std::string_view form,
                              std::string_view line) {
  throw InputError(fmt::format("{} {}, but needs a row for each edge; {}", path.string(), form, line));
}

/// `first` is the first target's field, from 1.
std::string awk_line(char separator, int first) {
  return fmt::format(
      R"(this writes them: awk -F'{}' '{{for (i = {}; i <= NF; i++) if ($i != "") print $1 "," $i}}' FILE)",
      separator == '\t' ? "\\t" : std::string(1, separator), first);
}

}  // namespace

void refuse_gene_sets(const std::filesystem::path& path, const GeneTest& is_expected) {
  constexpr int most_lines = 50;
  const std::string name = fold_case(path.filename().string());
  if (name.ends_with(".gmt") || name.ends_with(".gmt.gz"))
    refuse_sets(path, "is a GMT file of gene sets", awk_line('\t', 3));
  // A pipe can be read only once.
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return;
  const auto is_gene = [&](std::string_view field) {
    return is_expected && !parse_number(field) && !parse_truth_word(field) && is_expected(field);
  };
  LineReader reader(path);
  int of_edges = 0;
  int of_sets = 0;
  std::string advice;
  for (auto line = reader.next(); line && reader.line() <= most_lines; line = reader.next()) {
    if (line->find("NES") != std::string_view::npos && line->find("TargetGenes") != std::string_view::npos) {
      refuse_sets(path, "is pySCENIC's table of regulons",
                  "in Python, these are the rows: [(r.transcription_factor, gene) for r in "
                  "pyscenic.cli.utils.load_signatures(FILE) for gene in r.genes]");
    }
    const auto separators = std::string_view("\t,; ");
    const auto separator =
        std::ranges::find_if(separators, [&](char c) { return line->find(c) != std::string_view::npos; });
    std::string record(*line);
    RowFields fields;
    if (separator == separators.end() || !split_fields(record, *separator, fields)) continue;
    if (fields.size() > 2 && names_both_genes(fields)) return;
    std::set<std::string> genes;
    for (const std::string_view field : fields) {
      if (is_gene(field)) genes.insert(fold_case(field));
    }
    of_edges += genes.size() == 2 ? 1 : 0;
    if (genes.size() > 2 && ++of_sets == 1) advice = awk_line(*separator, is_gene(fields[1]) ? 2 : 3);
  }
  if (of_sets > 0 && 4 * of_sets >= of_edges) refuse_sets(path, "has several targets on a line", advice);
}

std::vector<std::string_view> genes_in_field(std::string_view field, const GeneTest& is_expected) {
  constexpr std::string_view joints = ";,| []'\"";
  if (!is_expected || field.find_first_of(";,|[ ") == std::string_view::npos || is_expected(field))
    return {field};
  std::vector<std::string_view> parts;
  for (std::size_t first = 0, last = 0; first < field.size(); first = last + 1) {
    last = std::min(field.find_first_of(joints, first), field.size());
    if (last > first) parts.push_back(field.substr(first, last - first));
  }
  // Spaces alone also stand in one name, such as "TP53 mutant".
  const int needed = field.find_first_of(";,|[") == std::string_view::npos ? 2 : 1;
  return std::ranges::count_if(parts, is_expected) >= needed ? parts : std::vector{field};
}

}  // namespace tvnet
