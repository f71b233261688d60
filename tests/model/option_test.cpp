#include <doctest/doctest.h>
#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "model/base/error.hpp"
#include "model/base/message.hpp"
#include "model/base/option.hpp"
#include "model/base/parameter.hpp"
#include "model/methods/method_spec.hpp"

namespace tvnet {
namespace {

TEST_CASE("each front end spells a marked option its own way, and leaves the user's text alone") {
  const std::string message =
      R"(<<genes_in>>, <<missing zero>>, <<bins N>>, <<no_detrend>>; "<<time>>" a<<B>> <<)";
  const std::string rest = R"(; "<<time>>" a<<B>> <<)";
  CHECK(spelled(message, Spelling::flags) == "--genes-in, --missing zero, --bins N, --no-detrend" + rest);
  CHECK(spelled(message, Spelling::arguments) ==
        R"(`genes_in`, `missing="zero"`, `bins`, `detrend` set to false)" + rest);
  CHECK(spelled(message, Spelling::keys) == R"(genes_in, missing = "zero", bins, detrend = false)" + rest);
}

TEST_CASE("an option takes its type and default from its field, and refuses what its rule does not allow") {
  int count = 3;
  std::optional<bool> maybe;
  const Option counted("count", &count, "", {.min = 1});
  CHECK(counted.parameter.fallback == Value(3.0));
  counted.set(7.0);
  CHECK(count == 7);
  for (const Value& wrong : {Value(0.0), Value(1.5), Value(1e10), Value(std::string("7")), Value(true)})
    CHECK_THROWS_WITH_AS(counted.set(wrong), doctest::Contains("<<count>> is"), InputError);
  const Option undecided("maybe", &maybe, "");
  CHECK(undecided.value() == Value());
  undecided.set(false);
  CHECK(maybe == false);
}

TEST_CASE("a key that several methods have allows the same values in each, since one option stands for all") {
  const std::vector<Parameter> all = parameters_of_any_method();
  for (const Parameter& parameter : all)
    CHECK(allowed_values(parameter) ==
          allowed_values(*std::ranges::find(all, parameter.key, &Parameter::key)));
}

}  // namespace

}  // namespace tvnet
