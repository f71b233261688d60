#include "experiments/jobs/study/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/study/baseline.hpp"
#include "experiments/jobs/study/check_cases.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/console.hpp"
#include "experiments/jobs/study/documents.hpp"
#include "experiments/jobs/study/read_tables.hpp"
#include "experiments/jobs/study/study_source.hpp"
#include "experiments/jobs/study/tolerances.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// A pass that leaves open a larger fall in auc or ap than this is said to mean little.
constexpr double notable_fall = 0.05;

/// Whether a fall of `tolerance` is ruled out, and why.
std::pair<bool, std::string> judge_tolerance(const BaselineTest& test, double tolerance) {
  const Fall& fall = test.fall;
  if (std::isnan(fall.size())) return {false, test.alarm};
  if (test.unchanged) return {true, "every repetition that both have is the same"};
  if (fall.at_most() < tolerance) return {true, fmt::format("a fall of {} is ruled out", tolerance)};
  const std::int64_t needed = fall.repetitions_to_rule_out(tolerance);
  return {false,
          fmt::format("a fall of {} is not ruled out: it is {:.2g}, and may be {:.2g}. {}", tolerance,
                      fall.size(), fall.at_most(),
                      needed > 0 ? fmt::format("That would need about {} repetitions on each side", needed)
                                 : "If it stays so, no number of repetitions will pass")};
}

class Checker {
 public:
  Checker(const CheckOptions& options, const Design& design)
      : folder_(options.folder),
        options_(options.gate),
        design_(design),
        summary_(read_study_summary(folder_, design)),
        tolerances_(parse_tolerances(options_.tolerance, design.metrics)),
        outcome_{design.name} {}

  CheckOutcome check() {
    check_expectations();
    check_results();
    if (!options_.baseline.empty()) {
      const BaselineComparison comparison = compare_with_baseline(design_, summary_, options_.baseline,
                                                                  RepetitionScores(folder_, design_.metrics));
      check_partners(comparison);
      check_falls(comparison);
      note_power(comparison);
    }
    outcome_.text += outcome_.passed() ? "The check passed.\n" : "The check failed.\n";
    return std::move(outcome_);
  }

 private:
  void note(const std::string& sentence) {
    outcome_.notes.push_back(sentence);
    outcome_.text += sentence + "\n";
  }

  /// What fails a strict check, and is only noted by another.
  void objection(const std::string& group, const std::string& name, const std::string& line) {
    if (!options_.strict) return note(line);
    outcome_.cases.push_back({group, name, false, line});
    outcome_.text += line + "\n";
  }

  [[nodiscard]] const char* under_strict() const {
    return options_.strict ? "fails under <<strict>>" : "would fail under <<strict>>";
  }

  void check_expectations() {
    const std::vector<ClaimVerdict> verdicts = judge_expectations(design_, summary_);
    outcome_.text += verdicts.empty() ? "The study has no [[expect]] block.\n" : verdicts_text(verdicts);
    for (const ClaimVerdict& verdict : verdicts) {
      outcome_.cases.push_back(
          {"expectations", verdict.expectation.claim, verdict.acceptable(),
           fmt::format("{}. Expected: {}. Found: {}", verdict.outcome(), verdict.rule, verdict.observed)});
    }
  }

  void check_results() {
    const std::vector<std::string> lacking = shortfalls(summary_);
    outcome_.cases.push_back(
        {"results", "every fit was scored", lacking.empty(), fmt::format("{}", fmt::join(lacking, " "))});
    for (const std::string& sentence : lacking) outcome_.text += sentence + "\n";

    const Freshness freshness = freshness_of(folder_, design_);
    const std::string name = "the results are those of the experiment file";
    if (!freshness.is_known) {
      if (options_.strict) note("The experiment file was not found, so the results may be stale.");
    } else if (freshness.change.empty()) {
      outcome_.cases.push_back({"results", name, true});
    } else {
      objection("results", name, "[stale] " + freshness.change);
      outcome_.text += fmt::format("The results are stale, which {}. Run the study again.\n", under_strict());
    }
  }

  void check_partners(const BaselineComparison& comparison) {
    for (const std::string& change : comparison.changed) note("[changed] " + change);
    for (const std::string& row : comparison.only_here)
      objection("baseline", row, fmt::format("[no partner] {} is not in the baseline", row));
    for (const std::string& row : comparison.only_there)
      objection("baseline", row, fmt::format("[no partner] {} is only in the baseline", row));
    for (const std::string& metric : comparison.dropped_metrics)
      objection("baseline", metric,
                fmt::format("[no partner] the metric {} is only in the baseline", metric));
    for (const auto& [count, noun] :
         {std::pair(comparison.only_here.size() + comparison.only_there.size(), "row"),
          std::pair(comparison.dropped_metrics.size(), "metric")}) {
      if (count > 0)
        outcome_.text += fmt::format("{} had no partner, which {}.\n", count_of(count, noun), under_strict());
    }
    for (const auto& [metric, fall] : tolerances_) {
      const auto names_it = [&name = metric](const std::string& text) {
        return text.starts_with(name + "=");
      };
      if (std::ranges::any_of(options_.tolerance, names_it) &&
          std::ranges::count(comparison.tests, metric, &BaselineTest::metric) == 0)
        throw InputError(fmt::format("<<tolerance>> names {}, for which the baseline has no value", metric));
    }
  }

