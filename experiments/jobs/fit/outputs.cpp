#include "experiments/jobs/fit/outputs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "analysis/checks/checks.hpp"
#include "analysis/network/controls.hpp"
#include "analysis/report/fit/inference_report.hpp"
#include "experiments/engine/records/shard.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"
#include "experiments/jobs/fit/tables.hpp"
#include "model/base/side_by_side.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {
namespace {

void tabulate_fit(const FitResults& results, const TableSink& sink, FitOutputs& outputs) {
  const FitPlan& plan = results.plan();
  FitReport& report = outputs.report;
  report.medians = results.blank_estimate();
  add_target_rows(results, {}, {}, sink);
  for (const int gene : results.planned()) {
    ++report.targets_planned;
    if (const auto failure = results.failure(gene)) outputs.failures.emplace_back(plan.genes[gene], *failure);
    const std::optional<TargetFit> fit = results.target(gene);
    if (!fit) continue;
    const std::vector<float> half = results.half_medians(gene);
    add_target_rows(results, *fit, half, sink);
    ++report.targets_done;
    outputs.refitted += half.empty() ? 0 : 1;
    if (plan.has_draws) outputs.convergence.add(plan.genes[gene], *fit);
    outputs.agreement.add(fit->estimate.weight, half, plan.threshold);
    report.medians.rows.push_back(without_weak_paths(fit->estimate, reported_network_floor));
    if (!fit->listed.empty()) report.targets.push_back(gene);
  }
  std::ranges::stable_partition(report.targets, [&](int gene) { return plan.is_requested(gene); });
}

/// What a method with probabilities calls, or else what shuffled data give at the threshold.
void judge_edges(const FitResults& results, FitOutputs& outputs) {
  const FitPlan& plan = results.plan();
  if (plan.has_probabilities) {
    if (!results.records().shard().whole() || results.fitted().empty()) return;
    const NetworkCalls& calls = *outputs.network.emplace(make_network(results, {})).calls;
    outputs.remarks = {.findings = calls.inference.findings(plan.genes, calls.shown.names.in_sentences()),
                       .warnings = calls.inference.warnings()};
    outputs.report.called = inference_report(calls.shown, results.shown_cells());
  } else if (const std::optional<ControlEstimates> controls = results.controls()) {
    const bool both_ways = plan.requested.size() == plan.genes.size() && plan.regulators.empty();
    outputs.shuffled = count_shuffled(results.estimate(), controls->shuffled, plan.threshold,
                                      both_ways ? Symmetrize::min : Symmetrize::max);
    outputs.remarks.findings = {outputs.shuffled->sentence()};
  }
}

void add_fit_warnings(const FitPlan& plan, FitOutputs& outputs) {
  const std::vector<std::string> doubts = plan.doubts();
  outputs.remarks.warnings.insert(outputs.remarks.warnings.begin(), doubts.begin(), doubts.end());
  if (!outputs.failures.empty()) {
    outputs.remarks.warnings.push_back(
        fmt::format("Targets that failed: {}, listed in manifest.json. The first is {}: {}",
                    outputs.failures.size(), outputs.failures[0].first, outputs.failures[0].second));
  }
  if (const auto warning = outputs.convergence.warning()) outputs.remarks.warnings.push_back(*warning);
}

void add_fit_notes(const FitResults& results, FitOutputs& outputs) {
  const FitPlan& plan = results.plan();
  std::vector<std::string>& notes = outputs.remarks.notes;
  if (const Shard shard = results.records().shard(); !shard.whole()) {
    notes.push_back(fmt::format("This is shard {}. Join the shards with tvnet merge.", shard.text()));
  } else if (!results.records().finished()) {
    notes.emplace_back("This fit is partial. Run the same command again to finish it.");
  }
  if (plan.fdr && !plan.shuffled) notes.emplace_back("No controls were run. <<controls>> adds them.");
  const int neighbours = outputs.report.targets_planned - static_cast<int>(plan.requested.size());
  if (plan.add_neighbours)
    notes.push_back(fmt::format("Neighbours added at threshold {}: {}.", plan.threshold, neighbours));
  if (plan.rows == Rows::strongest && !plan.has_draws) {
    notes.push_back(
        fmt::format("The table of coefficients lists each target's {} strongest predictors. <<rows all>> "
                    "lists everything.",
                    strongest_paths));
  } else if (plan.rows == Rows::strongest || neighbours > 0) {
    notes.push_back(fmt::format(
        "For each {}, the tables list only the {} predictors with the largest absolute median, with "
        "diagnostics at the time where it peaks. Networks are made from all medians.{}",
        plan.rows == Rows::strongest ? "target" : "added neighbour", strongest_paths,
        plan.rows == Rows::strongest ? " <<rows all>> lists everything." : ""));
  }
  std::vector<std::string> values;
  for (const auto& [name, value] : results.chosen()) values.push_back(fmt::format("{} {:.4g}", name, value));
  if (!values.empty()) notes.push_back(fmt::format("Chosen from the data: {}.", fmt::join(values, ", ")));
  if (plan.has_draws) notes.push_back(outputs.convergence.summary());
}

ReportedFacts stability_facts(const FitOutputs& outputs, double threshold) {
  if (outputs.refitted == 0) return {};
  const Agreement& agreement = outputs.agreement;
  ReportedFacts facts{{"Targets refitted", std::to_string(outputs.refitted)},
                      {"Correlation of the medians", fmt::format("{:.3f}", agreement.correlation())},
                      {fmt::format("Coefficients above {}", threshold), std::to_string(agreement.edges())}};
  if (agreement.edges() == 0) return facts;
  facts.emplace_back("Of those, same sign in the refit", fmt::format("{:.1f}%", 100 * agreement.same_sign()));
  facts.emplace_back("Same sign and still above", fmt::format("{:.1f}%", 100 * agreement.recovered()));
  return facts;
}

/// Those that are set.
ReportedFacts setting_facts(const std::string& json) {
  ReportedFacts facts;
  const auto settings = nlohmann::ordered_json::parse(json);
  for (const auto& [name, value] : settings.items()) {
    if (value.empty() || (value == false && name != "standardize")) continue;
    facts.emplace_back(name, value.is_string() ? value.get<std::string>() : value.dump());
  }
  return facts;
}

}  // namespace

