#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/jobs/study/config/design.hpp"
#include "model/base/option.hpp"

namespace tvnet {

/// What `check` and `run` take to judge a result folder.
struct GateOptions {
  std::string baseline{};
  bool strict = false;
  std::vector<std::string> tolerance{};
  std::string junit{};
  std::string markdown{};

  bool operator==(const GateOptions&) const = default;
};

inline OptionList options_of(GateOptions& to) {
  return {
      {"baseline", &to.baseline, "An earlier result folder, or its summary.csv, not to fall behind"},
      {"strict", &to.strict, "Also fail if the results are stale, or a row or a metric has no partner"},
      {"tolerance", &to.tolerance, "X or METRIC=X: pass only if a fall of X from the baseline is ruled out"},
      {"junit", &to.junit, "Write a test case per expectation and comparison to this XML file"},
      {"markdown", &to.markdown, "Write a summary for a pull request to this file"}};
}

struct CheckOptions {
  std::string folder{};
  GateOptions gate{};
};

inline OptionList options_of(CheckOptions& to) {
  return OptionList{{"DIR", &to.folder, "A study's result folder", {.required = true}}} + options_of(to.gate);
}

/// Throws InputError for options with which no result of this design could be checked.
void check_gate_options(const GateOptions& options, const Design& design);

/// Passes if every fit was scored, every expectation held or is known to fail, and no metric is worse than
/// the baseline's. It reads manifest.json, the tables and the experiment file, prints what it finds, and
/// writes only the files that the options name.
bool check_study(const CheckOptions& options);

}  // namespace tvnet
