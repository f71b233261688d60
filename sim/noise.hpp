#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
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

/// Samples x nodes, with mean 0. Given the other nodes, node i at time t is N(Σ_j B_ij x_j, sd²), B being the
/// network at t; the stationary law is N(0, sd² (I - B)⁻¹). Throws InputError unless I - B is positive
/// definite.
Eigen::MatrixXd draw_noise(const TrueNetwork& network, const TimeGroups& groups, const NoiseOptions& options,
                           const Key& key);

}  // namespace tvnet
