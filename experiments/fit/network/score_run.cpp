#include "experiments/fit/network/score_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/network/neighbour_table.hpp"
#include "analysis/network/reference_score.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/suggest.hpp"
#include "experiments/input/edge_table.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

CandidateGenes candidate_genes(const std::string& name) {
  if (name == "reference") return CandidateGenes::reference;
  if (name == "shared") return CandidateGenes::shared;
  if (name == "all") return CandidateGenes::all;
  throw InputError(fmt::format("--genes is \"{}\"; it must be reference, shared or all", name));
}

void check_score_options(const ScoreOptions& options) {
  if (!options.gene.empty() && options.compare.empty()) {
    throw InputError("--gene needs --compare, the other tool's edge list");
  }
  if (options.reference.empty() && options.gene.empty()) {
    throw InputError(
        "give --reference to score the edges, or --gene and --compare to list a gene's neighbours");
  }
  if (options.top && options.gene.empty()) throw InputError("--top needs --gene");
  if (options.top.value_or(1) < 1)
    throw InputError(fmt::format("--top is {}; it must be 1 or more", *options.top));
  candidate_genes(options.genes);
}

enum class ListRole : std::uint8_t { ranking, reference };

bool has_a_pair_both_ways(const EdgeList& list) {
  std::set<std::pair<int, int>> seen;
  return std::ranges::any_of(list.edges, [&seen](const ListedEdge& edge) {
    seen.emplace(edge.from, edge.to);
    return seen.contains({edge.to, edge.from});
  });
}

EdgeList read_tidy_list(const std::string& path, ListRole role, const std::string& column,
                        const ScoreOptions& options, PrintedResult& result) {
  EdgeTable table = read_edge_table(path, {.value_column = column});
  if (table.rows.empty()) throw InputError(path + " lists no edge");
  result.warnings.insert(result.warnings.end(), table.warnings.begin(), table.warnings.end());
  if (role == ListRole::ranking && !table.has_values) {
    result.warnings.push_back(path + " has no column of scores, so all its edges tie; --column names one.");
  }
  EdgeList list{path, std::move(table.genes), std::move(table.times), {}};
  list.edges.reserve(table.rows.size());
  for (const EdgeRow& row : table.rows)
    list.edges.push_back({row.from, row.to, row.time, std::abs(row.value)});
  for (std::string& note : tidy_edge_list(list, options.matching)) result.notes.push_back(std::move(note));
  if (options.ignore_time) flatten_edge_list(list);
  return list;
}

std::string scores_text(const std::vector<EdgeList>& lists, const ReferenceScores& scores, bool directed) {
  std::vector<std::vector<std::string>> rows{
      {""}, {"AUROC"}, {"average precision"}, {"early precision"}, {"early precision ratio"}};
  const auto add_column = [&](const std::string& name, const ListScore& score) {
    std::size_t row = 0;
    rows[row].push_back(name);
    for (const double value : {score.auroc, score.average_precision, score.early_precision,
                               score.early_precision / scores.density()}) {
      rows[++row].push_back(fmt::format("{:.4f}", value));
    }
  };
  for (std::size_t i = 0; i < lists.size(); ++i) add_column(lists[i].source, scores.lists[i]);
  add_column("chance", {0.5, scores.density(), scores.density(), 0});
  return fmt::format("{} true edges among {} candidates: the {} pairs of {} genes{}.\n\n{}",
                     scores.true_edges, scores.candidates, directed ? "ordered" : "unordered", scores.genes,
                     scores.times > 0 ? fmt::format(" at {} times", scores.times) : "",
                     aligned_columns(rows));
}

void write_scores(const std::filesystem::path& path, const std::vector<EdgeList>& lists,
                  const ReferenceScores& scores) {
  CsvWriter table(path, {"edges", "auroc", "ap", "early_precision", "early_precision_ratio", "candidates",
                         "true_edges", "listed"});
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const ListScore& score = scores.lists[i];
    table.text(lists[i].source).number(score.auroc).number(score.average_precision);
    table.number(score.early_precision).number(score.early_precision / scores.density());
    table.integer(scores.candidates).integer(scores.true_edges).integer(score.listed).end_row();
  }
  table.commit();
}

NeighbourTable neighbours_of_gene(const std::vector<EdgeList>& lists, const ScoreOptions& options,
                                  PrintedResult& result) {
  NeighbourTable table =
      compare_neighbours(lists[0], lists[1], options.gene,
                         options.top.value_or(static_cast<int>(lists[0].genes.size())), options.matching);
  if (table.ours.empty()) {
    throw InputError(fmt::format("--gene: \"{}\" has no neighbour in {}{}", options.gene, options.edges,
                                 did_you_mean(options.gene, lists[0].genes)));
  }
  if (table.theirs.size() < table.ours.size()) {
    result.warnings.push_back(fmt::format("{} has only {} neighbours of {}, against {}.", options.compare,
                                          table.theirs.size(), options.gene, table.ours.size()));
  }
  if (table.cut_in_a_tie) {
    result.notes.push_back(options.compare +
                           ": the last place is tied, and goes to the first name in the alphabet.");
  }
  return table;
}

std::string neighbours_text(const NeighbourTable& table, const ScoreOptions& options) {
  std::vector<std::vector<std::string>> rows{{options.edges, "score", options.compare, "score"}};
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
       {std::pair{&options.edges, &neighbours.ours}, {&options.compare, &neighbours.theirs}}) {
    std::int64_t rank = 0;
    for (const Neighbour& neighbour : *column) {
      table.text(*source).text(options.gene).integer(++rank).text(neighbour.gene).number(neighbour.score);
      table.text(neighbour.shared ? "TRUE" : "FALSE").end_row();
    }
  }
  table.commit();
}

}  // namespace

PrintedResult run_score(const ScoreOptions& options) {
  check_score_options(options);
  PrintedResult result;
  std::vector<EdgeList> lists;
  lists.push_back(read_tidy_list(options.edges, ListRole::ranking, options.column, options, result));
  if (!options.compare.empty())
    lists.push_back(read_tidy_list(options.compare, ListRole::ranking, {}, options, result));
  const std::filesystem::path out = options.out;
  if (!out.empty()) make_output_folder(out);

  if (!options.reference.empty()) {
    const EdgeList reference = read_tidy_list(options.reference, ListRole::reference, {}, options, result);
    if (options.matching.directed && !has_a_pair_both_ways(lists[0])) {
      result.warnings.push_back(options.edges +
                                " lists no pair in both directions. If it has no direction, like "
                                "edges.csv, leave out --directed or score rankedEdges.csv.");
    }
    const ReferenceScores scores =
        score_against_reference(lists, reference, options.matching, candidate_genes(options.genes));
    result.notes.insert(result.notes.end(), scores.notes.begin(), scores.notes.end());
    result.text = scores_text(lists, scores, options.matching.directed);
    if (!out.empty()) write_scores(out / "scores.csv", lists, scores);
  }
  if (!options.gene.empty()) {
    const NeighbourTable table = neighbours_of_gene(lists, options, result);
    result.text += (result.text.empty() ? "" : "\n") + neighbours_text(table, options);
    if (!out.empty()) write_neighbours(out / "neighbours.csv", table, options);
  }
  return result;
}

}  // namespace tvnet
