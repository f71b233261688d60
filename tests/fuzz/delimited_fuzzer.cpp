// Text decoding, the delimited reader, and all that stands on them: matrices with and without names, series
// matrices, cell tables, time labels, gene lists, edge tables and tables of lambda.
#include "experiments/io/edge_table.hpp"
#include "experiments/io/gene_list.hpp"
#include "experiments/io/lambda_table.hpp"
#include "experiments/io/text.hpp"
#include "tests/fuzz/fuzz_support.hpp"

namespace tvnet {
namespace {

void fuzz_matrix(FuzzInput& input, bool with_cells) {
  InputOptions options{.data = input.next_file("data.csv"), .time = "time"};
  if (with_cells) options.cells = input.next_file("cells.csv");
  const unsigned layout = input.choose(8);
  options.by_position = layout >= 1 && layout <= 3;
  if (layout == 2 || layout == 4) options.gene_names_file = input.next_file("genes.txt");
  options.no_header = layout == 3 || layout == 5;
  if (layout >= 3 && layout <= 5) options.time = "1";
  if (layout == 6) options.time = "header";
  if (layout == 7) options.first_column = input.choose(2) == 0 ? "values" : "names";
  const unsigned grouping = input.choose(4);
  if (grouping == 1) options.bins = 3;
  if (grouping == 2) options.order = {"0", "b"};
  if (grouping == 3) options.order = {"(0", " 1]", "d-1"};
  options.missing = std::array{"zero", "drop-genes", "drop-cells"}[input.choose(3)];
  const unsigned extra = input.choose(8);
  options.normalize = options.log1p = extra == 1;
  if (extra == 2) options.genes_in = "rows";
  if (extra == 3) options.genes_in = "columns";
  if (extra == 4) options.gene_names = "gene";
  if (extra == 5) options.ignore = {"A"};
  if (extra == 6) options.encoding = "cp932";
  if (extra == 7) options.covariates = {"B"};
  if (input.choose(2) == 1) options.missing_code = {"-9", "1"};
  check_dataset(load_dataset(options));
}

void fuzz_edges(FuzzInput& input) {
  const unsigned role = input.choose(4);
  EdgeTableOptions options{.needs_values = role == 1, .is_reference = role >= 2};
  if (options.is_reference) options.expected_genes = [](std::string_view gene) { return gene < "C"; };
  const EdgeTable table = read_edge_table(input.next_file(role == 3 ? "edges.sif" : "edges.csv"), options);
  for (const ListedEdge& row : table.edges) {
    require(std::max(row.from, row.to) < std::ssize(table.genes), "edges join listed genes");
    require(row.time == 0 || row.time < std::ssize(table.times), "times are listed");
    require(std::isfinite(row.score), "values are finite");
  }
}

void fuzz_lambdas(FuzzInput& input) {
  std::vector<std::string> warnings;
  const LambdaTable table = read_lambda_table(input.next_file("lambda.csv"), 20, warnings);
  const PairLambdas lambdas = table.among(std::vector<std::string>{"B", "A"}, 20);
  for (const auto& [pair, lambda] : lambdas.entries())
    require(std::max(pair.first, pair.second) < 2 && lambda > 0, "lambdas are positive, between known genes");
}

void fuzz_list(FuzzInput& input) {
  const std::string file = input.next_file("genes.txt");
  const std::string text = read_text(file);
  require(is_utf8(text) && text.find('\r') == std::string::npos, "text is UTF-8 with one kind of line end");
  require(std::ranges::all_of(read_gene_list(file), is_utf8), "names are UTF-8");
}

void fuzz_text(FuzzInput& input) {
  const unsigned reader = input.choose(5);
  if (reader < 2) fuzz_matrix(input, reader == 1);
  if (reader == 2) fuzz_edges(input);
  if (reader == 3) fuzz_list(input);
  if (reader == 4) fuzz_lambdas(input);
}

}  // namespace
}  // namespace tvnet

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return tvnet::fuzz_with(tvnet::fuzz_text, data, size);
}
