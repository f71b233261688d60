// The Matrix Market reader, the lists of genes and cells beside it, and sample sheets.
#include "tests/fuzz/fuzz_support.hpp"

namespace tvnet {
namespace {

/// The matrix, the genes and the cells, as each counter names them. The last is one of two samples.
constexpr std::array<std::array<const char*, 3>, 4> counter_files{{
    {"matrix.mtx", "features.tsv", "barcodes.tsv"},
    {"count_matrix.mtx", "all_genes.csv", "cell_metadata.csv"},
    {"quants_mat.mtx", "quants_mat_cols.txt", "quants_mat_rows.txt"},
    {"GSM1_d0_matrix.mtx", "GSM1_d0_genes.tsv", "GSM1_d0_barcodes.tsv"},
}};

/// A sheet may name any path, and the fuzzer must stay in its own folder.
void keep_paths_inside(const std::string& sheet) {
  std::string text = read_file(sheet);
  for (char& c : text) c = c == '/' || c == '\\' || c == '\x1F' ? '_' : c;
  for (std::size_t at = text.find(".."); at != std::string::npos; at = text.find("..")) text[at] = '_';
  std::ofstream(sheet, std::ios::binary) << text;
}

void fuzz_folder(FuzzInput& input) {
  InputOptions options{.data = FuzzInput::folder(), .missing = "zero"};
  const unsigned counter = input.choose(counter_files.size());
  for (const char* name : counter_files[counter]) input.next_file(name);
  if (counter == 1 || counter == 3) options.time = "day";
  if (counter == 3) {
    for (const char* name : {"d2.mtx", "d2.genes.txt", "d2.barcodes.txt"}) input.next_file(name);
    options.samples = input.next_file("sheet.csv");
    keep_paths_inside(options.samples);
    if (input.choose(2) == 1) options.covariates = {"batch"};
  }
  options.normalize = input.choose(2) == 1;
  options.log1p = input.choose(2) == 1;
  options.gene_names = std::array{"", "id", "genome"}[input.choose(3)];
  options.genes_in = std::array{"", "rows", "columns"}[input.choose(3)];
  if (counter == 0 && input.choose(2) == 1) {
    options.time = "day";
    options.cells = input.next_file("aggregation.csv");
  }
  check_dataset(load_dataset(options));
}

}  // namespace
}  // namespace tvnet

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return tvnet::fuzz_with(tvnet::fuzz_folder, data, size);
}
