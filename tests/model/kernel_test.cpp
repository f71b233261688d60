#include <Eigen/Cholesky>
#include <numbers>

#include "model/priors/correlations.hpp"
#include "model/sampler/coefficients.hpp"
#include "model/sampler/draws.hpp"
#include "tests/model/monte_carlo.hpp"
#include "tests/support/dense_sampler.hpp"
#include "tests/support/problems.hpp"

namespace tvnet {
namespace {

/// A prior whose precision is R(rho_j)^-1 (1 + j) times a factor, with a rho_j of its own for each predictor.
class KnownPrior final : public GaussianPrior {
 public:
  KnownPrior(const ModelOptions& model, const TimeGroups& groups, int predictors, float factor = 1)
      : GaussianPrior(model, groups, predictors), correlations(model, groups, predictors) {
    AlignedVector<float> inverse_scales(width_);
    std::iota(inverse_scales.begin(), inverse_scales.end(), 1.0F);
    for (float& inverse_scale : inverse_scales) inverse_scale *= factor;
    for (int j = 0; j < predictors; ++j) correlations.start(j, rho_of(j));
    correlations.fill(inverse_scales.data(), precision_);
  }
  static double rho_of(int j) { return 1 - std::pow(0.1, j % 8); }
  void start(int /*j*/, const PathDraw& /*path*/) override {}
  void update(const float* /*paths*/, LaneRandom& /*random*/) override {}
  [[nodiscard]] LambdaEvidence lambda_evidence() const override { return {}; }

