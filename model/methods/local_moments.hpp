#pragma once

#include <Eigen/Core>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "model/data/prepared_data.hpp"
#include "model/data/regression.hpp"

namespace tvnet {

/// Weighted means and covariances of some genes, with the weights scaled to add up to 1.
struct LocalMoments {
  Eigen::VectorXd mean;
  Eigen::MatrixXd covariance;
};

/// The two ends of the range of bandwidths: all samples count alike, or only those of the group itself.
inline constexpr double pooled_bandwidth = std::numeric_limits<double>::infinity();
inline constexpr double per_time_bandwidth = 0;

/// On the standardised scale, a variance below this is the rounding error of a constant.
inline constexpr double constant_variance = 1e-12;

/// The moments around each time t, from RegressionBuilder::products. A sample at time u has the weight
/// exp(-d² / (2 bandwidth²)), where d is the distance from t to u in mean gaps. With `pooled_bandwidth` there
/// is one entry, which serves all times. Groups may be empty; where no sample has weight, the moments are 0.
std::vector<LocalMoments> local_moments(const Regression& products, double bandwidth);

/// The moments of some genes that include a target and its predictors, and where those stand among them.
struct Neighbourhood {
  std::shared_ptr<const std::vector<LocalMoments>> moments;
  int target = 0;
  std::vector<int> predictors;

  [[nodiscard]] const LocalMoments& at(int t) const { return (*moments)[moments->size() == 1 ? 0 : t]; }
};

/// Gives each target its moments: one set that all share if nothing is screened, and otherwise its own.
class MomentSource {
 public:
  /// The data must outlive it.
  MomentSource(const PreparedData& data, double bandwidth);
  [[nodiscard]] Neighbourhood around(int target, std::span<const int> predictors) const;

 private:
  const PreparedData* data_;
  double bandwidth_;
  std::shared_ptr<const std::vector<LocalMoments>> shared_;
};

/// The predictors, and then the target.
std::vector<int> with_target_last(std::span<const int> predictors, int target);

}  // namespace tvnet