FitOutputs fit_outputs(const FitResults& results, const TableSink& sink, int threads) {
  FitOutputs outputs;
  side_by_side(threads,
               {[&] { tabulate_fit(results, sink, outputs); }, [&] { judge_edges(results, outputs); }});
  add_fit_warnings(results.plan(), outputs);
  add_fit_notes(results, outputs);
  outputs.report.stability = stability_facts(outputs, results.plan().threshold);
  return outputs;
}

std::string report_page(const FitResults& results, FitOutputs& outputs, std::string title,
                        Spelling spelling) {
  const FitPlan& plan = results.plan();
  FitReport& report = outputs.report;
  report.title = std::move(title);
  report.spelling = spelling;
  report.genes = plan.genes;
  report.has_draws = plan.has_draws;
  report.settings = setting_facts(plan.settings);
  report.has_direct_edges =
      std::ranges::count(report.settings, ReportedFacts::value_type("edges", "marginal")) == 0;
  report.times = time_names(plan);
  report.coefficients_of = [&results](int gene) {
    return coefficient_table(results, results.target(gene).value(), results.half_medians(gene));
  };
  report.unconverged = outputs.convergence.unconverged;
  report.failures = outputs.failures;
  report.findings = spelled(outputs.remarks.findings, spelling);
  report.warnings = spelled(outputs.remarks.warnings, spelling);
  report.notes = spelled(plan.notes, spelling);
  std::erase_if(report.notes, is_about_meaning);
  std::ranges::move(spelled(outputs.remarks.notes, spelling), std::back_inserter(report.notes));
  return fit_report_html(report);
}

}  // namespace tvnet
