#include "experiments/jobs/network/network.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cstddef>
#include <iterator>
#include <nlohmann/json.hpp>

#include "analysis/network/called_network.hpp"
#include "analysis/network/calls.hpp"
#include "analysis/network/controls.hpp"
#include "analysis/network/pair_courses.hpp"
#include "analysis/network/shuffled_control.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/network/tables.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {
namespace {

/// "the fit in results/a"
std::string the_fit(const NetworkOptions& options) {
  return options.fit.empty() ? "the fit" : "the fit in " + options.fit;
}

void check_network_options(const NetworkOptions& options) {
  if (options.fdr) check_fdr(*options.fdr);
  if (options.fdr && options.threshold)
    throw InputError("<<fdr>> and <<threshold>> each choose the edges; give one of them");
  if (options.depth && options.gene.empty()) throw InputError("<<depth>> needs <<gene>>");
  if (options.largest_component && !options.gene.empty())
    throw InputError(
        "<<gene>> and <<largest_component>> each choose a part of the network; give one of them");
}

int central_gene(const Network& network, const NetworkOptions& options) {
  const auto found = std::ranges::find(network.genes, options.gene);
  if (found == network.genes.end()) {
    throw InputError(fmt::format("<<gene>>: {} has no gene \"{}\"{}", the_fit(options), options.gene,
                                 did_you_mean(options.gene, network.genes)));
  }
  const auto gene = static_cast<int>(found - network.genes.begin());
  if (!network.fitted[gene] && options.symmetrize == "min") {
    throw InputError(fmt::format(
        "<<gene>>: \"{}\" is no target of {}. Fit it with <<targets>> and <<add_neighbours>>, or use "
        "<<symmetrize max>>",
        options.gene, the_fit(options)));
  }
  return gene;
}

/// Cuts the network down to the part that was asked for, and returns its genes. Missing fits matter only
/// around requested targets: the neighbours that a fit adds always have unfitted neighbours of their own.
GeneSet select_part(Network& network, const std::vector<int>& requested, double threshold,
                    const NetworkOptions& options) {
  if (!options.gene.empty()) {
    const int gene = central_gene(network, options);
    const int depth = options.depth.value_or(1);
    GeneSet part = neighbourhood(network, threshold, gene, depth);
    keep_unconfirmed_of(network, neighbourhood(network, threshold, gene, depth - 1));
    keep_links_among(network, part);
    return part;
  }
  GeneSet targets(network.genes.size());
  for (const int gene : requested) targets[gene] = true;
  keep_unconfirmed_of(network, targets);
  if (!options.largest_component) return connected_genes(network, threshold);
  GeneSet part = largest_component(network, threshold);
  if (std::ranges::count(part, true) > 0) keep_unconfirmed_of(network, part);
  keep_links_among(network, part);
  return part;
}

std::vector<std::string> fit_warnings(const Network& network, const FitPlan& plan, double threshold) {
  const std::vector<int>& requested = plan.requested;
  std::vector<std::string> warnings = plan.doubts();
  const auto done = std::ranges::count_if(requested, [&](int gene) { return network.fitted[gene]; });
  if (done < std::ssize(requested)) {
    warnings.push_back(
        fmt::format("The fit is partial: {} of {} targets are done. Finish it, or merge its shards.", done,
                    requested.size()));
  }
  const std::vector<int> missing = missing_neighbours(network, threshold);
  if (missing.empty()) return warnings;
  constexpr std::size_t named = 5;
  std::string names;
  for (std::size_t i = 0; i < std::min(named, missing.size()); ++i) {
    names += (i > 0 ? ", " : "") + network.genes[missing[i]];
  }
  warnings.push_back(fmt::format(
      "Fits are missing for {} of the neighbours ({}{}). An edge needs the fits of both its "
      "genes, so these edges are unconfirmed and left out of the exported files. Run the fit "
      "again with <<add_neighbours>> <<threshold {}>>, adding to <<targets>> any that stay missing, or "
      "accept one fit with <<symmetrize max>>.",
      missing.size(), names, missing.size() > named ? ", ..." : "", threshold));
  return warnings;
}

std::string describe_part(double threshold, const NetworkOptions& options) {
  std::string rule = "An edge needs both genes' coefficients to pass the threshold.";
  if (options.symmetrize == "mean")
    rule = "An edge needs the mean of both genes' coefficients to pass the threshold.";
  if (options.symmetrize == "max") rule = "An edge needs either gene's coefficient to pass the threshold.";
  if (!options.gene.empty()) {
    return fmt::format("The genes around {} at threshold {}. {}", options.gene, threshold, rule);
  }
  if (!options.largest_component) return rule;
  return fmt::format("The largest connected component at threshold {}. {}", threshold, rule);
}

/// What a threshold's network must be read with.
std::string threshold_caveat(const FitResults& results, const Estimate& estimate, double threshold,
                             Symmetrize rule) {
  const std::string caveat = "A threshold controls no error: data without any network give edges too.";
  if (results.plan().has_probabilities)
    return caveat + " <<fdr>> calls this fit's edges at a false discovery rate.";
  const std::optional<ControlEstimates> controls = results.controls();
  return fmt::format("{} {} tvnet infer calls edges at a false discovery rate.", caveat,
                     controls ? count_shuffled(estimate, controls->shuffled, threshold, rule).sentence()
                              : "tvnet fit <<shuffle>> counts how many, and");
}

NetworkResult network_at_threshold(const FitResults& results, NetworkOptions options) {
  const FitPlan& plan = results.plan();
  if (options.symmetrize.empty()) options.symmetrize = "min";
  const double threshold = options.threshold.value_or(default_threshold);
  const Symmetrize rule = symmetrize_rule(options.symmetrize);
  const Estimate estimate = results.estimate();
  NetworkResult result{.network = build_network(estimate, plan.genes, plan.time_labels, rule)};
  const Network& network = result.network;
  result.genes = select_part(result.network, plan.requested, threshold, options);
  result.sweep = sweep_threshold(network, threshold);
  result.tables = threshold_tables(results, network, threshold, result.sweep);

  const std::size_t edges = row_count(result.tables.front().second);
  const std::string caveat = threshold_caveat(results, estimate, threshold, rule);
  result.remarks.findings = {fmt::format("At threshold {}: genes {}, pairs {}, edges over all times {}.",
                                         threshold, std::ranges::count(result.genes, true),
                                         links_above(network.links, threshold).size(), edges),
                             caveat};
  std::vector<std::string>& warnings = result.remarks.warnings = fit_warnings(network, plan, threshold);
  const bool has_regulators =
      !plan.regulators.empty() || !nlohmann::ordered_json::parse(plan.settings)["regulators"].is_null();
  if (has_regulators && rule == Symmetrize::min) {
    warnings.emplace_back(
        "The fit had <<regulators>>, so only edges between two regulators can be confirmed. "
        "Use <<symmetrize max>> to keep the edges to the other targets.");
  }
  result.page = {.description = describe_part(threshold, options) + " " + caveat,
                 .threshold = threshold,
                 .warnings = warnings};
  if (edges == 0 && !network.links.empty()) {
    warnings.push_back(fmt::format("No edge passes the threshold {}; the strongest weight is {:.3g}.",
                                   threshold, network.links.front().strength));
  }
  return result;
}

NetworkResult network_at_rate(const FitResults& results, const NetworkOptions& options) {
  const FitPlan& plan = results.plan();
  if (!options.symmetrize.empty() && options.symmetrize != "mean") {
    throw InputError(fmt::format(
        "<<symmetrize {}>> needs <<threshold>>: a pair's probability is the mean of its two genes'",
        options.symmetrize));
  }
  NetworkResult result{std::make_unique<NetworkCalls>()};
  auto& [estimates, inference, shown] = *result.calls;
  estimates = results.inference();
  inference = estimates.at(options.fdr.value_or(plan.fdr.value_or(default_fdr)));
  result.network = called_network(estimates.estimate, inference.edges, plan.genes, plan.time_labels);
  result.genes = select_part(result.network, plan.requested, 0, options);
  const bool whole = options.gene.empty() && !options.largest_component;
  const GeneSet listed = whole ? GeneSet(plan.genes.size(), true) : result.genes;
  shown = {&estimates.estimate,
           &inference,
           plan.genes,
           plan.time_labels,
           plan.groups,
           listed,
           pair_courses(estimates.estimate, inference.edges, inference.changes, listed),
           time_names(plan)};
  result.tables = called_tables(results, estimates.estimate, inference, listed);

  Remarks& remarks = result.remarks = {.findings = inference.findings(plan.genes, shown.names.in_sentences()),
                                       .warnings = fit_warnings(result.network, plan, 0)};
  std::ranges::move(inference.warnings(), std::back_inserter(remarks.warnings));
  if (!whole) {
    remarks.findings.push_back(
        fmt::format("The files hold only the {} of {}.", count_of(result.network.links.size(), "pair"),
                    options.gene.empty() ? "the largest component" : "the part around " + options.gene));
  }
  result.page = {.description = fmt::format("{}", fmt::join(remarks.findings, "\n")),
                 .threshold = 0,
                 .warnings = remarks.warnings};
  return result;
}

}  // namespace

