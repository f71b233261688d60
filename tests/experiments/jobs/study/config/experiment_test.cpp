#include "experiments/jobs/study/config/experiment.hpp"

#include <doctest/doctest.h>

#include <set>

#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/study/config/selection.hpp"
#include "model/base/error.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

Design design_of(const std::string& text) {
  return parse_experiment(text, "a.toml", {.needs_work = false}).design;
}

/// One key's value in each row.
std::string column_of(const Design& design, const std::string& key) {
  std::string text;
  for (const Design::Row& row : design.rows) text += to_text(row_value(design, row, key)) + ";";
  return text;
}

const std::string method_m = "[[method]]\nname = 'm'\n";

TEST_CASE("the key written last varies fastest") {
  const Design design = design_of("[data]\nnoise_sd = [0.1, 0.2]\ndropout_omega = [inf, 2]\n" + method_m);
  CHECK(column_of(design, "noise_sd") == "0.1;0.1;0.2;0.2;");
  CHECK(column_of(design, "dropout_omega") == "inf;2;inf;2;");
}

TEST_CASE("a list parameter takes a list as one value and a list of lists as an axis") {
  const std::string data = "[data]\ntime_points = 2\ngroup_sizes = ";
  CHECK(column_of(design_of(data + "[5, 5]\n" + method_m), "group_sizes") == "5 5;");
  const Design grid = design_of(data + "[[5, 6], [7, 8]]\n" + method_m + "where = {group_sizes = [7, 8]}");
  CHECK(grid.scenarios.size() == 2);
  CHECK(column_of(grid, "group_sizes") == "7 8;");
}

TEST_CASE("several data blocks are joined, and a shared scenario is kept once") {
  const Design design =
      design_of("[[data]]\nnoise_sd = [1, 2]\n[[data]]\nnoise_sd = 1\nnodes_per_type = [10, 5]\n" + method_m);
  CHECK(column_of(design, "nodes_per_type") == "10;10;5;");
}

TEST_CASE("the sampler's axes multiply only the methods that sample and do not set their own") {
  const Design design =
      design_of("[sampler]\ndraws = [10, 20]\n" + method_m +
                "[[method]]\nname = 'own'\ndraws = 5\n[[method]]\nname = 'c'\nkind = 'correlation'");
  CHECK(column_of(design, "draws") == "10;20;5;;");
}

TEST_CASE("identities depend on values, not on names, order, spelling or defaults") {
  const Design plain = design_of("[data]\nnoise_sd = 1\namplitude = 2\n" + method_m + "lambda = 5");
  const Design verbose = design_of(
      "[data]\namplitude = 2.0\nnoise_sd = 1.0\ndropout_omega = inf\n[[method]]\nname = 'x'\nprior = "
      "'published'\n"
      "lambda = [6, 5.0]\ndraws = [1000, 999]");
  CHECK(plain.scenarios[0].id == verbose.scenarios[0].id);
  CHECK(plain.methods[0].id == verbose.methods[2].id);
  CHECK(plain.methods[0].id != verbose.methods[0].id);
  CHECK(plain.methods[0].id != verbose.methods[3].id);
  CHECK(design_of("").scenarios[0].id != design_of("[evaluate]\ntargets = 4").scenarios[0].id);
}

TEST_CASE("a seed keeps all its 63 bits, and flags override the file") {
  CHECK(design_of("seed = 9223372036854775807").seed == 9223372036854775807);
  const Design design =
      parse_experiment("seed = 5\n" + method_m, "a.toml", {.seed = 6, .repetitions = 7}).design;
  CHECK(design.seed == 6);
  CHECK(design.repetitions == 7);
  CHECK_THROWS_AS(parse_experiment(method_m, "a.toml", {.repetitions = 0}), InputError);
}

TEST_CASE("a rival agrees with its row on whatever versus leaves open") {
  const Design design = design_of("[data]\nnoise_sd = [1, 2]\n" + method_m +
                                  "lambda = [1, 2]\nk = [3, 4]\n[[method]]\nname = 'n'\nlambda = [1, 2]");
  CHECK(rival_rows(design, 2, {{"k", {4.0}}}) == std::vector{3});
  CHECK(rival_rows(design, 2, {{"noise_sd", {2.0}}}) == std::vector{8});
  CHECK(rival_rows(design, 8, {{"method", {std::string("n")}}}) == std::vector{10, 11});
}

TEST_CASE("a lambda table becomes factors by target and predictor, and its content enters the key") {
  const TemporaryFolder folder;
  const auto read = [&](const std::string& rows) {
    write_file(folder.path() / "t.csv", "gene1,gene2,lambda\n" + rows);
    return parse_experiment("[data]\nsampling = 'exact'\n" + method_m + "lambda = 10\nlambda_table = 't.csv'",
                            folder.path() / "a.toml")
        .methods[0];
  };
  const MethodRecipe method = read("peak_1,peak_2,5\n");
  const PairLambdas lambdas = method.input_for(std::vector<std::string>{"peak_1", "peak_2"}).lambdas;
  CHECK(lambdas.factors(1, std::vector{0}, 10) == std::vector{0.5});
  CHECK(lambdas.factors(0, std::vector{1}, 10).empty());
  CHECK_THROWS_WITH_AS(read(""), doctest::Contains("no pair"), InputError);
  CHECK(method.key != read("peak_1,peak_2,6\n").key);
  CHECK_THROWS_WITH_AS(read("peak_1,Peak_2,5\n"), doctest::Contains("did you mean \"peak_2\""), InputError);
  CHECK_THROWS_WITH_AS(read("peak_1,peak_2,5\npeak_1,peak_3,-1\n"), doctest::Contains("t.csv, line 3"),
                       InputError);
}

TEST_CASE("each option of the pipeline gives other results, and is a column only where it is set") {
  std::set<std::string> ids;
  const std::vector<std::string> options{"",
                                         "screen = 5",
                                         "screen = 'auto'",
                                         "screen = 5\nscreen_score = 'within-group'",
                                         "symmetrize = 'mean'",
                                         "regulators = ['peak_1']",
                                         "regulators = ['peak_2']",
                                         "lambda_direction = 'two-way'"};
  for (const std::string& option : options) {
    const Design design = design_of(method_m + option);
    ids.insert(design.methods[0].id);
    CHECK((find_field(design.methods[0].fields, "screen") != nullptr) == option.starts_with("screen"));
  }
  CHECK(ids.size() == options.size());
}

TEST_CASE("no key of a generator is also a method's, as they share the columns of one table") {
  std::set<std::string> data_keys;
  for (const Generator& generator : generators()) {
    for (const Parameter& parameter : generator.parameters) data_keys.insert(parameter.key);
  }
  for (const MethodKind& kind : method_kinds()) {
    for (const Parameter& parameter : kind.parameters)
      CHECK_MESSAGE(!data_keys.contains(parameter.key), parameter.key);
  }
}

TEST_CASE("the manual's example has the rows that it says") {
  const std::string manual = read_file("../docs/reference/experiment-file.md");
  const std::size_t example = manual.find("```toml\n") + 8;
  CHECK(design_of(manual.substr(example, manual.find("```", example) - example)).rows.size() == 18);
}

}  // namespace
}  // namespace tvnet
