#include <doctest/doctest.h>

#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/starter.hpp"
#include "model/base/error.hpp"
#include "model/base/random.hpp"

namespace tvnet {
namespace {

std::string refusal_of(const std::string& text) {
  try {
    parse_experiment(text, "a.toml");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

void check_refused(const std::string& text, int line, const std::string& words) {
  const std::string message = refusal_of(text);
  INFO(text.substr(0, 200), "\n gave: ", message);
  CHECK(message.starts_with("a.toml, line " + std::to_string(line) + ": "));
  CHECK(message.find(words) != std::string::npos);
}

std::string repeated(const std::string& piece, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += piece;
  return text;
}

std::string one_to(int count) {
  std::string list = "[";
  for (int i = 1; i <= count; ++i) list += std::to_string(i) + ",";
  return list + "]\n";
}

const std::string method_a = "[[method]]\nname = 'a'\n";

TEST_CASE("an unknown key or word is refused with the nearest known one") {
  check_refused("repetitons = 3", 1, "did you mean \"repetitions\"");
  check_refused("\n[dta]", 2, "did you mean \"data\"");
  check_refused("[data]\nnoise_ds = 1", 2, "did you mean \"noise_sd\"");
  check_refused("[data]\ngenerator = 'four_type'", 2, "did you mean \"four-type\"");
  check_refused("[sampler]\nburnin = 1", 2, "did you mean \"burn_in\"");
  check_refused("[evaluate]\nmetrics = ['timming']", 2, "did you mean \"timing\"");
  check_refused("[[method]]\nnmae = 'a'", 2, "did you mean \"name\"");
  check_refused(method_a + "lamda = 1", 3, "did you mean \"lambda\"");
  check_refused(method_a + "kind = 'correlation'\ndraws = 9", 4, "unknown key \"draws\"");
  check_refused(method_a + "[[expect]]\nclaim = 'c'\nmin = 0\nwhere = {lamda = 1}", 6, "\"lambda\"");
  check_refused("[[figure]]\nkind = 'none'", 2, "kind is \"none\"");
}

TEST_CASE("settings that would be ignored, and claims that would go untested, are refused") {
  check_refused("[data]\nlibrary_size = 10", 2, "only with counts = true");
  const std::string study = "[data]\nnoise_sd = [0.1, 0.2]\n" + method_a +
                            "[[method]]\nname = 'b'\nwhere = {noise_sd = 0.1}\n" +
                            "[[expect]]\nclaim = 'c'\nmin = 0\n";
  check_refused(study + "where = {method = ['a', 'bb']}", 11, "method = bb");
  check_refused(study + "versus = {method = 'b'}", 11, "a in scenario 2");
  CHECK(refusal_of(study + "versus = {method = 'b'}\nwhere = {noise_sd = 0.1}") == "accepted");
}

TEST_CASE("a value of the wrong type or out of range is refused with what is allowed") {
  check_refused("repetitions = true", 1, "repetitions is true, but must be a whole number");
  check_refused("repetitions = 2.5", 1, "repetitions is 2.5");
  check_refused("repetitions = 0", 1, "from 1 to");
  check_refused("repetitions = [1, 2]", 1, "repetitions is [1, 2]");
  check_refused("seed = 2020-01-01", 1, "seed is a date");
  check_refused("seed = 1e30", 1, "seed");
  check_refused("data = 3", 1, "data is 3");
  check_refused("[data]\nnoise_sd = '0.1'", 2, "noise_sd is \"0.1\"");
  check_refused("[data]\nnoise_sd = nan", 2, "noise_sd is nan");
  check_refused("[data]\nnoise_sd = inf", 2, "noise_sd is inf");
  check_refused("[data]\nnoise_sd = [0.1,\n-1]", 3, "noise_sd is -1");
  check_refused("[data]\nnoise_sd = [[0.1]]", 2, "noise_sd is [0.1]");
  check_refused("[data]\nnoise_sd = []", 2, "noise_sd is an empty array");
  check_refused("[data]\nnoise_sd = [1, 1.0]", 2, "noise_sd lists 1 twice");
  check_refused("[data]\ngroup_sizes = [[]]", 2, "group_sizes is an empty array");
  check_refused("[sampler]\ndraws = 0", 2, "draws is 0");
  check_refused(method_a + "rho = {x = 1}", 3, "rho is a table");
  check_refused(method_a + "kind = 'command'\ncommand = 'ls -l'", 4, "a list of strings");
}

TEST_CASE("values that do not go together are refused at the key at fault") {
  check_refused(method_a + method_a, 4, "name is \"a\" again");
  check_refused(method_a + "prior = 'lasso'\nrho = 0", 4, "has no rho");
  check_refused(method_a + "lambda_table = 'absent.csv'", 3, "absent.csv");
  check_refused(method_a + "kind = 'command'\ncommand = ['no-such-program']", 4, "no-such-program");
  check_refused(method_a + "where = {noise_sd = 9}", 3, "matches no scenario");
  check_refused("[data]\ngenerator = 'rewiring'\n[evaluate]\ntargets = 'per-type'", 4, "no types");
  check_refused("name = 'empty'", 1, "nothing to run");
}

TEST_CASE("an expectation that could never fail or never hold is refused") {
  const std::string claim = method_a + "[[expect]]\nclaim = 'c'\n";
  check_refused(claim, 4, "\"min\"");
  check_refused(claim + "min = 1\nmax = 0", 5, "above max");
  check_refused(claim + "min = nan", 5, "min is nan");
  check_refused(claim + "min = 0\nwhere = {lambda = 7}", 6, "matches no row");
  check_refused(claim + "min = 0\nversus = {method = 'a'}", 6, "matches no row");
  check_refused(claim + "min = 0\nmetric = 'chosen_lambda'", 6, "metric is");
  check_refused(claim + "min = 0\nmetric = 'coverage'\nbest = true", 7, "best needs");
}

TEST_CASE("sizes past a limit are refused before anything is expanded") {
  check_refused("[data]\nnoise_sd = " + one_to(1001), 2, "1000 at most");
  check_refused("[data]\nnoise_sd = " + one_to(40) + "amplitude = " + one_to(1000), 3, "1000 scenarios");
  check_refused(method_a + "lambda = " + one_to(201), 3, "200 method settings");
  check_refused("[data]\nnoise_sd = " + one_to(51) + method_a + "lambda = " + one_to(100), 4, "5000 rows");
  check_refused("[data]\nnodes_per_type = 300\n" + method_a + "draws = 200000", 5, "draws");
}

TEST_CASE("a lasso too large to cross-validate is refused, unless it has nothing to choose") {
  const std::string large = "[data]\nnodes_per_type = 300\n" + method_a + "folds = 5\n";
  const std::string limit = "8 fits of 1200 nodes";
  check_refused(large + "kind = 'lasso'\nper_time = true", 5, limit);
  check_refused(large + "kind = 'kernel-lasso'\npenalty = 0.1", 5, limit);
  check_refused(large + "kind = 'kernel-lasso'\nbandwidth = 1", 5, limit);
  CHECK(refusal_of(large + "kind = 'lasso'") == "accepted");
  CHECK(refusal_of(large + "kind = 'lasso'\nper_time = true\npenalty = 0.1") == "accepted");
  CHECK(refusal_of(large + "kind = 'kernel-lasso'\npenalty = 0.1\nbandwidth = 1") == "accepted");
}

TEST_CASE("absurd nesting is refused without overflowing the stack") {
  check_refused("\n" + repeated("a.", 200000) + "a = 1", 2, "nested");
  check_refused("[" + repeated("'a'.", 200000) + "a]", 1, "nested");
  check_refused("x = " + repeated("[", 200000), 1, "nested");
  check_refused("x = " + repeated("{a = ", 50000), 1, "nested");
  check_refused("title = \"\"\"\\\"\"\"\"\"\"\n" + repeated("a.", 200000) + "a = 1", 2, "nested");
}

TEST_CASE("dots and brackets in strings, comments and numbers are not nesting") {
  const std::string noise = repeated("[.{", 20);
  CHECK(refusal_of("title = \"\\\"" + noise + "\" # " + noise + "\ndescription = '''\n'" + noise + "'''\n" +
                   method_a + "lambda = [1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9]") == "accepted");
}

TEST_CASE("a syntax error shows its line") {
  check_refused("seed = 1\nname = quick", 2, "name = quick");
  check_refused("seed = 1\nseed = 2", 2, "seed = 2");
}

TEST_CASE("a damaged file is accepted or refused with a line, and nothing else happens") {
  constexpr std::string_view marks = "[]{}\"'=.,#\n\\ -+0e";
  Rng rng(Key().with("damaged experiment"));
  for (int trial = 0; trial < 500; ++trial) {
    std::string text(starter_experiment());
    for (int edit = 0; edit < 3; ++edit) text[rng.below(text.size())] = marks[rng.below(marks.size())];
    if (trial % 2 == 0) text.resize(rng.below(text.size()));
    const std::string message = refusal_of(text);
    CHECK((message == "accepted" || message.starts_with("a.toml, line ")));
  }
}

}  // namespace
}  // namespace tvnet
