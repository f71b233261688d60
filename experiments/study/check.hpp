#pragma once

#include <string>

namespace tvnet {

/// The arguments of `tvnet check`.
struct CheckOptions {
  std::string folder{};
  std::string baseline{};
};

struct CheckOutcome {
  std::string text;
  bool passed = false;
};

/// Passes if every fit was scored, every expectation held or is known to fail, and no metric is worse than
/// the baseline's. It reads manifest.json and the tables, not the store, and writes nothing.
CheckOutcome check_study(const CheckOptions& options);

}  // namespace tvnet
