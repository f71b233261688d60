#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "model/data/level_fit.hpp"

namespace tvnet {

/// Each cell's log depth where the genes' levels average to 0, with each gene weighted by its information.
/// Unlike a total, it is not carried by the few genes that are highest in that cell. Empty if the genes show
/// no depth.
struct LevelDepths {
  LevelDepths(const MatrixView& counts, const Strata& strata, Context& context);
  LevelDepths() = default;

  std::vector<float> logs;
  /// Per stratum: the sum over the genes of `depth_information`.
  std::vector<double> information;
};

/// What a gene's count in a cell of that stratum says of the cell's log depth.
double depth_information(const LevelFit::Stratum& fit);

std::vector<LevelFit> fit_levels(const MatrixView& counts, const Strata& strata,
                                 std::span<const float> log_depths, Context& context);

/// Each count's expected true level, over the standard deviation that this has at the cell's depth. It is 0
/// in a stratum where the gene has no count.
MatrixView level_scores(const MatrixView& counts, std::vector<LevelFit> fits, const Strata& strata,
                        std::vector<float> log_depths);

}  // namespace tvnet
