#include "experiments/jobs/study/baseline.hpp"

#include <doctest/doctest.h>

#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/study/config/experiment.hpp"

namespace tvnet {
namespace {

TEST_CASE("worse is lower for an area, higher for an error, and further from 90% for a coverage") {
  const Design design =
      parse_experiment("[evaluate]\nmetrics = ['coefficient_rmse', 'coverage']\n[[method]]\nname = 'a'",
                       "a.toml")
          .design;
  const TemporaryFolder folder;
  write_file(folder.path() / "summary.csv",
             "method,kind,generator,targets,repetitions,auc,auc_mcse,coefficient_rmse,coefficient_rmse_mcse,"
             "coverage,"
             "coverage_mcse\na,two-way,four-type,all,50,0.8,0.001,0.2,0.001,0.88,0.001\n");
  const auto worse_metrics = [&](double auc, double error, double coverage) {
    StudySummary summary;
    summary.rows.push_back({.measures = {{auc, 0.001, 50}, {}, {error, 0.001, 50}, {coverage, 0.001, 50}}});
    std::string names;
    for (const BaselineTest& test : compare_with_baseline(design, summary, folder.path()).tests) {
      if (test.worse()) names += test.metric + ";";
    }
    return names;
  };
  CHECK(worse_metrics(0.9, 0.1, 0.91).empty());
  CHECK(worse_metrics(0.7, 0.3, 0.99) == "auc;coefficient_rmse;coverage;");
  CHECK(worse_metrics(MeanEstimate().mean, 0.2, 0.8) == "auc;coverage;");
}

TEST_CASE("a bias is worse further from 0") {
  const Design design =
      parse_experiment("[evaluate]\nmetrics = 'bias'\n[[method]]\nname = 'a'", "a.toml").design;
  const TemporaryFolder folder;
  write_file(
      folder.path() / "summary.csv",
      "method,kind,generator,targets,repetitions,bias,bias_mcse\na,two-way,four-type,all,50,-0.1,0.001\n");
  const auto is_worse = [&](double bias) {
    StudySummary summary;
    summary.rows.push_back({.measures = {{}, {}, {bias, 0.001, 50}}});
    return compare_with_baseline(design, summary, folder.path()).tests.at(0).worse();
  };
  CHECK(is_worse(0.3));
  CHECK(is_worse(-0.3));
  CHECK_FALSE(is_worse(0.05));
}

}  // namespace
}  // namespace tvnet
