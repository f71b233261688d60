#include "experiments/jobs/study/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/jobs/study/baseline.hpp"
#include "experiments/jobs/study/console.hpp"
#include "experiments/jobs/study/documents.hpp"
#include "experiments/jobs/study/read_tables.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::string baseline_text(const Design& design, const BaselineComparison& comparison) {
  std::string text;
  for (const std::string& row : comparison.changed) text += fmt::format("[changed] {}\n", row);
  for (const std::string& row : comparison.only_here)
    text += fmt::format("[no partner] {} is not in the baseline\n", row);
  for (const std::string& row : comparison.only_there)
    text += fmt::format("[no partner] {} is only in the baseline\n", row);
  double widest_auc = 0;
  for (const BaselineTest& test : comparison.tests) {
    if (test.metric == "auc") widest_auc = std::fmax(widest_auc, test.tolerance);
    if (!test.worse()) continue;
    text +=
        fmt::format("[worse] {}: {} is {}, and {} in the baseline", describe(design, design.rows[test.row]),
                    test.metric, estimate_text(test.current), estimate_text(test.baseline));
    text += std::isnan(test.tolerance) ? "\n"
                                       : fmt::format("; Monte Carlo error allows {:.3f}\n", test.tolerance);
  }
  return text + fmt::format(
                    "Baseline: {} of {} values are worse, in {} shared rows (of {} here and {} there).\n"
                    "A fall in auc of more than {:.3f} would fail in any of them.\n",
                    std::ranges::count_if(comparison.tests, &BaselineTest::worse), comparison.tests.size(),
                    comparison.shared_rows, design.rows.size(), comparison.baseline_rows, widest_auc);
}

}  // namespace

CheckOutcome check_study(const CheckOptions& options) {
  if (options.strict && options.baseline.empty()) throw InputError("<<strict>> needs <<baseline>>");
  const Design design = manifest_design(options.folder);
  const StudySummary summary = read_study_summary(options.folder, design);
  const std::vector<ClaimVerdict> verdicts = judge_expectations(design, summary);
  CheckOutcome outcome{verdicts.empty() ? "The study has no [[expect]] block.\n" : verdicts_text(verdicts),
                       std::ranges::all_of(verdicts, &ClaimVerdict::acceptable)};
  for (const std::string& sentence : shortfalls(summary)) {
    outcome.text += sentence + "\n";
    outcome.passed = false;
  }
  if (!options.baseline.empty()) {
    const BaselineComparison comparison = compare_with_baseline(design, summary, options.baseline);
    outcome.text += baseline_text(design, comparison);
    if (std::ranges::any_of(comparison.tests, &BaselineTest::worse)) outcome.passed = false;
    if (const std::size_t alone = comparison.only_here.size() + comparison.only_there.size(); alone > 0) {
      outcome.text += fmt::format("{} had no partner, which {}.\n", count_of(alone, "row"),
                                  options.strict ? "fails under <<strict>>" : "would fail under <<strict>>");
      if (options.strict) outcome.passed = false;
    }
  }
  outcome.text += outcome.passed ? "The check passed.\n" : "The check failed.\n";
  return outcome;
}

}  // namespace tvnet
