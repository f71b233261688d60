#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <span>
#include <string>

#include "experiments/engine/files/files.hpp"
#include "model/base/message.hpp"
#include "model/methods/method_spec.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

using Parameters = std::vector<Parameter>;

/// Those of `some` that `others` have with the same default, or with `shared` false, the rest.
Parameters keys_of(Parameters some, const Parameters& others, bool shared) {
  std::erase_if(some, [&](const Parameter& own) {
    return shared != std::ranges::any_of(others, [&](const Parameter& other) {
             return other.key == own.key && other.fallback == own.fallback;
           });
  });
  return some;
}

std::string key_table(const std::string& heading, const Parameters& parameters) {
  std::string text =
      "\n### " + heading + "\n\n| key | default | meaning | may be |\n| --- | --- | --- | --- |\n";
  for (const Parameter& it : parameters) {
    text += fmt::format("| `{}` | {} | {} | {} |\n", it.key, to_text(it.fallback),
                        spelled(it.help, Spelling::arguments), allowed_values(it));
  }
  return text;
}

std::string keys_page() {
  std::string text =
      "<!-- Generated from the parameters' tables by manual_keys_test.cpp. -->\n# Keys\n\n"
      "These are the keys that an [experiment file](experiment-file.md) takes from its generator and "
      "methods.\n"
      "\n## Generators\n\nThey go into `[data]`. [Generators](generators.md) explains them.\n";
  Parameters common = generators().front().parameters;
  for (const Generator& generator : generators()) common = keys_of(common, generator.parameters, true);
  for (const Generator& generator : generators())
    text += key_table("`" + generator.name + "`", keys_of(generator.parameters, common, false));
  text += key_table("Both", common);

  text +=
      "\n## Methods\n\nThey go into `[[method]]`. [The model](model.md) and [the baselines](methods.md) "
      "explain them.\n";
  common = method_parameters(method_kinds().front());
  for (const MethodKind& kind : method_kinds()) common = keys_of(common, method_parameters(kind), true);
  for (const MethodKind& kind : method_kinds()) {
    if (kind.prior.empty())
      text += key_table("`" + kind.name + "`", keys_of(method_parameters(kind), common, false));
  }
  text += key_table("Every built-in kind", common);
  return text +
         "\n`burn_in`, `draws` and `chains` may also stand in `[sampler]`. The kind `infer` has the defaults "
         "of "
         "[its command](commands.md#infer).\n";
}

TEST_CASE("the manual's page of keys is that of the parameters; TVNET_RENEW_MANUAL=1 writes it") {
  const std::string page = "../docs/reference/keys.md";
  if (std::getenv("TVNET_RENEW_MANUAL") != nullptr) write_file(page, keys_page());
  CHECK(read_file(page) == keys_page());
}

}  // namespace
}  // namespace tvnet
