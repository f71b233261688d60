#include "experiments/jobs/score/score.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>

#include "analysis/network/neighbour_table.hpp"
#include "analysis/network/reference_score.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/io/gene_list.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

void check_score_options(const ScoreOptions& options) {
  if (!options.gene.empty() && options.compare.name.empty()) {
    throw InputError("<<gene>> needs <<compare>>, the other tool's edge list");
  }
  if (options.reference.empty() && options.gene.empty()) {
    throw InputError(
        "give <<reference>> to score the edges, or <<gene>> and <<compare>> to list a gene's neighbours");
  }
  if (options.top && options.gene.empty()) throw InputError("<<top>> needs <<gene>>");
  if (options.genes != "reference" && options.beeline)
    throw InputError("<<beeline>> takes the reference's genes, as BLEval does; leave out <<genes>>");
  if (options.compare.name.empty() &&
      (!options.compare.column.empty() || options.compare.strongest != "auto"))
    throw InputError("<<compare_column>> and <<compare_strongest>> need <<compare>>");
  if (options.reference.empty() &&
      (options.beeline || !options.regulators_file.empty() || !options.reference_column.empty()))
    throw InputError("<<beeline>>, <<regulators>> and <<reference_column>> need <<reference>>");
}

bool has_a_pair_both_ways(const EdgeList& list) {
  std::set<std::pair<int, int>> seen;
  return std::ranges::any_of(list.edges, [&seen](const ListedEdge& edge) {
    seen.emplace(edge.from, edge.to);
    return seen.contains({edge.to, edge.from});
  });
}

void ignore_list_time(EdgeList& list, const ScoreOptions& options) {
  if (options.over_time == "mean") average_edge_list(list);
  if (options.ignore_time) flatten_edge_list(list);
}

std::string candidates_text(const ReferenceScores& scores, const CandidateCount& count, bool only_regulated,
                            bool directed) {
  return fmt::format("{} true edges among {} candidates: the {} pairs of {} genes{}{}.\n", count.true_edges,
                     count.candidates, directed ? "ordered" : "unordered", scores.genes,
                     only_regulated ? fmt::format(" that {} one of {}", directed ? "start at" : "hold",
                                                  count_of(scores.regulators, "regulator"))
                                    : "",
                     scores.times > 0 ? fmt::format(" at {} times", scores.times) : "");
}

std::string scores_text(const std::vector<EdgeList>& lists, const ReferenceScores& scores,
                        const ReferenceRules& rules) {
  std::vector<std::vector<std::string>> rows{{""},
                                             {"AUROC"},
                                             {rules.beeline ? "AUPRC" : "average precision"},
                                             {"early precision"},
                                             {"early precision ratio"}};
  const auto add_column = [&](const std::string& name, const ListScore& score) {
    std::size_t row = 0;
    rows[row].push_back(name);
    for (const double value : {score.auroc, score.average_precision, score.early_precision,
                               score.early_precision / scores.early.density()}) {
      rows[++row].push_back(fmt::format("{:.4f}", value));
    }
  };
  for (std::size_t i = 0; i < lists.size(); ++i) add_column(lists[i].source, scores.lists[i]);
  add_column("chance", {0.5, scores.areas.density(), scores.early.density(), 0});
  std::string heading = candidates_text(scores, scores.early, rules.only_regulated, rules.matching.directed);
  if (rules.beeline && rules.only_regulated) {
    heading = fmt::format("Early precision: {}AUROC and AUPRC, which BLEval does not narrow: {}", heading,
                          candidates_text(scores, scores.areas, false, rules.matching.directed));
  }
  return heading + "\n" + aligned_table(rows);
}

Table score_table(const std::vector<EdgeList>& lists, const ReferenceScores& scores, bool beeline) {
  return TableOf(scores.lists)
      .text("edges", [&](const ListScore& score) { return lists[&score - scores.lists.data()].source; })
      .number("auroc", &ListScore::auroc)
      .number(beeline ? "auprc" : "ap", &ListScore::average_precision)
      .number("early_precision", &ListScore::early_precision)
      .number("early_precision_ratio",
              [&](const ListScore& score) { return score.early_precision / scores.early.density(); })
      .count("candidates", [&](const ListScore&) { return scores.areas.candidates; })
      .count("true_edges", [&](const ListScore&) { return scores.areas.true_edges; })
      .count("listed", &ListScore::listed)
      .done();
}

