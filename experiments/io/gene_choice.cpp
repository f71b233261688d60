#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "experiments/io/dataset.hpp"
#include "experiments/io/gene_list.hpp"
#include "experiments/io/raw_data.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"
#include "model/data/variable_genes.hpp"

namespace tvnet {
namespace {

/// Leaves the chosen genes, which ascend, in the matrix.
void set_aside_others(Dataset& data, std::span<const int> chosen) {
  std::vector<int> others;
  std::vector<std::string> names;
  for (int gene = 0; gene < data.matrix.genes(); ++gene) {
    const bool kept = std::ranges::binary_search(chosen, gene);
    if (kept) data.key = data.key.with("chosen", data.genes[gene]);
    if (!kept) others.push_back(gene);
    (kept ? names : data.unused_genes).push_back(std::move(data.genes[gene]));
  }
  data.genes = std::move(names);
  data.unused = data.matrix.take(others);
  data.matrix = data.matrix.take(chosen);
}

}  // namespace

DataView Dataset::view() const {
  DataView data{matrix.view(), groups, genes, covariates};
  if (unused.genes() == 0) return data;
  data.all_genes = {
      matrix.cells(), matrix.genes() + unused.genes(),
      [used = matrix.view(), rest = unused.view()]<typename Real>(int gene, int first, std::span<Real> out) {
        if (gene < used.genes()) return used.read(gene, first, out);
        return rest.read(gene - used.genes(), first, out);
      }};
  return data;
}

std::vector<std::string> marked_genes(const RawData& data, const InputOptions& options) {
  if (options.genes_column.empty()) return {};
  if (!data.gene_marks) {
    throw InputError(fmt::format(
        "<<genes_column>> needs a file with a table of genes, such as .h5ad; for {}, use <<genes>>",
        options.data));
  }
  std::vector<std::string> marked;
  for (std::size_t gene = 0; gene < data.genes.size(); ++gene) {
    const std::string& mark = (*data.gene_marks)[gene];
    if (parse_number(mark) == 1 || is_one_of(mark, "true yes")) {
      marked.push_back(data.genes[gene]);
    } else if (parse_number(mark) != 0 && !means_missing(mark) && !is_one_of(mark, "false no")) {
      throw InputError(fmt::format("<<genes_column>> {} must hold true or false, but has {} for gene {}",
                                   cite(options.genes_column), cite(mark), cite(data.genes[gene])));
    }
  }
  if (marked.empty())
    throw InputError(fmt::format("<<genes_column>> {} marks no gene", cite(options.genes_column)));
  return marked;
}

void choose_genes(Dataset& data, const InputOptions& options, Context& context) {
  std::vector<int> chosen = first_numbers(data.matrix.genes());
  for (const auto& names : {listed_genes(options.genes), data.marked_genes}) {
    if (names.empty()) continue;
    const GeneMatches matches = match_genes(data, names, "listed gene");
    if (matches.warning) data.warnings.push_back(*matches.warning);
    std::erase_if(chosen, [&](int gene) { return !std::ranges::binary_search(matches.rows, gene); });
  }
  if (chosen.size() < 2)
    throw InputError(fmt::format("the choice of genes leaves {}; a network needs two", chosen.size()));
  if (options.variable_genes)
    chosen = most_variable_genes(data.matrix.view(), std::move(chosen), *options.variable_genes, context);
  if (std::ssize(chosen) < data.matrix.genes()) set_aside_others(data, chosen);
}

}  // namespace tvnet
