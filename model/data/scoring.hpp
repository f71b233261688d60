#pragma once

#include <vector>

#include "model/base/context.hpp"
#include "model/data/count_scale.hpp"
#include "model/data/measurement.hpp"

/// The transforms `counts` and `ranks`. Given a Measurement they fill it, and draw nothing at random. Without
/// one they add noise in its place: to the depth, and to genes that a few cells carry.
namespace tvnet {

struct Scored {
  MatrixView scores;
  /// What must yet be projected out of them.
  std::vector<Covariate> depth{};
};

Scored score_counts(const DataView& data, const CountScale& scale, Measurement* measurement,
                    Context& context);
Scored score_ranks(const DataView& data, bool has_depth, Measurement* measurement, Context& context);

/// Sets the share of cells in which each gene is seen, and the weight 0 where it is constant or, with `rare`,
/// seen in fewer than the root of the number of cells.
void find_silent_genes(const DataView& data, bool rare, Measurement& measurement, Context& context);

/// All genes of the file, in use or not.
const MatrixView& measured_genes(const DataView& data);
/// The covariate that holds the cells' totals, or null.
const Covariate* find_total(const DataView& data);

}  // namespace tvnet
