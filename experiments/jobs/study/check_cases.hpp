#pragma once

#include <string>
#include <vector>

namespace tvnet {

/// One thing that a check has judged.
struct CheckCase {
  /// "expectations", "results" or "baseline".
  std::string group;
  std::string name;
  bool passed = false;
  std::string detail{};
};

struct CheckOutcome {
  std::string study{};
  std::vector<CheckCase> cases{};
  /// Sentences that decide nothing, but say what the verdict is worth.
  std::vector<std::string> notes{};
  /// For the terminal.
  std::string text{};

  [[nodiscard]] bool passed() const;
};

/// A test suite per group, in the XML that CI services read.
std::string junit_xml(const CheckOutcome& outcome);

/// For a pull request: the verdict, the notes, the failures, and then the cases that passed, folded away.
std::string check_markdown(const CheckOutcome& outcome);

}  // namespace tvnet
