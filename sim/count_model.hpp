#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "model/base/key.hpp"
#include "model/data/data_view.hpp"
#include "sim/generator.hpp"

namespace tvnet {

/// What a matrix of counts looks like, gene by gene: cell c of group t has a negative binomial count of gene
/// j, with the mean m = depth_c level_tj and the variance m + dispersion_j m².
struct CountModel {
  TimeGroups groups;
  /// Time groups x genes.
  Eigen::MatrixXd levels;
  Eigen::VectorXd dispersions;
  /// One per cell, with a mean of 1 in each group.
  Eigen::VectorXd depths;
};

/// From these genes of the data, whose values are rounded to whole numbers. Levels are means. Dispersions (by
/// maximum likelihood) and depths are estimated in turn, twice. A gene counts towards a depth by its
/// information, so that a few large and variable genes do not decide it. Throws InputError for a negative
/// value.
CountModel estimate_count_model(const DataView& data, std::span<const int> genes);

/// Replaces a simulation's values by counts from the model, which has as many genes and groups; the groups'
/// sizes may differ. Each cell takes the depth of a random cell of its group.
///
/// A negative binomial count is Poisson about a gamma-distributed rate. The network acts on those rates: each
/// is the gamma quantile at Φ(z), z being the node's noise scaled to variance 1. The Poisson step is
/// independent, so an edge between genes that are rarely seen is as hard to find as it would be in the real
/// data.
void imitate_counts(Simulation& simulation, const CountModel& model, const Key& key);

}  // namespace tvnet
