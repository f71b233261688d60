#pragma once

#include "experiments/io/input_options.hpp"
#include "experiments/io/raw_data.hpp"

namespace tvnet {

/// The samples of the sheet `options.samples` as one matrix, with the genes that all of them have. A cell is
/// called SAMPLE_BARCODE. Without a cell table, its time is that of its row of the sheet, or else its own.
RawData read_samples(const InputOptions& options);

}  // namespace tvnet
