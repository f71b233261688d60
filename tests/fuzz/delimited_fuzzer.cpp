// Text decoding, the delimited reader, and all that stands on them: matrices, cell tables, time labels, gene
// lists and edge tables.
#include "experiments/input/edge_table.hpp"
#include "experiments/input/gene_list.hpp"
#include "experiments/input/text.hpp"
#include "tests/fuzz/fuzz_support.hpp"

namespace tvnet {
namespace {

void fuzz_matrix(FuzzInput& input, bool with_cells) {
  InputOptions options{.data = input.next_file("data.csv"), .time = "time"};
  if (with_cells) options.cells = input.next_file("cells.csv");
  const unsigned grouping = input.choose(3);
  if (grouping == 1) options.bins = 3;
  if (grouping == 2) options.order = {"0", "b"};
  options.missing = std::array{"zero", "drop-genes", "drop-cells"}[input.choose(3)];
  const unsigned extra = input.choose(7);
  options.normalize = options.log1p = extra == 1;
  if (extra == 2) options.genes_in = "rows";
  if (extra == 3) options.genes_in = "columns";
  if (extra == 4) options.gene_names = "gene";
  if (extra == 5) options.ignore = {"A"};
  if (extra == 6) options.encoding = "cp932";
  check_dataset(load_dataset(options));
}

void fuzz_edges(FuzzInput& input) {
  const unsigned role = input.choose(4);
  EdgeTableOptions options{.needs_values = role == 1, .is_reference = role >= 2};
  if (options.is_reference) options.expected_genes = [](std::string_view gene) { return gene < "C"; };
  const EdgeTable table = read_edge_table(input.next_file(role == 3 ? "edges.sif" : "edges.csv"), options);
  for (const EdgeRow& row : table.rows) {
    require(std::max(row.from, row.to) < std::ssize(table.genes), "edges join listed genes");
    require(row.time == 0 || row.time < std::ssize(table.times), "times are listed");
    require(std::isfinite(row.value), "values are finite");
  }
}

void fuzz_list(FuzzInput& input) {
  const std::string file = input.next_file("genes.txt");
  const std::string text = read_text(file);
  require(is_utf8(text) && text.find('\r') == std::string::npos, "text is UTF-8 with one kind of line end");
  require(std::ranges::all_of(read_gene_list(file), is_utf8), "names are UTF-8");
}

}  // namespace
}  // namespace tvnet

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  tvnet::FuzzInput input(data, size);
  try {
    const unsigned reader = input.choose(4);
    if (reader < 2) tvnet::fuzz_matrix(input, reader == 1);
    if (reader == 2) tvnet::fuzz_edges(input);
    if (reader == 3) tvnet::fuzz_list(input);
  } catch (const tvnet::InputError& error) {
    tvnet::require(tvnet::is_utf8(error.what()), "messages are UTF-8");
  }
  return 0;
}
