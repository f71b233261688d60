#pragma once

#include <string>

namespace tvnet {

/// The arguments of `tvnet check`.
struct CheckOptions {
  std::string folder{};
  std::string baseline{};
  /// Fails on a row without a partner in the baseline, or the reverse.
  bool strict = false;
};

struct CheckOutcome {
  std::string text;
  bool passed = false;
};

/// Passes if every fit was scored, every expectation held or is known to fail, and no metric is worse than
/// the baseline's. It reads manifest.json and the tables, not the store, and writes nothing.
CheckOutcome check_study(const CheckOptions& options);

}  // namespace tvnet
