#pragma once

#include <string>

#include "model/base/option.hpp"

namespace tvnet {

/// The arguments of `tvnet check`.
struct CheckOptions {
  std::string folder{};
  std::string baseline{};
  /// Fails on a row without a partner in the baseline, or the reverse.
  bool strict = false;
};

inline OptionList options_of(CheckOptions& to) {
  return {{"DIR", &to.folder, "A study's result folder", {.required = true}},
          {"baseline", &to.baseline, "An earlier result folder, or its summary.csv, not to fall behind"},
          {"strict", &to.strict, "Also fail if a row here or in the baseline has no partner"}};
}

struct CheckOutcome {
  std::string text;
  bool passed = false;
};

/// Passes if every fit was scored, every expectation held or is known to fail, and no metric is worse than
/// the baseline's. It reads manifest.json and the tables, not the store, and writes nothing.
CheckOutcome check_study(const CheckOptions& options);

}  // namespace tvnet
