#include "experiments/fit/network/network_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iterator>
#include <span>
#include <utility>

#include "analysis/network/called_network.hpp"
#include "analysis/network/shuffled_control.hpp"
#include "analysis/report/network/network_page.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/files/suggest.hpp"
#include "experiments/fit/network/called_files.hpp"
#include "experiments/fit/network/exports.hpp"
#include "experiments/fit/network/outdated.hpp"
#include "experiments/fit/network/paper_files.hpp"
#include "experiments/fit/stored_modules.hpp"
#include "model/base/error.hpp"
#include "model/base/side_by_side.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

void check_network_options(const NetworkOptions& options) {
  if (options.fdr) check_fdr(*options.fdr, "--fdr");
  if (options.fdr && options.threshold)
    throw InputError("--fdr and --threshold each choose the edges; give one of them");
  if (options.threshold && (!std::isfinite(*options.threshold) || *options.threshold < 0)) {
    throw InputError(
        fmt::format("--threshold is {}; it must be a finite number, 0 or more", *options.threshold));
  }
  if (!options.symmetrize.empty() && options.symmetrize != "min" && options.symmetrize != "mean" &&
      options.symmetrize != "max") {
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

std::filesystem::path network_folder(const NetworkOptions& options) {
  auto out = options.out.empty() ? std::filesystem::path(options.fit) / "network"
                                 : std::filesystem::path(options.out);
  make_output_folder(out);
  return out;
}

/// Writes network.html, which shows the result's warnings.
template <typename Shown>
void write_network_page(const std::filesystem::path& out, const Shown& network, double threshold,
                        const std::string& description, const NetworkOptions& options,
                        PrintedResult& result) {
  const NetworkPage page = network_page(
      network, {.title = options.gene.empty() ? "Gene network" : "Network around " + options.gene,
                .description = description,
                .threshold = threshold,
                .gene = options.gene,
                .warnings = result.warnings});
  write_file(out / "network.html", page.html);
  if (!page.limit_note.empty()) result.notes.push_back(page.limit_note);
}

void note_ranked_limit(std::size_t pairs, const NetworkOptions& options, PrintedResult& result) {
  if (std::cmp_less_equal(pairs, options.max_ranked)) return;
  result.notes.push_back(
      fmt::format("rankedEdges.csv holds the {} strongest of {} pairs; --max-ranked raises that.",
                  options.max_ranked, pairs));
}

/// What a threshold's network must be read with.
std::string threshold_caveat(const StoredFit& stored, const Estimate& estimate, double threshold,
                             Symmetrize rule) {
  const std::string caveat = "A threshold controls no error: data without any network give edges too.";
  if (stored.plan().has_probabilities)
    return caveat + " --fdr calls this fit's edges at a false discovery rate.";
  const std::optional<ControlEstimates> controls = stored.controls();
  return fmt::format("{} {} tvnet infer calls edges at a false discovery rate.", caveat,
                     controls ? count_shuffled(estimate, controls->shuffled, threshold, rule).sentence()
                              : "tvnet fit --shuffle counts how many, and");
}

PrintedResult write_threshold_network(const StoredFit& stored, NetworkOptions options) {
  if (options.symmetrize.empty()) options.symmetrize = "min";
  const double threshold = options.threshold.value_or(default_threshold);
  const Symmetrize rule = symmetrize_rule(options.symmetrize);
  const FitOutline outline = stored.outline();
  const Estimate estimate = stored.estimate();
  Network network = build_network(estimate, outline.genes, outline.time_labels, rule);
  const GeneSet genes = select_part(network, outline.requested, threshold, options);
  const std::vector<SweepStep> sweep = sweep_threshold(network, threshold);
  PrintedResult result{{}, {}, missing_fit_warnings(network, outline.requested, threshold)};
  if (outline.has_regulators && rule == Symmetrize::min) {
    result.warnings.emplace_back(
        "The fit had --regulators, so only edges between two regulators can be confirmed. "
        "Use --symmetrize max to keep the edges to the other targets.");
  }
  const std::string caveat = threshold_caveat(stored, estimate, threshold, rule);

  const std::filesystem::path out = network_folder(options);
  const std::int64_t edges = write_edges(out / "edges.csv", network, threshold);
  write_graphml(out / "network.graphml", network, threshold, genes);
  write_ranked_edges(out / "rankedEdges.csv", network, options.max_ranked);
  write_sweep(out / "sweep.csv", network, sweep);
  if (stored.plan().has_probabilities) {
    for (const char* name : files_of_calls) std::filesystem::remove(out / name);
    remove_paper_figures(out);
  }
  write_network_page(out, network, threshold, describe_part(threshold, options) + " " + caveat, options,
                     result);
  mark_network(stored, out);

  note_ranked_limit(network.links.size(), options, result);
  if (edges == 0 && !network.links.empty()) {
    result.warnings.push_back(fmt::format("No edge passes the threshold {}; the strongest weight is {:.3g}.",
                                          threshold, network.links.front().strength));
  }
  result.text = fmt::format(
      "{}\nAt threshold {}: genes {}, pairs {}, edges over all times {}.\n{}\nOpen {}\n",
      sweep_text(network, sweep, threshold), threshold, std::ranges::count(genes, true),
      links_above(network.links, threshold).size(), edges, caveat, (out / "network.html").string());
  return result;
}

template <typename Call>
std::vector<Call> calls_among(std::vector<Call> calls, const GeneSet& genes) {
  std::erase_if(calls, [&](const Call& call) { return !genes[call.gene1] || !genes[call.gene2]; });
  return calls;
}

}  // namespace

ShownInference shown_inference(const FitOutline& outline, const Estimate& estimate,
                               const Inference& inference) {
  const GeneSet all(outline.genes.size(), true);
  return {&estimate,
          &inference,
          outline.genes,
          outline.time_labels,
          outline.groups,
          all,
          pair_courses(estimate, inference.edges, inference.changes, all)};
}

CalledNetworkResult write_called_network(const StoredFit& stored, ShownInference shown,
                                         const NetworkOptions& options, int threads,
                                         const std::function<void()>& alongside) {
  const Estimate& estimate = *shown.estimate;
  const Inference& inference = *shown.inference;
  const FitOutline outline = stored.outline();
  Network network = called_network(estimate, inference.edges, outline.genes, outline.time_labels);
  const GeneSet genes = select_part(network, outline.requested, 0, options);
  const bool whole = options.gene.empty() && !options.largest_component;
  const GeneSet listed = whole ? GeneSet(genes.size(), true) : genes;
  const std::vector<EdgeCall> edges = calls_among(inference.edges, listed);
  PrintedResult result{{}, {}, missing_fit_warnings(network, outline.requested, 0)};
  std::ranges::move(inference.warnings(), std::back_inserter(result.warnings));
  std::vector<std::string> findings = inference.findings();
  if (!whole) {
    findings.push_back(
        fmt::format("The files hold only the {} of {}.", count_of(network.links.size(), "pair"),
                    options.gene.empty() ? "the largest component" : "the part around " + options.gene));
  }

  const std::filesystem::path out = network_folder(options);
  shown.listed = listed;
  shown.courses = calls_among(std::move(shown.courses), listed);
  std::vector<DrawnFigure> figures;
  std::vector<RankedPair> ranked;
  const auto write_tables = [&] {
    write_called_edges(out / "edges.csv", outline, edges);
    write_changes(out / "changes.csv", outline, calls_among(inference.changes, listed));
    write_genes(out / "genes.csv", outline, inference.genes, listed);
    write_modules(out / "modules.csv", outline, inference.modules.value_or(Modules()));
    write_graphml(out / "network.graphml", network, inference.fdr, genes, edges);
    ranked = calls_among(rank_pairs(estimate), listed);
    write_ranked_pairs(out / "rankedEdges.csv", outline,
                       std::span(ranked).first(std::min<std::size_t>(ranked.size(), options.max_ranked)));
    std::filesystem::remove(out / "sweep.csv");
    write_cytoscape_table(out / "cytoscape.csv", shown);
  };
  const auto write_figures = [&] { figures = write_paper_figures(out, shown); };
  const auto write_page = [&] {
    write_network_page(out, shown, 0, fmt::format("{}", fmt::join(findings, "\n")), options, result);
  };
  side_by_side(threads, {write_figures, alongside, write_page, write_tables});
  mark_network(stored, out);

  note_ranked_limit(ranked.size(), options, result);
  result.text = fmt::format("{}\nOpen {}\n", fmt::join(findings, "\n"), (out / "network.html").string());
  return {std::move(result), std::move(figures)};
}

PrintedResult run_network(const NetworkOptions& options) {
  check_network_options(options);
  const StoredFit stored(Store::open(options.fit));
  const FitPlan& plan = stored.plan();
  if (stored.outline().fitted.empty()) {
    throw InputError(
        fmt::format("the fit in {} has no finished target yet; run its command again", options.fit));
  }
  if (options.fdr && !plan.has_probabilities) {
    throw InputError(fmt::format(
        "--fdr needs probabilities, and the fit in {} has none; tvnet infer gives them", options.fit));
  }
  if (!plan.has_probabilities || options.threshold) return write_threshold_network(stored, options);
  if (!options.symmetrize.empty() && options.symmetrize != "mean") {
    throw InputError(
        fmt::format("--symmetrize {} needs --threshold: a pair's probability is the mean of its two genes'",
                    options.symmetrize));
  }
  const InferenceEstimates estimates = stored_inference(stored);
  const Inference inference = estimates.at(options.fdr.value_or(plan.fdr.value_or(default_fdr)));
  return write_called_network(stored, shown_inference(stored.outline(), estimates.estimate, inference),
                              options)
      .printed;
}

}  // namespace tvnet