  Correlations correlations;
};

/// One Gauss-Seidel pass of conditional means: a coefficient update without its noise.
void dense_mean_pass(const Regression& data, const NoiseState& noise, Eigen::MatrixXd& b) {
  const int time_points = data.time_points();
  for (int j = 0; j < data.predictors(); ++j) {
    Eigen::MatrixXd precision = Eigen::MatrixXd::Identity(time_points, time_points) * (1 + j);
    ar1_matrix(KnownPrior::rho_of(j), data.groups.times).llt().solveInPlace(precision);
    Eigen::VectorXd shift(time_points);
    b.row(j).setZero();
    for (int t = 0; t < time_points; ++t) {
      precision(t, t) += noise.tau * data.gram[t](j, j);
      shift[t] = noise.tau *
                 (data.xy(j, t) - noise.intercepts[t] * data.x_sum(j, t) - data.gram[t].col(j).dot(b.col(t)));
    }
    const Eigen::VectorXd path = precision.llt().solve(shift);
    b.row(j) = path;
  }
}

Eigen::MatrixXd as_matrix(const Coefficients& coefficients, const Regression& data) {
  const Eigen::Map<const Eigen::MatrixXf> rows(coefficients.paths().data(), padded(data.predictors()),
                                               data.time_points());
  return rows.topRows(data.predictors()).cast<double>();
}

// An update is linear in the response, the start and the noise. So a twin with the same noise and nothing
// else leaves, when subtracted, the conditional means.
void check_coefficient_update(int time_points, int predictors, decltype(&make_float_coefficients) make) {
  INFO("T = ", time_points, ", P = ", predictors);
  TestProblem problem = random_problem(std::vector<int>(time_points, 12), predictors);
  const Regression data = problem.regression();
  const Regression no_response = make_regression(problem.x, 0 * problem.y, problem.groups);
  KnownPrior prior({}, problem.groups, predictors);
  NoiseState noise{1.7, std::vector<double>(time_points)};
  const NoiseState no_intercept = noise;
  std::iota(noise.intercepts.begin(), noise.intercepts.end(), -1.0);

  const int size = time_points * padded(predictors);
  const auto coefficients = make(data, std::vector<float>(size, 0.25F));
  const auto twin = make(no_response, std::vector<float>(size, 0));
  Eigen::MatrixXd expected = Eigen::MatrixXd::Constant(predictors, time_points, 0.25);
  Rng rng{Key()};
  LaneRandom random(rng, size);
  Rng twin_rng = rng;
  LaneRandom twin_random = random;
  for (int sweep = 0; sweep < 2; ++sweep) {
    coefficients->update(noise, prior, random, rng);
    twin->update(no_intercept, prior, twin_random, twin_rng);
    dense_mean_pass(data, noise, expected);
  }
  const Eigen::MatrixXd b = as_matrix(*coefficients, data);
  CHECK((b - as_matrix(*twin, data) - expected).cwiseAbs().maxCoeff() < 2e-5);

  FittedSums sums{.fitted = std::vector<double>(time_points)};
  coefficients->sum_up(sums);
  double change = 0;
  for (int t = 0; t < time_points; ++t) {
    const Eigen::VectorXd fitted = problem.x.middleRows(12 * t, 12).lazyProduct(b.col(t));
    change += fitted.dot(fitted - 2 * problem.y.segment(12 * t, 12));
    CHECK(sums.fitted[t] == doctest::Approx(fitted.sum()).epsilon(1e-5));
  }
  CHECK(sums.change_in_squares == doctest::Approx(change).epsilon(1e-5));
}

TEST_CASE("the coefficient update equals dense algebra for every shape of block, as rho nears 1") {
  on_every_instruction_set([] {
    for (const auto make : {make_float_coefficients, make_short_path_coefficients}) {
      for (int time_points = 1; time_points <= 11; ++time_points)
        check_coefficient_update(time_points, 21, make);
      for (const int predictors : {1, 4, 5, 9, 15, 16, 17, 50}) {
        for (const int time_points : {3, 7}) check_coefficient_update(time_points, predictors, make);
      }
    }
  });
  for (const int time_points : {1, 2, 5}) check_coefficient_update(time_points, 9, make_double_coefficients);
}

void check_path_noise(int time_points, float variance) {
  INFO("T = ", time_points, ", variance = ", variance);
  const TimeGroups groups = evenly_spaced(std::vector<int>(time_points, 0));
  const Regression data = make_regression(Eigen::MatrixXd(0, 2), Eigen::VectorXd(), groups);
  const Eigen::MatrixXd expected = ar1_matrix(KnownPrior::rho_of(1), groups.times);
  KnownPrior prior({}, groups, 2, 0.5F / variance);
  Rng rng{Key()};
  LaneRandom random(rng, time_points * max_lanes);
  const auto coefficients = make_short_path_coefficients(data, std::vector<float>(time_points * max_lanes));
  std::vector<std::vector<double>> products(time_points);
  for (int i = 0; i < 5000; ++i) {
    coefficients->update({1, std::vector<double>(time_points)}, prior, random, rng);
    const auto paths = coefficients->paths();
    for (int t = 0; t < time_points; ++t)
      products[t].push_back(paths[1] * paths[t * max_lanes + 1] / variance);
  }
  for (int t = 0; t < time_points; ++t) check_agreement(batch_mean(products[t]), {expected(0, t), 0});
}

TEST_CASE(
    "a path's noise has the inverse of its precision as covariance, at any variance that a prior allows") {
  on_every_instruction_set([] {
    for (const int time_points : {4, 7, 9}) {
      for (const float variance : {min_variance, 0.5F, max_variance}) check_path_noise(time_points, variance);
    }
  });
}

TEST_CASE("the quadratic form equals dense algebra, with even and uneven time") {
  const TimeGroups groups{{1, 1, 1, 1, 1}, {0, 0.25, 1.5, 2, 4}};
  on_every_instruction_set([&] {
    for (const bool uneven : {false, true}) {
      KnownPrior prior({.uneven_time = uneven}, groups, 8);
      AlignedVector<float> paths(5 * max_lanes);
      for (std::size_t i = 0; i < paths.size(); ++i) paths[i] = 1 + 1e-3F * std::sin(static_cast<float>(i));
      AlignedVector<float> norms(max_lanes);
      prior.correlations.norms(paths.data(), norms.data());
      for (int j = 0; j < 8; ++j) {
        const Eigen::VectorXd path =
            Eigen::Map<Eigen::MatrixXf>(paths.data(), max_lanes, 5).row(j).cast<double>();
        const Eigen::MatrixXd r =
            ar1_matrix(KnownPrior::rho_of(j), uneven ? groups.times : evenly_spaced(groups.sizes).times);
        CHECK(norms[j] * norms[j] == doctest::Approx(path.dot(r.llt().solve(path))).epsilon(1e-5));
      }
    }
  });
}

TEST_CASE("the lanes give pcg32's own outputs") {
  on_every_instruction_set([] {
    PcgLanes streams{};
    for (int i = 0; i < PcgLanes::count; ++i) {
      // As pcg32(seed, stream) starts.
      const std::uint64_t increment = streams.increment[PcgLanes::slot(i)] = 2 * i + 1;
      streams.state[PcgLanes::slot(i)] = (42 + increment) * 6364136223846793005 + increment;
    }
    AlignedVector<float> uniforms(4 * PcgLanes::count);
    kernels().fill_uniform(streams, 3 * PcgLanes::count, uniforms.data());
    kernels().fill_uniform(streams, PcgLanes::count, &uniforms[3 * PcgLanes::count]);
    for (int i = 0; i < PcgLanes::count; ++i) {
      pcg32 engine(42, i);
      for (int round = 0; round < 4; ++round)
        CHECK(uniforms[round * PcgLanes::count + i] == ((engine() >> 9) + 0.5) * 0x1p-23);
    }
  });
}

TEST_CASE("bulk normals are standard normal, and the two of a pair are independent") {
  on_every_instruction_set([] {
    constexpr int count = 1 << 16;
    Rng rng{Key()};
    LaneRandom random(rng, count);
    const float* normals = random.normals(count);
    check_distribution({normals, normals + count},
                       [](double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; });
    std::vector<double> products;
    for (int i = 0; i + max_lanes < count; ++i)
      products.push_back(std::pow(normals[i] * normals[i + max_lanes], 2));
    check_agreement(batch_mean(products), {1, 0});
  });
}

TEST_CASE("quantiles and moments equal those of the sorted draws, with ties and heavy tails") {
  for (const int count : {1, 2, 7, 1000, 4501}) {
    Rng rng{Key()};
    Draws draws;
    draws.reset(40, count);
    std::vector<float> values(padded(40));
    for (int i = 0; i < count; ++i) {
      for (int q = 0; q < 16; ++q) {
        values[q] = static_cast<float>(100 * (q % 2) + rng.normal());
        values[16 + q] = static_cast<float>(std::pow(rng.normal(), q % 3 + 1) / rng.normal());
        values[32 + q] = static_cast<float>(rng.below(q + 1));
      }
      draws.record(i, values);
    }
    on_every_instruction_set([&] {
      const Draws::Moments moments = draws.moments();
      for (const double probability : {0.0, 0.05, 0.5, 0.95, 1.0}) {
        const std::vector<float> quantiles = draws.quantiles(probability);
        for (int q = 0; q < 40; ++q) {
          std::vector<double> sorted = draws.series(q);
          std::sort(sorted.begin(), sorted.end());
          const double position = probability * (count - 1);
          const double expected =
              std::lerp(sorted[static_cast<int>(position)], sorted[static_cast<int>(std::ceil(position))],
                        position - std::floor(position));
          CHECK(quantiles[q] == doctest::Approx(expected).scale(1e-30).epsilon(1e-6));
          if (probability > 0 || count == 1) continue;
          const Eigen::Map<Eigen::ArrayXd> series(sorted.data(), count);
          CHECK(moments.mean[q] == doctest::Approx(series.mean()).epsilon(1e-4));
          CHECK(moments.sd[q] ==
                doctest::Approx(std::sqrt((series - series.mean()).square().sum() / (count - 1)))
                    .epsilon(1e-4));
        }
      }
    });
  }
}

}  // namespace
}  // namespace tvnet
