#include <fstream>
#include <sstream>

#include "model/sampler/posterior.hpp"
#include "tests/model/monte_carlo.hpp"
#include "tests/support/problems.hpp"

namespace tvnet {
namespace {

std::vector<std::vector<std::string>> fixture_rows(const std::string& name) {
  std::ifstream file("fixtures/posterior/" + name);
  REQUIRE(file.is_open());
  std::vector<std::vector<std::string>> rows;
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) {
    std::istringstream fields(line);
    rows.emplace_back();
    for (std::string field; std::getline(fields, field, ',');) rows.back().push_back(field);
  }
  return rows;
}

Regression small_regression() {
  const auto rows = fixture_rows("small.csv");
  TestProblem problem{Eigen::MatrixXd(rows.size(), 6), Eigen::VectorXd(rows.size()),
                      evenly_spaced({0, 0, 0, 0})};
  for (int i = 0; i < std::ssize(rows); ++i) {
    ++problem.groups.sizes[std::stoi(rows[i][1]) - 1];
    problem.y[i] = std::stod(rows[i][2]);
    for (int j = 0; j < 6; ++j) problem.x(i, j) = std::stod(rows[i][3 + j]);
  }
  return problem.regression();
}

std::vector<double> named_series(const Posterior& posterior, const std::string& name) {
  if (name == "tau" || name == "a") return posterior.scalars.series(name == "a" ? 1 : 0);
  const int j = name[name.size() - 2] - '1';
  if (name.starts_with("rho")) return posterior.rho.series(j);
  return posterior.coefficients.series(posterior.coefficient(name[2] - '1', j));
}

void check_reference(const std::string& file, const std::string& prior, int expected_rows) {
  const Regression regression = small_regression();
  on_every_instruction_set([&] {
    Posterior posterior;
    sample_posterior(regression,
                     {.prior = prior, .lambda = 6, .k = 4, .own = {{"neg_shape", 2.0}, {"neg_scale", 0.3}}},
                     {.burn_in = 500, .draws = 25000, .chains = 2}, Key().with("reference"), posterior);
    int compared = 0;
    for (const auto& row : fixture_rows(file)) {
      if (row[0] != prior) continue;
      INFO(row[2], " from ", row[1]);
      const std::vector<double> draws = named_series(posterior, row[2]);
      const Estimated mean = batch_mean(draws);
      const Estimated sd = batch_sd(draws);
      const double their_error = std::stod(row[6]);
      check_agreement(mean, {std::stod(row[3]), their_error});
      // The file has no error for the sd: take it to stand to that of the mean as ours does.
      check_agreement(sd, {std::stod(row[4]), their_error * sd.error / mean.error});
      ++compared;
    }
    CHECK(compared == expected_rows);
  });
}

TEST_CASE("published matches JAGS and the authors' package") {
  check_reference("small_posterior.csv", "published", 64);
}
TEST_CASE("laplace matches JAGS") { check_reference("small_posterior.csv", "laplace", 32); }
TEST_CASE("copula matches JAGS") { check_reference("small_posterior.csv", "copula", 32); }
TEST_CASE("lasso matches JAGS") { check_reference("small_posterior.csv", "lasso", 26); }
TEST_CASE("horseshoe matches JAGS") { check_reference("jags_posterior.csv", "horseshoe", 32); }
TEST_CASE("laplace-neg matches JAGS") { check_reference("jags_posterior.csv", "laplace-neg", 26); }

TEST_CASE("copula with rho fixed at 0 is the lasso") {
  Posterior posterior;
  sample_posterior(small_regression(), {.prior = "copula", .lambda = 6, .rho = 0}, {.draws = 30000}, Key(),
                   posterior);
  for (const auto& row : fixture_rows("small_posterior.csv")) {
    if (row[0] == "lasso")
      check_agreement(batch_mean(named_series(posterior, row[2])), {std::stod(row[3]), std::stod(row[6])});
  }
}

}  // namespace
}  // namespace tvnet
