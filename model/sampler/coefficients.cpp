#include "model/sampler/coefficients.hpp"

#include <cmath>
#include <limits>

#include "model/data/regression.hpp"

namespace tvnet {

float later_product(const Regression& regression, std::span<const float> paths, int t, int j) {
  const int rest = regression.predictors() - j - 1;
  const Eigen::Map<const Eigen::VectorXf> after(paths.data() + t * padded(regression.predictors()) + j + 1,
                                                rest);
  return static_cast<float>(regression.gram[t].col(j).tail(rest).dot(after.cast<double>()));
}

void take_float_sums(const QuadraticSums& quadratic, FittedSums& sums) {
  sums.change_in_squares = quadratic.change_in_squares;
  sums.rounding =
      std::numeric_limits<float>::epsilon() * (quadratic.magnitude + std::abs(quadratic.change_in_squares));
}

}  // namespace tvnet
