#include "experiments/io/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// Returns the new names.
std::vector<std::string> make_unique_names(std::vector<std::string>& names) {
  std::unordered_set<std::string> taken(names.begin(), names.end());
  std::vector<std::string> renamed;
  if (taken.size() == names.size()) return renamed;
  std::unordered_map<std::string, int> last_suffix;
  for (std::string& name : names) {
    const auto [suffix, is_first] = last_suffix.try_emplace(name, 0);
    if (is_first) continue;
    do {
      name = fmt::format("{}-{}", suffix->first, ++suffix->second);
    } while (!taken.insert(name).second);
    renamed.push_back(name);
  }
  return renamed;
}

/// What Excel makes of MARCH1, SEPT2 and their like: 1-Mar, 2-Sep.
bool looks_like_date(std::string_view name) {
  const std::size_t dash = name.find_first_not_of("0123456789");
  return (dash == 1 || dash == 2) && name[dash] == '-' && is_one_of(name.substr(dash), "mar sep oct dec");
}

bool names_annotation(std::string_view name) {
  const std::string folded = fold_case(name);
  const auto starts = [&](std::string_view start) { return folded.starts_with(start); };
  const auto numbers = [&](std::string_view start) {
    return starts(start) && is_digits(folded.substr(start.size() + (folded[start.size()] == '_' ? 1 : 0)));
  };
  return is_one_of(name, column_names::annotations) || folded.find("_snn_res") != std::string::npos ||
         std::ranges::any_of(column_names::annotation_starts, starts) ||
         std::ranges::any_of(column_names::numbered_annotations, numbers);
}

/// Whether the values are 0, 1, 2, ... or 1, 2, 3, ..., in too many cells for chance.
bool counts_cells(const std::vector<MatrixEntry>& gene, std::size_t cells) {
  constexpr std::size_t fewest_cells = 10;
  const int first = gene.size() == cells ? 1 : 0;
  return cells >= fewest_cells && gene.size() + 1 >= cells &&
         std::ranges::all_of(gene, [&](const MatrixEntry& entry) {
           return entry.value == static_cast<float>(entry.index + first);
         });
}

}  // namespace

void check_names(RawData& data) {
  std::vector<std::string> unnamed;
  std::vector<std::string> dates;
  std::vector<std::string> annotations;
  for (std::size_t gene = 0; gene < data.genes.size(); ++gene) {
    std::string& name = data.genes[gene];
    if (name.empty()) unnamed.push_back(name = fmt::format("gene{}", gene + 1));
    if (looks_like_date(name)) dates.push_back(name);
    if (names_annotation(name) || counts_cells(data.values[gene], data.cells.size()))
      annotations.push_back(name);
  }
  warn_of(data.warnings, "Named", unnamed, "gene", "that had no name");
  warn_of(data.warnings, "Renamed", make_unique_names(data.genes), "gene", "whose name was repeated");
  warn_of(data.warnings, "Found", dates, "gene name", "that a spreadsheet seems to have turned into a date");
  warn_of(data.warnings, "Read", annotations, "gene", "that may not be one (if so, list it in <<ignore>>)",
          30);

  std::unordered_set<std::string_view> seen;
  std::vector<std::string> repeated;
  for (const std::string& cell : data.cells) {
    if (!seen.insert(cell).second) repeated.push_back(cell);
  }
  warn_of(data.warnings, "Kept", repeated, "cell", "whose name was repeated");
}

void remove_ignored_genes(RawData& data, const std::vector<std::string>& ignored) {
  std::vector<bool> marked(data.genes.size());
  for (const std::string& name : ignored) {
    if (std::ranges::find(data.genes, name) == data.genes.end()) {
      throw InputError(
          fmt::format("<<ignore>> {}: no gene has that name{}", cite(name), did_you_mean(name, data.genes)));
    }
    for (std::size_t gene = 0; gene < marked.size(); ++gene)
      marked[gene] = marked[gene] || data.genes[gene] == name;
  }
  remove_genes(data, marked);
}

}  // namespace tvnet
