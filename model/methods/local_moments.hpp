#pragma once

#include <Eigen/Core>
#include <limits>
#include <vector>

#include "model/data/grouped_data.hpp"

namespace tvnet {

/// Weighted means and covariances of all nodes, with the weights scaled to add up to 1.
struct LocalMoments {
  Eigen::VectorXd mean;
  Eigen::MatrixXd covariance;
};

/// The two ends of the range of bandwidths: all samples count alike, or only those of the group itself.
inline constexpr double pooled_bandwidth = std::numeric_limits<double>::infinity();
inline constexpr double per_time_bandwidth = 0;

/// On the standardised scale, a variance below this is the rounding error of a constant.
inline constexpr double constant_variance = 1e-12;

/// The moments around each time t. A sample at time u has the weight exp(-d² / (2 bandwidth²)), where d is
/// the distance from t to u in mean gaps. With `pooled_bandwidth` there is one entry, which serves all times.
/// Groups may be empty; where no sample has weight, the moments are 0.
std::vector<LocalMoments> local_moments(const GroupedData& data, double bandwidth);

}  // namespace tvnet
