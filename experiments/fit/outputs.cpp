#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdio>
#include <optional>
#include <utility>

#include "analysis/report/fit/fit_report.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/fit/findings.hpp"
#include "experiments/fit/finished_fit.hpp"
#include "experiments/fit/manifest.hpp"
#include "experiments/fit/network/network_run.hpp"
#include "experiments/fit/network/outdated.hpp"
#include "experiments/fit/reported_target.hpp"
#include "experiments/fit/stored_fit.hpp"
#include "experiments/fit/stored_modules.hpp"
#include "experiments/fit/tables.hpp"
#include "model/base/side_by_side.hpp"

namespace tvnet {
namespace {

/// Reads each result once, for the tables, the findings and the report.
FitFindings tabulate_fit(const StoredFit& stored, FitReport& report) {
  const FitPlan& plan = stored.plan();
  FitTables tables(stored.store().folder(), plan);
  FitFindings findings;
  report.genes = plan.genes;
  report.medians = stored.blank_estimate();
  for (const int gene : stored.planned()) {
    ++findings.planned;
    if (const auto failure = stored.failure(gene)) findings.failures.emplace_back(plan.genes[gene], *failure);
    const std::optional<TargetFit> fit = stored.target(gene);
    if (!fit) continue;
    const std::vector<float> half = stored.half_medians(gene);
    tables.add(*fit, half);
    ++findings.done;
    findings.refitted += half.empty() ? 0 : 1;
    if (plan.has_draws) findings.convergence.add(plan.genes[gene], *fit);
    findings.agreement.add(fit->estimate.weight, half, plan.threshold);
    report.medians.rows.push_back(without_weak_paths(fit->estimate, reported_network_floor));
    if (plan.is_requested(gene) && !fit->listed.empty() && report.targets.size() < max_reported_targets) {
      report.targets.push_back(reported_target(plan, *fit, half));
    }
  }
  tables.commit();
  return findings;
}

/// What a method with probabilities calls.
struct FitCalls {
  explicit FitCalls(const StoredFit& stored)
      : estimates(stored_inference(stored)),
        inference(estimates.at(stored.plan().fdr.value_or(default_fdr))) {}