  void check_falls(const BaselineComparison& comparison) {
    std::size_t worse = 0;
    std::size_t open = 0;
    for (const BaselineTest& test : comparison.tests) {
      const auto tolerance = tolerances_.find(test.metric);
      const auto [passed, reason] = tolerance == tolerances_.end() ? std::pair(!test.worse(), test.alarm)
                                                                   : judge_tolerance(test, tolerance->second);
      const std::string name = fmt::format("{}: {}", describe(design_, design_.rows[test.row]), test.metric);
      const std::string detail =
          fmt::format("{}, and {} in the baseline{}{}", estimate_text(test.current),
                      estimate_text(test.baseline), reason.empty() ? "" : "; ", reason);
      outcome_.cases.push_back({"baseline", name, passed, detail});
      if (passed && test.worse())
        note(fmt::format("[tolerated] {} is {}, though {}", name, detail, test.alarm));
      if (passed) continue;
      ++(test.worse() ? worse : open);
      outcome_.text += fmt::format("[{}] {} is {}\n", test.worse() ? "worse" : "not ruled out", name, detail);
    }
    note(fmt::format("Baseline: {} of {} values are worse{}, in {} shared rows (of {} here and {} there).",
                     worse, comparison.tests.size(), open > 0 ? fmt::format(" and {} may be", open) : "",
                     comparison.shared_rows, design_.rows.size(), comparison.baseline_rows));
  }

  void note_power(const BaselineComparison& comparison) {
    const auto paired =
        std::ranges::count_if(comparison.tests, [](const BaselineTest& it) { return it.fall.pairs() > 0; });
    note(paired > 0 ? fmt::format("{} of them are paired by data set, and {} unchanged.", paired,
                                  std::ranges::count_if(comparison.tests, &BaselineTest::unchanged))
                    : "None is paired by data set. That needs the baseline's whole folder, and its seed.");
    double widest_auc = 0;
    const BaselineTest* vaguest = nullptr;
    for (const BaselineTest& test : comparison.tests) {
      if (tolerances_.contains(test.metric) || test.unchanged) continue;
      if (test.metric == "auc") widest_auc = std::fmax(widest_auc, test.fall.allowance(comparison.level()));
      const double bar = vaguest == nullptr ? notable_fall : vaguest->fall.at_most();
      if ((test.metric == "auc" || test.metric == "ap") && test.fall.at_most() > bar) vaguest = &test;
    }
    if (widest_auc > 0 && widest_auc < 1)
      note(fmt::format("A fall in auc of more than {:.2g} would fail in any of them.", widest_auc));
    if (vaguest == nullptr || !outcome_.passed()) return;
    note(fmt::format(
        "This pass means little: in {}, {} may have fallen by {:.2g}. Run more repetitions, and state with "
        "<<tolerance>> the fall that must be ruled out.",
        describe(design_, design_.rows[vaguest->row]), vaguest->metric, vaguest->fall.at_most()));
  }

  std::filesystem::path folder_;
  const GateOptions& options_;
  const Design& design_;
  StudySummary summary_;
  Tolerances tolerances_;
  CheckOutcome outcome_;
};

}  // namespace

void check_gate_options(const GateOptions& options, const Design& design) {
  if (!options.tolerance.empty() && options.baseline.empty())
    throw InputError("<<tolerance>> needs <<baseline>>");
  // Before a run, it is not known which named numbers a user's metric gives.
  std::vector<std::string> names = design.metrics;
  for (const std::string& text : options.tolerance) {
    if (std::string name = text.substr(0, text.find('=')); find_own_metric(design, name) != nullptr)
      names.push_back(std::move(name));
  }
  parse_tolerances(options.tolerance, names);
  if (!options.baseline.empty() && !std::filesystem::exists(options.baseline))
    throw InputError(fmt::format("the baseline {} does not exist", options.baseline));
  for (const std::filesystem::path file : {options.junit, options.markdown}) {
    if (std::filesystem::is_directory(file))
      throw InputError(
          fmt::format("{} is a folder, but <<junit>> and <<markdown>> each name a file", file.string()));
  }
}

bool check_study(const CheckOptions& options) {
  const Design design = manifest_design(options.folder);
  check_gate_options(options.gate, design);
  const CheckOutcome outcome = Checker(options, design).check();
  fmt::print("{}", spelled(outcome.text, Spelling::flags));
  if (!options.gate.junit.empty()) write_file(options.gate.junit, junit_xml(outcome));
  if (!options.gate.markdown.empty()) write_file(options.gate.markdown, check_markdown(outcome));
  return outcome.passed();
}

}  // namespace tvnet
