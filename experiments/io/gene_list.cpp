#include "experiments/io/gene_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "experiments/engine/files/csv.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/delimited_reader.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

bool heads_gene_column(std::string_view name) {
  return is_one_of(name, column_names::genes) || is_one_of(name, column_names::regulators) ||
         is_one_of(name, column_names::targets) || is_one_of(name, "name names") || name == "x";
}

}  // namespace

std::vector<std::string> read_gene_list(const std::filesystem::path& path) {
  // TF is also the gene for transferrin, so it is a header only on the first row.
  DelimitedReader reader(path, {}, [](const RowFields& row) {
    return std::ranges::any_of(row, [](auto name) { return is_one_of(name, column_names::genes); });
  });
  const std::vector<std::string> first(reader.row().begin(), reader.row().end());
  const auto named = std::ranges::find_if(first, heads_gene_column);
  const bool row_names = first.size() > 1 && first[0].empty();
  const std::size_t column = named != first.end() ? named - first.begin() : row_names ? 1 : 0;

  std::vector<std::string> names;
  MemoryBudget budget(reader.source());
  if (named == first.end() && !row_names) names.push_back(first[0]);
  std::size_t rows = 1;
  for (; reader.next(); ++rows) {
    if (rows > max_gene_list_rows) {
      refuse_line(reader.source(), reader.line(),
                  fmt::format("a list of genes may have at most {} rows", max_gene_list_rows));
    }
    budget.add_texts(2, 2 * reader.row()[column].size());
    names.emplace_back(reader.row()[column]);
  }
  if (rows == 1 && named != first.begin()) names = first;

  std::vector<std::string> genes;
  std::unordered_set<std::string_view> seen;
  for (const std::string& name : names) {
    if (!name.empty() && seen.insert(name).second) genes.push_back(unguard_formula(name));
  }
  if (genes.empty()) throw InputError(fmt::format("{} names no gene", reader.source()));
  return genes;
}

std::vector<std::string> listed_genes(const std::vector<std::string>& given) {
  std::error_code error;
  const bool is_file = given.size() == 1 && !std::filesystem::is_directory(given[0], error) &&
                       std::filesystem::exists(given[0], error);
  if (given.size() == 1 && !is_file) {
    throw InputError(fmt::format(
        "<<genes>> {} is no file, and as a list it has one gene where a network needs two", cite(given[0])));
  }
  return is_file ? read_gene_list(given[0]) : given;
}

}  // namespace tvnet
