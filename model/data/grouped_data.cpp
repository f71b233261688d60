#include "model/data/grouped_data.hpp"

#include <cmath>

namespace tvnet {

void standardize(Eigen::MatrixXd& values) {
  if (values.rows() == 0) return;
  for (auto column : values.colwise()) {
    if (column.minCoeff() == column.maxCoeff()) {
      column.setZero();
      continue;
    }
    column.array() -= column.mean();
    column /= column.cwiseAbs().maxCoeff();  // keeps the squares from overflowing or vanishing
    column *= std::sqrt(static_cast<double>(values.rows() - 1)) / column.norm();
  }
}

}  // namespace tvnet
