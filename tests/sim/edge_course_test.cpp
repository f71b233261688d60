#include "sim/edge_course.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <vector>

#include "model/base/error.hpp"
#include "sim/sparse_law.hpp"
#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

namespace {

using Course = std::vector<double>;

Course course_of(const TimeGroups& groups, EdgeChange change, double place, bool starts_on) {
  Rng unused{Key()};
  return EdgeCourses(groups, change).path(place, starts_on, unused);
}

}  // namespace

TEST_CASE("edges switch, ramp or change sign at their moment") {
  const TimeGroups line = evenly_spaced({1, 1, 1, 1, 1});
  CHECK(course_of(line, EdgeChange::abrupt, 0.4, true) == Course{1, 1, 0, 0, 0});
  CHECK(course_of(line, EdgeChange::sign, 0.4, false) == Course{-1, -1, 1, 1, 1});
  CHECK(course_of(line, EdgeChange::ramp, 0.5, false) == Course{0, 0, 0, 0.5, 1});
  CHECK(course_of(line, EdgeChange::ramp, 0.5, true) == Course{1, 0.5, 0, 0, 0});
}

TEST_CASE("a transient edge is on for one stretch, and off at the end") {
  const EdgeCourses courses(evenly_spaced({1, 1, 1, 1, 1}), EdgeChange::transient);
  Rng rng(Key().with("transient"));
  Course on(5);
  for (int draw = 0; draw < 4000; ++draw) {
    const Course path = courses.path(0, false, rng);
    CHECK(std::is_sorted(path.rbegin(), path.rend() - 1));
    for (int t = 0; t < 5; ++t) on[t] += path[t] / 4000;
  }
  for (int t = 1; t < 5; ++t) CHECK(std::abs(on[t] - (4 - t) / 4.0) < 4 * 0.5 / std::sqrt(4000));
  CHECK(on[0] + on[4] == 0);
}

TEST_CASE("on a tree a change reaches the groups that descend from it") {
  const TimeGroups tree{{1, 1, 1, 1, 1}, {1, 2, 3, 5, 3}, {-1, 0, 1, 2, 1}};
  // The steps are 1, 1, 2 and 1 long.
  CHECK(course_of(tree, EdgeChange::abrupt, 0.1, false) == Course{0, 1, 1, 1, 1});
  CHECK(course_of(tree, EdgeChange::abrupt, 0.3, false) == Course{0, 0, 1, 1, 0});
  CHECK(course_of(tree, EdgeChange::abrupt, 0.7, false) == Course{0, 0, 0, 1, 0});
  CHECK(course_of(tree, EdgeChange::abrupt, 0.9, true) == Course{1, 1, 1, 1, 0});
  CHECK(course_of(tree, EdgeChange::ramp, 0.4, true) == Course{1, 0.5, 0, 0, 0.5});
}

TEST_CASE("parents make a tree whose times are generations") {
  const auto groups = [](const Course& parents) {
    return simulated("rewiring", {{"time_points", 4.0}, {"parents", parents}}).data.groups;
  };
  CHECK(groups({0, 1, 2, 1}).parents == std::vector{-1, 0, 1, 0});
  CHECK(groups({0, 1, 2, 1}).times == Course{1, 2, 3, 2});
  CHECK(groups({0, 1, 2, 3}).parents.empty());
  for (const Course& bad : {Course{0, 2, 1, 1}, Course{1, 1, 1, 1}, Course{0, 0, 1, 2}, Course{0, 1, 1.5, 1}})
    CHECK_THROWS_WITH_AS(groups(bad), doctest::Contains("parents has"), InputError);
}

TEST_CASE("uneven weights fill their range, and keep the strength") {
  const TrueNetwork truth =
      simulated("rewiring", {{"weakest_weight", 0.35}, {"persistent_edges", 400.0}, {"switching_edges", 0.0}})
          .truth;
  const Eigen::MatrixXd weights = weights_at(truth, 0);
  const Eigen::ArrayXXd sizes = weights.array().abs() / weights.array().abs().maxCoeff();
  const double weakest = (sizes > 0).select(sizes, 1).minCoeff();
  CHECK((weakest >= 0.35 && weakest < 0.38));
  CHECK(std::abs(sizes.sum() / 800 - 0.675) < 4 * 0.65 / std::sqrt(12.0 * 400));
  CHECK(lanczos_largest_eigenvalue(sparse_weights(truth, first_numbers(40), 0)) == doctest::Approx(0.95));
}

TEST_CASE("the marginal truth holds the law's correlations, and modules have theirs") {
  Changes changes{{"modules", 2.0}, {"module_size", 5.0}, {"module_correlation", 0.3}};
  const Simulation direct = simulated("rewiring", changes);
  changes.emplace_back("truth", std::string("marginal"));
  const TrueNetwork marginal = simulated("rewiring", changes).truth;
  const Eigen::MatrixXd covariance =
      (Eigen::MatrixXd::Identity(40, 40) - weights_at(direct.truth, 3)).inverse();
  for (int i = 0; i < 40; ++i) {
    CHECK(direct.modules[i] == (i < 10 ? 1 + i / 5 : 0));
    for (int j = 0; j < i; ++j) {
      const double correlation = covariance(i, j) / std::sqrt(covariance(i, i) * covariance(j, j));
      CHECK(marginal.weight(i, j, 3) == doctest::Approx(correlation));
      if (j < 10) CHECK(correlation == doctest::Approx(i / 5 == j / 5 ? 0.3 : 0));
    }
  }
  changes.emplace_back("least_correlation", 0.31);
  CHECK(simulated("rewiring", changes).truth.neighbours(0).empty());
}
