#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/io/input_options.hpp"

namespace tvnet {

bool is_matrix_market(const std::filesystem::path& path);

/// The names of the .mtx, .h5 and .h5ad files and of the folders in a folder, sorted.
std::vector<std::string> data_in_folder(const std::filesystem::path& folder);

/// Names the files inside a folder of BEELINE or of a counter: `data` becomes the matrix. `cells`, if it is
/// empty, becomes BEELINE's PseudoTime.csv, a matrix's list of cells if that has the time column, or Cell
/// Ranger's aggregation.csv.
InputOptions resolve_folder(InputOptions options);

/// The lists that go with a Matrix Market file.
struct MatrixLists {
  /// One file, unless the symbols have a list of their own.
  std::filesystem::path symbols;
  std::filesystem::path identifiers;
  std::filesystem::path cells;
  /// The counter is one that puts the cells in rows.
  bool cells_in_rows = false;
};

/// Throws InputError if a list is absent, or if it is not clear which file it is.
MatrixLists lists_beside(const InputOptions& options);

/// The words of a file's name that say whose it is, and not what it holds: "gsm1" and "d0" of
/// GSM1_d0_barcodes.tsv.gz.
std::vector<std::string> sample_words(const std::string& file_name);

}  // namespace tvnet
