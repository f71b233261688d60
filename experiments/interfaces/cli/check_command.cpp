#include <fmt/format.h>

#include <memory>

#include "experiments/interfaces/cli/command.hpp"
#include "experiments/study/check.hpp"

namespace tvnet {
namespace {

Invocation make_check() {
  const auto options = std::make_shared<CheckOptions>();
  return {
      {{"DIR", &options->folder, "A study's result folder", true},
       {"--baseline", &options->baseline, "An earlier result folder, or its summary.csv, not to fall behind"},
       {"--strict", &options->strict, "Also fail if a row here or in the baseline has no partner"}},
      [options] {
        const CheckOutcome outcome = check_study(*options);
        fmt::print("{}", outcome.text);
        return outcome.passed ? 0 : 1;
      }};
}

[[maybe_unused]] const bool check_registered =
    register_command({"check", "Fail if a study's expectations or its accuracy do not hold", 14, make_check});

}  // namespace
}  // namespace tvnet
