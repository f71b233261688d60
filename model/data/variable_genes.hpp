#pragma once

#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// How much more each gene varies, over all samples, than genes of a similar mean do.
///
/// For counts, normalised or not, the variance is that of Pearson residuals about the gene's share of each
/// cell's total, cut at the root of the number of cells. For other values it is their own variance, after
/// log(1 + x) if they pass 50. A running median over the genes, in order of their means, is then taken off.
std::vector<double> excess_variances(const MatrixView& values, Context& context);

/// The `count` candidates with the largest excess variances, ascending. Throws InputError if `count` is
/// below 2.
std::vector<int> most_variable_genes(const MatrixView& values, std::vector<int> candidates, int count,
                                     Context& context);

}  // namespace tvnet