void score_lists(const std::vector<EdgeList>& lists, const ScoreOptions& options, const EdgeSource& source,
                 ScoreResult& result) {
  Remarks& remarks = result.remarks;
  ReferenceNetwork reference = read_reference_network(source, options.reference, options.reference_column,
                                                      lists, options.matching, remarks);
  if (options.ignore_time) flatten_edge_list(reference.list);
  if (options.over_time == "mean" && !reference.list.times.empty()) {
    throw InputError(fmt::format(
        "<<over_time mean>> needs a static reference, but {} has times; add <<static>>", options.reference));
  }
  if (options.matching.directed && !has_a_pair_both_ways(lists[0])) {
    remarks.warnings.push_back(fmt::format(
        "{} lists no pair in both directions. If it has no direction, like edges.csv, leave out {} or score "
        "rankedEdges.csv.",
        options.edges.name, options.beeline ? "<<beeline>>" : "<<directed>>"));
  }
  const std::vector<std::string> named = options.regulators_file.empty() ? options.regulators
                                         : options.regulators_file == "reference"
                                             ? std::vector{options.regulators_file}
                                             : read_gene_list(options.regulators_file);
  const bool of_reference = named.empty() || named == std::vector<std::string>{"reference"};
  const auto genes = std::ranges::find(candidate_gene_names, options.genes) - candidate_gene_names.begin();
  const ReferenceRules rules{options.matching, static_cast<CandidateGenes>(genes),
                             of_reference ? reference.regulators : named, !named.empty(), options.beeline};
  const ReferenceScores scores = score_against_reference(lists, reference.list, rules);
  remarks.notes.insert(remarks.notes.end(), scores.notes.begin(), scores.notes.end());
  remarks.warnings.insert(remarks.warnings.end(), scores.warnings.begin(), scores.warnings.end());
  remarks.findings.push_back(scores_text(lists, scores, rules));
  result.tables.emplace_back("scores", score_table(lists, scores, options.beeline));
}

NeighbourTable neighbours_of_gene(const std::vector<EdgeList>& lists, const ScoreOptions& options,
                                  Remarks& remarks) {
  NeighbourTable table =
      compare_neighbours(lists[0], lists[1], options.gene,
                         options.top.value_or(static_cast<int>(lists[0].genes.size())), options.matching);
  if (table.ours.empty()) {
    throw InputError(fmt::format("<<gene>>: \"{}\" has no neighbour in {}{}", options.gene,
                                 options.edges.name, did_you_mean(options.gene, lists[0].genes)));
  }
  if (table.theirs.size() < table.ours.size()) {
    remarks.warnings.push_back(fmt::format("{} has only {} neighbours of {}, against {}.",
                                           options.compare.name, table.theirs.size(), options.gene,
                                           table.ours.size()));
  }
  if (table.cut_in_a_tie) {
    remarks.notes.push_back(options.compare.name +
                            ": the last place is tied, and goes to the first name in the alphabet.");
  }
  return table;
}

std::string neighbours_text(const NeighbourTable& table, const ScoreOptions& options) {
  std::vector<std::vector<std::string>> rows{{options.edges.name, "score", options.compare.name, "score"}};
  rows.resize(table.ours.size() + 1, std::vector<std::string>(4));
  for (const auto& [first, column] : {std::pair{0, &table.ours}, {2, &table.theirs}}) {
    std::size_t row = 0;
    for (const Neighbour& neighbour : *column) {
      rows[++row][first] = neighbour.gene + (neighbour.shared ? " *" : "");
      rows[row][first + 1] = format_number(neighbour.score, 4);
    }
  }
  return fmt::format("Neighbours of {} at degree {}; in both lists (*): {}.\n\n{}", options.gene,
                     table.ours.size(), std::ranges::count_if(table.ours, &Neighbour::shared),
                     aligned_table(rows));
}

Table neighbour_rows(const NeighbourTable& neighbours, const ScoreOptions& options) {
  struct Row : Neighbour {
    std::string list;
    int rank;
  };
  std::vector<Row> rows;
  for (const auto& [list, column] :
       {std::pair{&options.edges.name, &neighbours.ours}, {&options.compare.name, &neighbours.theirs}}) {
    int rank = 0;
    for (const Neighbour& neighbour : *column) rows.push_back({neighbour, *list, ++rank});
  }
  return TableOf(rows)
      .text("edges", &Row::list)
      .text("gene", [&](const Row&) { return options.gene; })
      .count("rank", &Row::rank)
      .text("neighbour", &Row::gene)
      .number("score", &Row::score)
      .label("shared", &Row::shared, shared_labels({"FALSE", "TRUE"}))
      .done();
}

}  // namespace

ScoreResult score_edges(ScoreOptions options, const EdgeSource& source) {
  check_score_options(options);
  if (options.beeline) {
    options.matching = {.directed = true, .match_case = true};
    options.ignore_time = true;
  }
  ScoreResult result;
  std::vector<EdgeList> lists;
  lists.push_back(read_ranked_list(source, options.edges, "", options.matching, result.remarks));
  if (!options.compare.name.empty())
    lists.push_back(read_ranked_list(source, options.compare, "compare_", options.matching, result.remarks));
  for (EdgeList& list : lists) ignore_list_time(list, options);
  if (!options.reference.empty()) score_lists(lists, options, source, result);
  if (!options.gene.empty()) {
    const NeighbourTable table = neighbours_of_gene(lists, options, result.remarks);
    result.remarks.findings.push_back(neighbours_text(table, options));
    result.tables.emplace_back("neighbours", neighbour_rows(table, options));
  }
  // No blank line follows the last table.
  result.remarks.findings.back().pop_back();
  return result;
}

}  // namespace tvnet
