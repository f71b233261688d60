#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/random.hpp"
#include "model/data/time_groups.hpp"
#include "model/data/true_network.hpp"

namespace tvnet {

struct NoiseOptions {
  double sd = 1;
  /// Algorithm 2's Markov chain, or else independent draws from its stationary law.
  bool chain = false;
  /// The chain's states are numbered from 1, which is its start at 0. Of those up to `chain_steps`, every
  /// `chain_thin`-th is kept, and a group takes the last ones. The chain is lengthened if there are too few.
  int chain_steps = 10000;
  int chain_thin = 100;
};

/// The keys noise_sd, sampling, chain_steps and chain_thin, with a generator's defaults.
std::vector<Parameter> noise_parameters(const NoiseOptions& defaults);
NoiseOptions noise_options(const Settings& settings);

/// Independent N(0, 1) values.
Eigen::MatrixXd standard_normals(Eigen::Index nodes, int samples, Rng& rng);

/// The sets of connected nodes at time t, each in increasing order. They are independent of each other.
std::vector<std::vector<int>> connected_blocks(const TrueNetwork& network, int t);

/// Up to 2,000 nodes, with nodes² x T up to 20 million. Only larger networks take the ways of sparse_law.hpp,
/// which give other draws from the same law: moving this border changes the data of a seed.
bool suits_dense_algebra(int nodes, int time_points);

/// The weights among the nodes of `block` at time t. It is ascending, and has no edge to another node.
Eigen::MatrixXd dense_weights(const TrueNetwork& network, std::span<const int> block, int t);

/// Upper bounds on a network that is not drawn yet.
struct NetworkBounds {
  int nodes = 0;
  int largest_block = 0;
  /// Those that a sweep has to visit.
  int edges = 0;
};

/// Throws InputError if a chain would have to be run sweep by sweep, and that would take many minutes.
void check_chain_work(const NoiseOptions& options, const TimeGroups& groups, const NetworkBounds& bounds);

/// Samples x nodes, with mean 0. Given the other nodes, node i at time t is N(Σ_j B_ij x_j, sd²), B being the
/// network at t; the stationary law is N(0, sd² (I - B)⁻¹). Throws InputError unless I - B is positive
/// definite.
Eigen::MatrixXd draw_noise(const TrueNetwork& network, const TimeGroups& groups, const NoiseOptions& options,
                           const Key& key);

}  // namespace tvnet
