#include "experiments/fit/network/score_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/network/neighbour_table.hpp"
#include "analysis/network/reference_score.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/suggest.hpp"
#include "experiments/input/gene_list.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

void check_score_options(const ScoreOptions& options) {
  if (!options.gene.empty() && options.compare.path.empty()) {
    throw InputError("--gene needs --compare, the other tool's edge list");
  }
  if (options.reference.empty() && options.gene.empty()) {
    throw InputError(
        "give --reference to score the edges, or --gene and --compare to list a gene's neighbours");
  }
  if (options.top && options.gene.empty()) throw InputError("--top needs --gene");
  if (options.top.value_or(1) < 1)
    throw InputError(fmt::format("--top is {}; it must be 1 or more", *options.top));
  if (candidate_genes(options.genes, "--genes") != CandidateGenes::reference && options.beeline)
    throw InputError("--beeline takes the reference's genes, as BLEval does; leave out --genes");
  if (options.over_time != "max" && options.over_time != "mean")
    throw InputError(fmt::format("--over-time is \"{}\"; it must be max or mean", options.over_time));
  if (options.compare.path.empty() &&
      (!options.compare.column.empty() || options.compare.strongest != "auto"))
    throw InputError("--compare-column and --compare-strongest need --compare");
  if (options.reference.empty() &&
      (options.beeline || !options.regulators.empty() || !options.reference_column.empty()))
    throw InputError("--beeline, --regulators and --reference-column need --reference");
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
  return heading + "\n" + aligned_columns(rows);
}

void write_scores(const std::filesystem::path& path, const std::vector<EdgeList>& lists,
                  const ReferenceScores& scores, bool beeline) {
  CsvWriter table(path, {"edges", "auroc", beeline ? "auprc" : "ap", "early_precision",
                         "early_precision_ratio", "candidates", "true_edges", "listed"});
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const ListScore& score = scores.lists[i];
    table.text(lists[i].source).number(score.auroc).number(score.average_precision);
    table.number(score.early_precision).number(score.early_precision / scores.early.density());
    table.integer(scores.areas.candidates).integer(scores.areas.true_edges).integer(score.listed).end_row();
  }
  table.commit();
}

void score_lists(const std::vector<EdgeList>& lists, const ScoreOptions& options, PrintedResult& result) {
  ReferenceNetwork reference =
      read_reference_network(options.reference, options.reference_column, lists, options.matching, result);
  if (options.ignore_time) flatten_edge_list(reference.list);
  if (options.over_time == "mean" && !reference.list.times.empty()) {
    throw InputError(fmt::format("--over-time mean needs a static reference, but {} has times; add --static",
                                 options.reference));
  }
  if (options.matching.directed && !has_a_pair_both_ways(lists[0])) {
    result.warnings.push_back(fmt::format(
        "{} lists no pair in both directions. If it has no direction, like edges.csv, leave out {} or score "
        "rankedEdges.csv.",
        options.edges.path, options.beeline ? "--beeline" : "--directed"));
  }
  ReferenceRules rules{options.matching, candidate_genes(options.genes, "--genes"),
                       std::move(reference.regulators), !options.regulators.empty(), options.beeline};
  if (rules.only_regulated && options.regulators != "reference")
    rules.regulators = read_gene_list(options.regulators);

  const ReferenceScores scores = score_against_reference(lists, reference.list, rules);
  result.notes.insert(result.notes.end(), scores.notes.begin(), scores.notes.end());
  result.warnings.insert(result.warnings.end(), scores.warnings.begin(), scores.warnings.end());
  result.text = scores_text(lists, scores, rules);
  if (!options.out.empty())
    write_scores(std::filesystem::path(options.out) / "scores.csv", lists, scores, options.beeline);
}

NeighbourTable neighbours_of_gene(const std::vector<EdgeList>& lists, const ScoreOptions& options,
                                  PrintedResult& result) {
  NeighbourTable table =
      compare_neighbours(lists[0], lists[1], options.gene,
                         options.top.value_or(static_cast<int>(lists[0].genes.size())), options.matching);
  if (table.ours.empty()) {
    throw InputError(fmt::format("--gene: \"{}\" has no neighbour in {}{}", options.gene, options.edges.path,
                                 did_you_mean(options.gene, lists[0].genes)));
  }
  if (table.theirs.size() < table.ours.size()) {
    result.warnings.push_back(fmt::format("{} has only {} neighbours of {}, against {}.",
                                          options.compare.path, table.theirs.size(), options.gene,
                                          table.ours.size()));
  }
  if (table.cut_in_a_tie) {
    result.notes.push_back(options.compare.path +
                           ": the last place is tied, and goes to the first name in the alphabet.");
  }
  return table;
}

std::string neighbours_text(const NeighbourTable& table, const ScoreOptions& options) {
  std::vector<std::vector<std::string>> rows{{options.edges.path, "score", options.compare.path, "score"}};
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
                     aligned_columns(rows));
}

void write_neighbours(const std::filesystem::path& path, const NeighbourTable& neighbours,
                      const ScoreOptions& options) {
  CsvWriter table(path, {"edges", "gene", "rank", "neighbour", "score", "shared"});
  for (const auto& [source, column] :
       {std::pair{&options.edges.path, &neighbours.ours}, {&options.compare.path, &neighbours.theirs}}) {
    std::int64_t rank = 0;
    for (const Neighbour& neighbour : *column) {
      table.text(*source).text(options.gene).integer(++rank).text(neighbour.gene).number(neighbour.score);
      table.text(neighbour.shared ? "TRUE" : "FALSE").end_row();
    }
  }
  table.commit();
}

}  // namespace

PrintedResult run_score(ScoreOptions options) {
  check_score_options(options);
  if (options.beeline) {
    options.matching = {.directed = true, .match_case = true};
    options.ignore_time = true;
  }
  PrintedResult result;
  std::vector<EdgeList> lists;
  lists.push_back(read_ranked_list(options.edges, "--", options.matching, result));
  if (!options.compare.path.empty())
    lists.push_back(read_ranked_list(options.compare, "--compare-", options.matching, result));
  for (EdgeList& list : lists) ignore_list_time(list, options);
  const std::filesystem::path out = options.out;
  if (!out.empty()) make_output_folder(out);

  if (!options.reference.empty()) score_lists(lists, options, result);
  if (!options.gene.empty()) {
    const NeighbourTable table = neighbours_of_gene(lists, options, result);
    result.text += (result.text.empty() ? "" : "\n") + neighbours_text(table, options);
    if (!out.empty()) write_neighbours(out / "neighbours.csv", table, options);
  }
  return result;
}

}  // namespace tvnet
