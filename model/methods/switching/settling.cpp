#include "model/methods/switching/settling.hpp"

#include "model/methods/switching/chain.hpp"

namespace tvnet {
namespace {

/// Every path is visited in so many sweeps.
constexpr int batch_sweeps = SwitchingChain::idle_period;
/// Fewer would say little of the variance, and leave too few draws for intervals.
constexpr int fewest_batches = 4;

}  // namespace

Settling::Settling(int predictors, int times, double error)
    : error_(error),
      visits_(Eigen::ArrayXd::Zero(predictors)),
      batch_(Eigen::ArrayXXd::Zero(times, predictors)),
      sums_(batch_),
      squares_(batch_) {}

void Settling::add(int j, const PathFilter& filter) {
  for (int t = 0; t < batch_.rows(); ++t) {
    const PathNode& node = filter.nodes()[t];
    if (node.precision > 0) batch_(t, j) += node.on;
  }
  ++visits_[j];
}

bool Settling::is_halfway() {
  if (++sweeps_ % batch_sweeps != 0) return false;
  batch_.rowwise() /= visits_.transpose();
  sums_ += batch_;
  squares_ += batch_.square();
  batch_.setZero();
  visits_.setZero();
  const int batches = sweeps_ / batch_sweeps;
  return batches >= fewest_batches &&
         ((squares_ - sums_.square() / batches) / (batches - 1) <= 2 * batches * error_ * error_).all();
}

}  // namespace tvnet
