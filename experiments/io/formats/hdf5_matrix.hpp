#pragma once

#include <cstddef>

#include "experiments/io/formats/hdf5_node.hpp"
#include "model/data/matrix.hpp"

namespace tvnet {

/// Throws InputError if a dense array, or a group of compressed rows, says that it has more values than a
/// matrix may have. Reads nothing else, so it can come before the names.
void check_matrix_size(const Hdf5Node& matrix);

/// An array of two dimensions, read a block at a time. Throws InputError if it has another shape.
SparseRows read_dense_rows(const Hdf5Node& array, std::size_t rows, std::size_t columns);

/// A group with the `data`, `indices` and `indptr` of compressed sparse rows, read a block at a time. Throws
/// InputError if they do not make a matrix of that shape.
SparseRows read_compressed_rows(const Hdf5Node& group, std::size_t rows, std::size_t columns);

}  // namespace tvnet
