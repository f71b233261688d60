#pragma once

#include <vector>

#include "model/base/parameter.hpp"
#include "model/data/true_network.hpp"

namespace tvnet {

/// The keys truth and least_correlation.
std::vector<Parameter> marginal_truth_parameters();

/// Throws InputError where those keys disagree, or the network is too large for all its correlations.
void check_marginal_truth(const Settings& settings, int nodes, int time_points);

/// The correlations of N(0, (I - B)⁻¹) at each time, with standard deviations of 1. Those smaller than
/// `least` are 0, as are those of nodes that no chain of edges connects.
TrueNetwork marginal_correlations(const TrueNetwork& direct, double least);

}  // namespace tvnet
