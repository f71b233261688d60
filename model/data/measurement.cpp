#include "model/data/measurement.hpp"

#include <cmath>

namespace tvnet {

Measurement::Measurement(int genes, int times)
    : seen(Eigen::ArrayXXf::Ones(genes, times)),
      weight(seen),
      fidelity(seen),
      bend(Eigen::ArrayXXf::Zero(genes, times)),
      depth_direction(bend),
      factor_directions(genes, 0) {}

Eigen::MatrixXd Measurement::directions(std::span<const int> genes, int t) const {
  Eigen::MatrixXd rows(genes.size(), 1 + factor_directions.cols());
  for (int i = 0; i < std::ssize(genes); ++i) {
    rows(i, 0) = depth_direction(genes[i], t);
    for (int k = 0; k < factor_directions.cols(); ++k) rows(i, 1 + k) = factor_directions(genes[i], k);
  }
  return rows;
}

void Measurement::restore(GroupCorrelations& data, std::span<const int> genes) const {
  const int count = data.predictors();
  Eigen::VectorXd factors(count + 1);
  for (int t = 0; t < data.times(); ++t) {
    Eigen::MatrixXd& xx = data.xx[t];
    Eigen::MatrixXd lost = directions(genes, t);
    const Eigen::VectorXd squares = xx.diagonal();
    for (int i = 0; i <= count; ++i) {
      const double kept = weight(genes[i], t);
      factors[i] = kept * std::sqrt(std::max(1 - lost.row(i).squaredNorm(), 0.0));
      lost.row(i) *= kept * std::sqrt(i < count ? squares[i] : data.yy[t]);
    }
    for (int j = 0; j < count; ++j) {
      xx.col(j) = xx.col(j).cwiseProduct(factors.head(count)) * factors[j];
      for (int k = 0; k < lost.cols(); ++k) xx.col(j) += lost.col(k).head(count) * lost(j, k);
      data.xy(j, t) = data.xy(j, t) * factors[j] * factors[count] + lost.row(j).dot(lost.row(count));
    }
    xx.diagonal() = squares;
  }
}

}  // namespace tvnet
