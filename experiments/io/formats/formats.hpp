#pragma once

#include "experiments/io/cell_table.hpp"
#include "experiments/io/input_options.hpp"
#include "experiments/io/raw_data.hpp"

namespace tvnet {

/// Reads `options.data` with the reader that its contents call for. `cells` may be null.
RawData read_raw_data(const InputOptions& options, const CellTable* cells);

RawData read_text_matrix(const InputOptions& options, const CellTable* cells);
RawData read_h5ad(const InputOptions& options);
RawData read_tenx_h5(const InputOptions& options);
/// `options.data` is the matrix.mtx, with its lists of genes and barcodes beside it.
RawData read_tenx_mtx(const InputOptions& options);

}  // namespace tvnet
