#pragma once

#include "experiments/interfaces/memory/call.hpp"
#include "model/base/context.hpp"
#include "model/data/matrix.hpp"

namespace tvnet::memory {

/// The values that are not zero, by gene, as a reader of files gives them. Throws InputError for a sparse
/// matrix whose arrays do not fit together.
SparseRows gene_rows(const Matrix& matrix, int cells, int genes, Context& context);

}  // namespace tvnet::memory