  InferenceEstimates estimates;
  Inference inference;
};

/// An inference also gets the files of its network.
void add_calls(const StoredFit& stored, FitCalls calls, int threads, FitFindings& findings,
               FitReport& report) {
  const Inference& inference = findings.inference.emplace(std::move(calls.inference));
  report.findings = inference.findings();
  const ShownInference shown = shown_inference(stored.outline(), calls.estimates.estimate, inference);
  const auto report_calls = [&] { report.called = inference_report(shown, stored_cells(stored)); };
  findings.warnings = inference.warnings();
  if (!stored.writes_network()) {
    report_calls();
    return;
  }
  const std::string folder = stored.store().folder().string();
  CalledNetworkResult written =
      write_called_network(stored, shown, {.fit = folder, .out = folder}, threads, report_calls);
  findings.notes = std::move(written.printed.notes);
  report.figures = std::move(written.figures);
  report.network_page = "network.html";
}

/// For a method without them.
void add_shuffled_control(const StoredFit& stored, FitFindings& findings, FitReport& report) {
  const FitPlan& plan = stored.plan();
  const std::optional<ControlEstimates> controls = stored.controls();
  if (!controls) return;
  const bool both_ways = plan.requested.size() == plan.genes.size() && plan.regulators.empty();
  findings.shuffled = count_shuffled(stored.estimate(), controls->shuffled, plan.threshold,
                                     both_ways ? Symmetrize::min : Symmetrize::max);
  report.findings = {findings.shuffled->sentence()};
}

void add_fit_warnings(FitFindings& findings) {
  if (!findings.failures.empty()) {
    findings.warnings.push_back(
        fmt::format("Targets that failed: {}, listed in manifest.json. The first is {}: {}",
                    findings.failures.size(), findings.failures[0].first, findings.failures[0].second));
  }
  if (const auto warning = findings.convergence.warning()) findings.warnings.push_back(*warning);
}

void add_fit_notes(const StoredFit& stored, FitFindings& findings) {
  const FitPlan& plan = stored.plan();
  const Shard& shard = stored.store().job().shard;
  if (!shard.whole()) {
    findings.notes.push_back(
        fmt::format("This is shard {}. Join the shards with tvnet merge.", shard.text()));
  } else if (!stored.store().finished()) {
    findings.notes.emplace_back("This fit is partial. Run the same command again to finish it.");
  }
  if (plan.fdr && !plan.shuffled)
    findings.notes.emplace_back("No controls were run. --controls adds them, and keeps what is done.");
  const int neighbours = findings.planned - static_cast<int>(plan.requested.size());
  if (plan.add_neighbours) {
    findings.notes.push_back(
        fmt::format("Neighbours added at threshold {}: {}.", plan.threshold, neighbours));
  }
  if (plan.rows == Rows::strongest && !plan.has_draws) {
    findings.notes.push_back(fmt::format(
        "coefficients.csv lists each target's {} strongest predictors. --rows all lists everything.",
        strongest_paths));
  } else if (plan.rows == Rows::strongest || neighbours > 0) {
    findings.notes.push_back(fmt::format(
        "For each {}, the tables list only the {} predictors with the largest absolute median, with "
        "diagnostics at the time where it peaks. Networks are made from all medians.{}",
        plan.rows == Rows::strongest ? "target" : "added neighbour", strongest_paths,
        plan.rows == Rows::strongest ? " --rows all lists everything." : ""));
  }
  std::vector<std::string> values;
  for (const auto& [name, value] : stored.chosen().value_or(Chosen()))
    values.push_back(fmt::format("{} {:.4g}", name, value));
  if (!values.empty())
    findings.notes.push_back(fmt::format("Chosen from the data: {}.", fmt::join(values, ", ")));
  if (plan.has_draws) findings.notes.push_back(findings.convergence.summary());
}

ReportedFacts stability_facts(const FitFindings& findings, double threshold) {
  if (findings.refitted == 0) return {};
  const Agreement& agreement = findings.agreement;
  ReportedFacts facts{{"Targets refitted", std::to_string(findings.refitted)},
                      {"Correlation of the medians", fmt::format("{:.3f}", agreement.correlation())},
                      {fmt::format("Coefficients above {}", threshold), std::to_string(agreement.edges())}};
  if (agreement.edges() == 0) return facts;
  facts.emplace_back("Of those, same sign in the refit", fmt::format("{:.1f}%", 100 * agreement.same_sign()));
  facts.emplace_back("Same sign and still above", fmt::format("{:.1f}%", 100 * agreement.recovered()));
  return facts;
}

void describe_in_report(const StoredFit& stored, const FitFindings& findings, FitReport& report) {
  const FitPlan& plan = stored.plan();
  report.title = stored.store().job().subject;
  report.settings = settings_as_text(plan.settings);
  for (int t = 0; t < plan.groups.count(); ++t) {
    report.groups.push_back({plan.time_labels[t], plan.groups.sizes[t]});
  }
  report.warnings = findings.warnings;
  report.notes = plan.notes;
  report.notes.insert(report.notes.end(), findings.notes.begin(), findings.notes.end());
  report.has_draws = plan.has_draws;
  report.targets_done = findings.done;
  report.targets_planned = findings.planned;
  report.stability = stability_facts(findings, plan.threshold);
}

void print_fit_findings(const std::filesystem::path& folder, const FitFindings& findings,
                        const FitReport& report) {
  const ReportedFacts& stability = report.stability;
  for (const std::string& sentence : report.findings) fmt::print("{}\n", sentence);
  if (!report.findings.empty()) fmt::print("\n");
  fmt::print("Fitted {} of {} targets.\n", findings.done, findings.planned);
  for (const std::string& note : findings.notes) fmt::print("{}\n", note);
  if (!stability.empty()) fmt::print("Stability on a random half of the cells:\n");
  for (const auto& [name, value] : stability) fmt::print("  {:<34} {}\n", name, value);
  fmt::print("Results are in {}; open {}{}\n", folder.string(), (folder / "report.html").string(),
             report.network_page.empty() ? "" : " and " + (folder / report.network_page).string());
  std::fflush(stdout);
  for (const std::string& warning : findings.warnings) fmt::print(stderr, "Warning: {}\n", warning);
}

}  // namespace

void write_fit_outputs(const std::filesystem::path& folder, bool refitted, int threads) {
  const StoredFit stored(Store::open(folder, Store::Access::exclusive));
  if (const auto moved = set_aside_outdated_network(stored, refitted)) fmt::print(stderr, "{}\n", *moved);
  FitReport report;
  FitFindings findings;
  std::optional<FitCalls> calls;
  const auto call = [&] {
    if (stored.plan().has_probabilities && stored.store().job().shard.whole() &&
        !stored.outline().fitted.empty())
      calls.emplace(stored);
  };
  side_by_side(threads, {[&] { findings = tabulate_fit(stored, report); }, call});
  if (!stored.plan().has_probabilities) {
    add_shuffled_control(stored, findings, report);
  } else if (calls) {
    add_calls(stored, std::move(*calls), threads, findings, report);
  }
  add_fit_warnings(findings);
  add_fit_notes(stored, findings);
  write_fit_manifest(stored, findings);
  describe_in_report(stored, findings, report);
  write_file(folder / "report.html", fit_report_html(report));
  print_fit_findings(folder, findings, report);
}

}  // namespace tvnet
