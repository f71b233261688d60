#pragma once

#include <filesystem>

#include "experiments/io/formats/hdf5_node.hpp"
#include "experiments/io/formats/text_grid.hpp"

/// Formats that are not read. Each function throws an InputError that names the one it finds, with a line
/// that exports it.
namespace tvnet {

/// Loom, h5Seurat and MuData.
void refuse_unread_hdf5(const Hdf5Node& file);

void refuse_zarr(const std::filesystem::path& folder);

/// A table with a row for each gene in each cell.
void refuse_long_table(const TextGrid& grid, const std::string& source);

}  // namespace tvnet
