#include "sim/count_model.hpp"

#include <vector>

#include "model/base/error.hpp"
#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

namespace {

constexpr int imitated_genes = 60;
constexpr int imitated_cells = 300;

/// Genes are rare or common, and steady or variable; all double from the first time to the second.
CountModel known_count_model() {
  CountModel model{evenly_spaced({2, 2}), Eigen::MatrixXd(2, imitated_genes), Eigen::VectorXd(imitated_genes),
                   Eigen::Vector4d(0.5, 1.5, 0.5, 1.5)};
  for (int gene = 0; gene < imitated_genes; ++gene) {
    model.levels.col(gene) = Eigen::Vector2d(1, 2) * (gene % 2 == 0 ? 1 : 30);
    model.dispersions[gene] = gene % 4 < 2 ? 0.2 : 2;
  }
  return model;
}

Simulation imitation_of(const CountModel& model, double edges) {
  Simulation simulation = simulated("rewiring", {{"nodes", 1.0 * imitated_genes},
                                                 {"persistent_edges", edges},
                                                 {"switching_edges", 0.0},
                                                 {"time_points", 2.0},
                                                 {"samples_per_time", 1.0 * imitated_cells}});
  imitate_counts(simulation, model, Key().with("imitation"));
  return simulation;
}

}  // namespace

TEST_CASE("imitated counts have the zeros of their negative binomial laws") {
  const CountModel model = known_count_model();
  double expected = 0;
  for (int gene = 0; gene < imitated_genes; ++gene) {
    for (const double factor : {0.5, 1.5, 1.0, 3.0}) {
      const double dispersion = model.dispersions[gene];
      expected +=
          std::pow(1 + dispersion * factor * model.levels(0, gene), -1 / dispersion) / (4 * imitated_genes);
    }
  }
  // The cells' depths move the share by under 0.06 each.
  const double error = std::sqrt((0.06 * 0.06 + 0.25 / imitated_genes) / (2 * imitated_cells));
  CHECK(std::abs(imitation_of(model, 0).dropout_rate - expected) < 4 * error);
}

TEST_CASE("levels, dispersions and depths are recovered from counts") {
  const CountModel truth = known_count_model();
  const CountModel found =
      estimate_count_model(imitation_of(truth, 0).data.view(), first_numbers(imitated_genes));
  for (int kind = 0; kind < 4; ++kind) {
    const auto genes = Eigen::seq(kind, imitated_genes - 1, 4);
    CHECK(std::abs(found.levels(1, genes).mean() / truth.levels(1, kind) - 1) < 0.15);
    CHECK(std::abs(found.dispersions(genes).mean() / truth.dispersions[kind] - 1) < 0.25);
  }
  const Eigen::ArrayXd off = ((found.depths.array() - 1).abs() - 0.5).abs();
  CHECK(off.mean() < 0.12);
}

TEST_CASE("a planted edge shows in the counts with its sign") {
  CountModel model = known_count_model();
  model.levels.setConstant(100);
  model.dispersions.setConstant(0.2);
  model.depths.setOnes();
  const Simulation planted = imitation_of(model, 1);
  const Eigen::MatrixXd centred = planted.data.values.array() - 100;
  const Eigen::MatrixXd correlations = second_moments(centred) / (100 + 0.2 * 100 * 100);
  const Eigen::MatrixXd weights = weights_at(planted.truth, 0);
  CHECK(correlations.cwiseProduct(weights).sum() / weights.cwiseAbs().sum() > 0.6);
}

TEST_CASE("negative values are no counts") {
  CHECK_THROWS_WITH_AS(estimate_count_model(simulated("rewiring", {}).data.view(), first_numbers(40)),
                       doctest::Contains("never negative"), InputError);
}
