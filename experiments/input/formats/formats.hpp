#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "experiments/input/cell_table.hpp"
#include "experiments/input/input_options.hpp"
#include "experiments/input/raw_data.hpp"

namespace tvnet {

/// Names the files inside a BEELINE or 10x folder: `data` becomes the matrix, and `cells`, if it is empty,
/// BEELINE's PseudoTime.csv.
InputOptions resolve_folder(InputOptions options);

/// Reads `options.data` with the reader that its contents call for. `cells` may be null.
RawData read_raw_data(const InputOptions& options, const CellTable* cells);

RawData read_text_matrix(const InputOptions& options, const CellTable* cells);
RawData read_h5ad(const InputOptions& options);
RawData read_tenx_h5(const InputOptions& options);
/// `options.data` is the matrix.mtx, with its lists of genes and barcodes beside it.
RawData read_tenx_mtx(const InputOptions& options);

/// The rows of a Matrix Market file of genes x cells, or its columns if only the transpose has that shape.
SparseRows read_matrix_market(const std::filesystem::path& path, std::size_t genes, std::size_t cells);

}  // namespace tvnet
