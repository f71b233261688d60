// The Matrix Market reader, and the lists of features and barcodes beside it.
#include "tests/fuzz/fuzz_support.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  tvnet::FuzzInput input(data, size);
  tvnet::InputOptions options{.data = input.next_file("matrix.mtx"), .missing = "zero"};
  input.next_file("features.tsv");
  input.next_file("barcodes.tsv");
  options.normalize = input.choose(2) == 1;
  options.log1p = input.choose(2) == 1;
  if (input.choose(2) == 1) options.gene_names = "id";
  try {
    tvnet::check_dataset(tvnet::load_dataset(options));
  } catch (const tvnet::InputError& error) {
    tvnet::require(tvnet::is_utf8(error.what()), "messages are UTF-8");
  }
  return 0;
}
