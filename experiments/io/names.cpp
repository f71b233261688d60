#include "experiments/io/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "experiments/io/gene_list.hpp"
#include "experiments/io/text/number.hpp"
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

}  // namespace

void check_names(RawData& data) {
  std::vector<std::string> unnamed;
  for (std::size_t gene = 0; gene < data.genes.size(); ++gene) {
    std::string& name = data.genes[gene];
    if (name.empty()) unnamed.push_back(name = fmt::format("gene{}", gene + 1));
  }
  warn_of(data.warnings, "Named", unnamed, "gene", "that had no name");
  warn_of(data.warnings, "Renamed", make_unique_names(data.genes), "gene", "whose name was repeated");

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

bool is_gene_type(const std::string& type) {
  std::string letters = fold_case(type);
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  return letters == "gex" || letters == "geneexpression";
}

void keep_gene_expression(RawData& data, const InputOptions& options) {
  const std::vector<std::string> types = std::exchange(data.gene_types, {});
  if (types.size() != data.genes.size() || std::ranges::none_of(types, is_gene_type)) return;
  const std::vector<std::string> listed = listed_genes(options.genes);
  const std::unordered_set<std::string_view> wanted(listed.begin(), listed.end());
  std::vector<bool> others(types.size());
  for (std::size_t gene = 0; gene < types.size(); ++gene)
    others[gene] =
        !is_gene_type(types[gene]) && !means_missing(types[gene]) && !wanted.contains(data.genes[gene]);
  warn_of(data.warnings, "Left out", remove_genes(data, others), "feature",
          "of another type than Gene Expression");
}

}  // namespace tvnet
