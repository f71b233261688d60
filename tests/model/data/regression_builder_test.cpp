#include "model/data/regression_builder.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "model/base/random.hpp"
#include "model/data/grouped_data.hpp"
#include "model/data/matrix.hpp"
#include "model/data/regression.hpp"
#include "tests/support/standardize.hpp"

namespace tvnet {
namespace {

ExpressionMatrix sparse_copy(const Eigen::MatrixXd& values) {
  SparseRows rows(values.cols());
  for (int gene = 0; gene < values.cols(); ++gene) {
    for (int cell = 0; cell < values.rows(); ++cell) {
      if (values(cell, gene) != 0) rows[gene].push_back({cell, static_cast<float>(values(cell, gene))});
    }
  }
  return {rows, static_cast<int>(values.rows())};
}

TEST_CASE("a regression from sparse chunks equals the one from the dense matrix") {
  const TimeGroups groups = evenly_spaced({7, 2100, 1});
  Rng rng(Key().with("counts"));
  Eigen::MatrixXd values(groups.samples(), 4);
  for (int i = 0; i < values.size(); ++i) values(i) = static_cast<double>(rng.poisson(0.4));
  const ExpressionMatrix matrix = sparse_copy(values);

  for (const auto& [standardized, shared] : {std::pair{false, false}, {true, false}, {true, true}}) {
    if (standardized) testing::standardize(values);
    RegressionBuilder builder({matrix.view(), groups}, standardized);
    if (shared) builder.share_products();
    const Regression dense = make_regression(values.rightCols(3), values.col(0), groups);
    const Regression built = builder.build(0, std::vector{1, 2, 3});
    for (int t = 0; t < 3; ++t) CHECK(built.gram[t].isApprox(dense.gram[t], 1e-11));
    CHECK(built.xy.isApprox(dense.xy, 1e-11));
    CHECK(built.x_sum.isApprox(dense.x_sum, 1e-11));
    CHECK((built.yy - dense.yy).norm() < 1e-8);
    CHECK((built.y_sum - dense.y_sum).norm() < 1e-8);
  }
}

TEST_CASE("standardising is the same at any scale, and makes a constant gene 0") {
  for (const double unit : {1e-300, 1.0, 1e300}) {
    const std::vector<double> values{unit, 2 * unit, 6 * unit, 0.1, 0.1, 0.1};
    const Regression built = RegressionBuilder({dense_view(values.data(), 3, 2), evenly_spaced({3})}, true)
                                 .build(0, std::vector{1});
    CHECK(built.yy[0] == doctest::Approx(2));
    CHECK(built.gram[0](0, 0) == 0);
  }
}

TEST_CASE("the random half takes half of each group, the same cells for every gene") {
  // Gene c marks cell c, and the last gene counts the cells.
  Eigen::MatrixXd values = Eigen::MatrixXd::Identity(21, 22);
  std::vector<int> markers;
  for (int cell = 0; cell < 21; ++cell) {
    values(cell, 21) = cell + 1;
    markers.push_back(cell);
  }
  const ExpressionMatrix matrix = sparse_copy(values);
  const TimeGroups groups = evenly_spaced({11, 1, 9});
  const RegressionBuilder all({matrix.view(), groups}, false);
  const Regression half = all.random_half(Key().with("seed", 1)).build(21, markers);

  CHECK(half.groups.sizes == std::vector{6, 1, 5});
  for (int t = 0; t < 3; ++t) {
    int taken = 0;
    for (int cell = groups.start(t); cell < groups.start(t + 1); ++cell) {
      taken += half.x_sum(cell, t) == 1 ? 1 : 0;
      CHECK(half.xy(cell, t) == half.x_sum(cell, t) * (cell + 1));
    }
    CHECK(taken == half.groups.sizes[t]);
  }
  CHECK(all.random_half(Key().with("seed", 2)).build(21, markers).x_sum != half.x_sum);
}

}  // namespace
}  // namespace tvnet
