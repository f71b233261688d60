#include "experiments/jobs/study/verdict.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "experiments/jobs/study/config/experiment.hpp"

namespace tvnet {
namespace {

/// Judges one claim on two scenarios, each with the rows a (lambda 1), a (lambda 2) and b.
ClaimVerdict verdict_on(const std::string& claim, const std::vector<double>& auc,
                        const std::vector<PairedDifference>& comparisons = {}) {
  const Design design = parse_experiment(
                            "[data]\nnoise_sd = [1, 2]\n[[method]]\nname = 'a'\nlambda = [1, 2]\n"
                            "[[method]]\nname = 'b'\n[[expect]]\nclaim = 'c'\n" +
                                claim,
                            "a.toml")
                            .design;
  StudySummary summary;
  for (const double mean : auc) summary.rows.push_back({.measures = {{mean, 0.01, 100}}});
  summary.comparisons = comparisons;
  return judge_expectations(design, summary).at(0);
}

const std::vector<double> some_auc{0.6, 0.9, 0.7, 0.8, 0.5, 0.75};

TEST_CASE("a bound must hold in every matching row, ends included") {
  CHECK(verdict_on("where = {method = 'a'}\nmin = 0.5\nmax = 0.9", some_auc).held == true);
  const ClaimVerdict verdict = verdict_on("where = {method = 'a'}\nmin = 0.55", some_auc);
  CHECK(verdict.held == false);
  CHECK(verdict.observed == "0.500 ± 0.010 to 0.900 ± 0.010 in 4 rows");
  CHECK(verdict.exceptions ==
        std::vector<std::string>{"a (lambda=2) in scenario 2 (noise_sd=2): 0.500 ± 0.010"});
  CHECK(verdict_on("max = 0.89", some_auc).held == false);
}

TEST_CASE("best takes each scenario's own best row, on both sides") {
  CHECK(verdict_on("where = {method = 'a'}\nbest = true\nmin = 0.8", some_auc).observed ==
        "0.800 ± 0.010 to 0.900 ± 0.010 in 2 rows");
  CHECK(verdict_on("where = {method = 'b'}\nversus = {method = 'a'}\nbest = true\nmax = 0", some_auc)
            .observed == "-0.200 ± 0.014 to -0.050 ± 0.014 in 2 comparisons");
}

TEST_CASE("a lead on shared data is the paired one, and across scenarios the errors add") {
  const std::vector<PairedDifference> paired{{0, 2, 0, {-0.11, 0.002, 99}}};
  const std::string b_over = "min = 0\nwhere = {method = 'b', scenario = 1}\nversus = ";
  CHECK(verdict_on(b_over + "{method = 'a', lambda = 1}", some_auc, paired).observed == "0.110 ± 0.002");
  CHECK(verdict_on(b_over + "{noise_sd = 2}", some_auc, paired).observed == "-0.050 ± 0.014");
}

TEST_CASE("a lead within its error is marked, and fails where errors are demanded") {
  const auto lead = [](double mean, double error, const std::string& more) {
    return verdict_on(
        "min = 0\nwhere = {method = 'a', lambda = 1, scenario = 1}\nversus = {method = 'b'}\n" + more,
        some_auc, {{0, 2, 0, {mean, error, 999}}});
  };
  CHECK(lead(0.004, 0.006, "").held == true);
  CHECK(lead(0.004, 0.006, "").doubts.size() == 1);
  CHECK(lead(0.004, 0.006, "errors = 2").held == false);
  CHECK(lead(0.013, 0.006, "errors = 2").held == true);
  CHECK(lead(0.013, 0.006, "errors = 2").doubts.empty());
  CHECK(lead(0.013, 0.006, "errors = 2\nmax = 0.02").held == false);
  CHECK(lead(-0.004, 0.006, "").doubts.size() == 1);
  CHECK(lead(-0.04, 0.006, "").doubts.empty());
  CHECK(lead(0.5, std::nan(""), "errors = 2").held == false);
  CHECK(lead(0.004, 0.0002, "").observed == "0.0040 ± 0.0002");
}

TEST_CASE("a row without a value lets no claim pass, not even one that is known to fail") {
  std::vector<double> auc = some_auc;
  auc[4] = std::nan("");
  CHECK(verdict_on("min = 0", auc).outcome() == "no value");
  CHECK_FALSE(verdict_on("min = 0\nknown_to_fail = true", auc).acceptable());
  CHECK(verdict_on("min = 0.99\nknown_to_fail = true", auc).acceptable());
}

}  // namespace
}  // namespace tvnet
