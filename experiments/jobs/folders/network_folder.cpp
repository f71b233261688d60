#include "experiments/jobs/folders/network_folder.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <utility>

#include "analysis/network/calls.hpp"
#include "analysis/network/network.hpp"
#include "analysis/network/threshold_sweep.hpp"
#include "analysis/report/network/network_page.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/folders/exports.hpp"
#include "experiments/jobs/folders/fit_folder.hpp"
#include "experiments/jobs/folders/outdated.hpp"
#include "experiments/jobs/folders/paper_files.hpp"
#include "experiments/jobs/network/tables.hpp"
#include "model/base/side_by_side.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// Best first.
std::vector<RankedPair> ranked_pairs(const NetworkResult& result) {
  if (result.calls)
    return pairs_among(rank_pairs(result.calls->estimates.estimate), result.calls->shown.listed);
  std::vector<RankedPair> pairs;
  pairs.reserve(result.network.links.size());
  for (const Link& link : result.network.links) pairs.push_back({link.gene1, link.gene2, link.strength});
  return pairs;
}

std::string sweep_text(const NetworkResult& result) {
  std::vector<std::vector<std::string>> rows{{"threshold"}};
  rows[0].insert(rows[0].end(), result.network.times.begin(), result.network.times.end());
  rows[0].emplace_back();
  for (const SweepStep& step : result.sweep) {
    auto& row = rows.emplace_back(1, fmt::format("{}", step.threshold));
    for (const NetworkSize& size : step.sizes) row.push_back(std::to_string(size.edges));
    row.emplace_back(step.threshold == result.page.threshold ? "<- chosen" : "");
  }
  return "Edges at each time:\n" + aligned_table(rows);
}

}  // namespace

std::vector<DrawnFigure> write_network(const FitResults& results, NetworkResult& network,
                                       const NetworkOptions& options, int threads) {
  const std::filesystem::path out = options.out;
  make_output_folder(out);
  if (network.calls) {
    std::filesystem::remove(out / "sweep.csv");
  } else if (results.plan().has_probabilities) {
    for (const char* name : files_of_calls) std::filesystem::remove(out / name);
    remove_paper_figures(out);
  }
  std::vector<DrawnFigure> figures;
  std::string page_limit;
  std::size_t pairs = 0;
  const auto write_figures = [&] {
    if (network.calls) figures = write_paper_figures(out, network.calls->shown);
  };
  const auto write_page = [&] {
    const NetworkPage page = network_page(network, Spelling::flags);
    write_file(out / "network.html", page.html);
    page_limit = page.limit_note;
  };
  const auto write_tables = [&] {
    for (const auto& [name, table] : network.tables) write_table(out / (name + ".csv"), table);
    write_graphml(out / "network.graphml", network);
    std::vector<RankedPair> ranked = ranked_pairs(network);
    pairs = ranked.size();
    ranked.resize(std::min<std::size_t>(pairs, options.max_ranked));
    write_table(out / "rankedEdges.csv", ranked_table(results, ranked), '\t');
    if (network.calls) write_cytoscape_table(out / "cytoscape.csv", network.calls->shown);
  };
  side_by_side(threads, {write_figures, write_page, write_tables});
  mark_network(options.fit, results, out);
  if (!page_limit.empty()) network.remarks.notes.push_back(page_limit);
  if (std::cmp_greater(pairs, options.max_ranked)) {
    network.remarks.notes.push_back(
        fmt::format("rankedEdges.csv holds the {} strongest of {} pairs; <<max_ranked>> raises that.",
                    options.max_ranked, pairs));
  }
  return figures;
}

Remarks run_network(NetworkOptions options) {
  const Store store = Store::open(options.fit);
  const FitResults results = stored_fit(store);
  NetworkResult network = make_network(results, options);
  if (options.out.empty()) options.out = std::filesystem::path(options.fit) / "network";
  write_network(results, network, options);
  std::vector<std::string>& findings = network.remarks.findings;
  if (!network.calls) findings.insert(findings.begin(), sweep_text(network));
  findings.push_back("Open " + (std::filesystem::path(options.out) / "network.html").string());
  return network.remarks;
}

}  // namespace tvnet
