#include "experiments/fit/network/network_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "analysis/report/network/network_page.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/files/suggest.hpp"
#include "experiments/fit/finished_fit.hpp"
#include "experiments/fit/network/exports.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

void check_network_options(const NetworkOptions& options) {
  if (!std::isfinite(options.threshold) || options.threshold < 0) {
    throw InputError(
        fmt::format("--threshold is {}; it must be a finite number, 0 or more", options.threshold));
  }
  if (options.symmetrize != "min" && options.symmetrize != "mean" && options.symmetrize != "max") {
    throw InputError(fmt::format("--symmetrize is \"{}\"; it must be min, mean or max", options.symmetrize));
  }
  if (options.depth && options.gene.empty()) throw InputError("--depth needs --gene");
  if (options.depth.value_or(1) < 1) {
    throw InputError(fmt::format("--depth is {}; it must be 1 or more", *options.depth));
  }
  if (options.largest_component && !options.gene.empty()) {
    throw InputError("--gene and --largest-component each choose a part of the network; give one of them");
  }
  if (options.max_ranked < 1) {
    throw InputError(fmt::format("--max-ranked is {}; it must be 1 or more", options.max_ranked));
  }
}

int central_gene(const Network& network, const NetworkOptions& options) {
  const auto found = std::ranges::find(network.genes, options.gene);
  if (found == network.genes.end()) {
    throw InputError(fmt::format("--gene: the fit in {} has no gene \"{}\"{}", options.fit, options.gene,
                                 did_you_mean(options.gene, network.genes)));
  }
  const auto gene = static_cast<int>(found - network.genes.begin());
  if (!network.fitted[gene] && options.symmetrize == "min") {
    throw InputError(
        fmt::format("--gene: \"{}\" has no fit in {}. Fit it with --targets and --add-neighbours, or use "
                    "--symmetrize max",
                    options.gene, options.fit));
  }
  return gene;
}

/// Cuts the network down to the part that was asked for, and returns its genes. Missing fits matter only
/// around requested targets: the neighbours that a fit adds always have unfitted neighbours of their own.
GeneSet select_part(Network& network, const std::vector<int>& requested, const NetworkOptions& options) {
  if (!options.gene.empty()) {
    const int gene = central_gene(network, options);
    const int depth = options.depth.value_or(1);
    GeneSet part = neighbourhood(network, options.threshold, gene, depth);
    keep_unconfirmed_of(network, neighbourhood(network, options.threshold, gene, depth - 1));
    keep_links_among(network, part);
    return part;
  }
  GeneSet targets(network.genes.size());
  for (const int gene : requested) targets[gene] = true;
  keep_unconfirmed_of(network, targets);
  if (!options.largest_component) return connected_genes(network, options.threshold);
  GeneSet part = largest_component(network, options.threshold);
  if (std::ranges::count(part, true) > 0) keep_unconfirmed_of(network, part);
  keep_links_among(network, part);
  return part;
}

std::vector<std::string> missing_fit_warnings(const Network& network, const std::vector<int>& requested,
                                              double threshold) {
  std::vector<std::string> warnings;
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
  warnings.push_back(
      fmt::format("Fits are missing for {} of the neighbours ({}{}). An edge needs the fits of both its "
                  "genes, so these edges are unconfirmed and left out of the exported files. Run the fit "
                  "again with --add-neighbours --threshold {}, adding to --targets any that stay missing, or "
                  "accept one fit with --symmetrize max.",
                  missing.size(), names, missing.size() > named ? ", ..." : "", threshold));
  return warnings;
}

std::string describe_part(const NetworkOptions& options) {
  std::string rule = "An edge needs both genes' coefficients to pass the threshold.";
  if (options.symmetrize == "mean")
    rule = "An edge needs the mean of both genes' coefficients to pass the threshold.";
  if (options.symmetrize == "max") rule = "An edge needs either gene's coefficient to pass the threshold.";
  if (!options.gene.empty()) {
    return fmt::format("The genes around {} at threshold {}. {}", options.gene, options.threshold, rule);
  }
  if (!options.largest_component) return rule;
  return fmt::format("The largest connected component at threshold {}. {}", options.threshold, rule);
}

std::string sweep_text(const Network& network, const std::vector<SweepStep>& steps, double chosen) {
  std::vector<std::vector<std::string>> rows{{"threshold"}};
  rows[0].insert(rows[0].end(), network.times.begin(), network.times.end());
  rows[0].emplace_back();
  for (const SweepStep& step : steps) {
    auto& row = rows.emplace_back(1, fmt::format("{}", step.threshold));
    for (const NetworkSize& size : step.sizes) row.push_back(std::to_string(size.edges));
    row.emplace_back(step.threshold == chosen ? "<- chosen" : "");
  }
  return "Edges at each time:\n" + aligned_columns(rows);
}

Network read_network(const FitOutline& outline, const NetworkOptions& options) {
  if (outline.fitted.empty()) {
    throw InputError(
        fmt::format("the fit in {} has no finished target yet; run its command again", options.fit));
  }
  return build_network(read_fit_estimate(options.fit), outline.genes, outline.time_labels,
                       symmetrize_rule(options.symmetrize));
}

}  // namespace

PrintedResult run_network(const NetworkOptions& options) {
  check_network_options(options);
  const double threshold = options.threshold;
  const FitOutline outline = read_fit_outline(options.fit);
  Network network = read_network(outline, options);
  const GeneSet genes = select_part(network, outline.requested, options);
  const std::vector<SweepStep> sweep = sweep_threshold(network, threshold);
  PrintedResult result{{}, {}, missing_fit_warnings(network, outline.requested, threshold)};
  if (outline.has_regulators && options.symmetrize == "min") {
    result.warnings.emplace_back(
        "The fit had --regulators, so only edges between two regulators can be confirmed. "
        "Use --symmetrize max to keep the edges to the other targets.");
  }
  const NetworkPage page = network_page(
      network, {.title = options.gene.empty() ? "Gene network" : "Network around " + options.gene,
                .description = describe_part(options),
                .threshold = threshold,
                .gene = options.gene,
                .warnings = result.warnings});

  const auto out = options.out.empty() ? std::filesystem::path(options.fit) / "network"
                                       : std::filesystem::path(options.out);
  make_output_folder(out);
  const std::int64_t edges = write_edges(out / "edges.csv", network, threshold);
  write_graphml(out / "network.graphml", network, threshold, genes);
  write_ranked_edges(out / "rankedEdges.csv", network, options.max_ranked);
  write_sweep(out / "sweep.csv", network, sweep);
  write_file(out / "network.html", page.html);

  if (!page.limit_note.empty()) result.notes.push_back(page.limit_note);
  if (std::ssize(network.links) > options.max_ranked) {
    result.notes.push_back(
        fmt::format("rankedEdges.csv holds the {} strongest of {} pairs; --max-ranked raises that.",
                    options.max_ranked, network.links.size()));
  }
  if (edges == 0 && !network.links.empty()) {
    result.warnings.push_back(fmt::format("No edge passes the threshold {}; the strongest weight is {:.3g}.",
                                          threshold, network.links.front().strength));
  }
  result.text =
      fmt::format("{}\nAt threshold {}: genes {}, pairs {}, edges over all times {}.\nOpen {}\n",
                  sweep_text(network, sweep, threshold), threshold, std::ranges::count(genes, true),
                  links_above(network.links, threshold).size(), edges, (out / "network.html").string());
  return result;
}

}  // namespace tvnet