TimeNames time_names(const FitPlan& plan) {
  auto settings = nlohmann::ordered_json::parse(plan.settings);
  const bool are_bins = settings["bins"].is_number();
  const std::string column = settings["time"].is_string() ? settings["time"].get<std::string>() : "";
  const bool per_lineage = are_bins && !plan.branches.empty() && column.find(',') != std::string::npos;
  return name_times(plan.time_labels, plan.groups, per_lineage ? "pseudotime" : column, are_bins);
}

NetworkResult make_network(const FitResults& results, const NetworkOptions& options) {
  check_network_options(options);
  const bool has_probabilities = results.plan().has_probabilities;
  if (results.fitted().empty())
    throw InputError(the_fit(options) + " has no finished target yet; run its command again");
  if (options.fdr && !has_probabilities)
    throw InputError(fmt::format("<<fdr>> needs probabilities, and {} has none; tvnet infer gives them",
                                 the_fit(options)));
  NetworkResult result = !has_probabilities || options.threshold ? network_at_threshold(results, options)
                                                                 : network_at_rate(results, options);
  result.page.title = options.gene.empty() ? "Gene network" : "Network around " + options.gene;
  result.page.gene = options.gene;
  result.page.times = time_names(results.plan());
  result.page.is_part = !options.gene.empty() || options.largest_component;
  return result;
}

NetworkPage network_page(const NetworkResult& result, Spelling spelling) {
  NetworkPageOptions options = result.page;
  options.description = spelled(options.description, spelling);
  options.warnings = spelled(options.warnings, spelling);
  return result.calls ? network_page(result.calls->shown, options) : network_page(result.network, options);
}

}  // namespace tvnet
