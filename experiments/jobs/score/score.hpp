#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/network/candidate_edges.hpp"
#include "analysis/network/edge_list.hpp"
#include "analysis/tables/table.hpp"
#include "experiments/jobs/score/lists.hpp"
#include "model/base/message.hpp"
#include "model/base/option.hpp"

namespace tvnet {

/// See docs/reference/network.md.
struct ScoreOptions {
  RankedSource edges{};
  /// Another tool's list.
  RankedSource compare{};
  std::string reference{};
  std::string reference_column{};
  std::string genes = "reference";
  /// As a list or as a file. "reference" stands for the genes of its first column.
  std::vector<std::string> regulators{};
  std::string regulators_file{};
  MatchingOptions matching{};
  bool ignore_time = false;
  std::string over_time = "max";
  bool beeline = false;
  std::string gene{};
  std::optional<int> top{};
  std::string out{};
};

inline OptionList options_of(ScoreOptions& to) {
  const std::vector<std::string> ends{"auto", "largest", "smallest"};
  return {{"EDGES",
           &to.edges.name,
           "A ranked edge list, from tvnet or any other tool",
           {.required = true, .of_files = true}},
          {"reference", &to.reference, "The true edges, static or with a time column", {.of_files = true}},
          {"compare", &to.compare.name, "Another tool's edge list, to set beside EDGES", {.of_files = true}},
          {"gene",
           &to.gene,
           "With <<compare>>: list this gene's neighbours in both, at the same degree",
           {.of_files = true}},
          {"top", &to.top, "With <<gene>>: list at most this many", {.min = 1, .of_files = true}},
          {"column", &to.edges.column, "The column of EDGES that holds the scores"},
          {"strongest",
           &to.edges.strongest,
           "Which scores rank first, where auto goes by the column's name",
           {.words = ends}},
          {"compare_column",
           &to.compare.column,
           "As <<column>>, for the file of <<compare>>",
           {.of_files = true}},
          {"compare_strongest",
           &to.compare.strongest,
           "As <<strongest>>, for the file of <<compare>>",
           {.words = ends, .of_files = true}},
          {"reference_column", &to.reference_column,
           "The column of the reference in which FALSE or 0 marks a row as no edge"},
          {"genes", &to.genes, "Whose pairs are candidates", {.words = candidate_gene_names}},
          {"regulators",
           &to.regulators_file,
           "Only these genes' pairs are candidates: a file, or 'reference' for its first column",
           {.of_files = true}},
          {"beeline", &to.beeline,
           "Give the figures of BEELINE's BLEval: ordered pairs, a trapezoid AUPRC, whole ties"},
          {"directed", &to.matching.directed, "Count A -> B and B -> A as two edges"},
          {"static", &to.ignore_time, "Ignore time: each pair counts once"},
          {"over_time",
           &to.over_time,
           "A pair's score over time, with <<static>> or a static reference",
           {.words = {"max", "mean"}}},
          {"match_case", &to.matching.match_case, "Count Sox2 and SOX2 as two genes"},
          {"out", &to.out, "A folder for scores.csv and neighbours.csv", {.of_files = true}}};
}

struct ScoreResult {
  /// "scores" and "neighbours", as far as they were asked for.
  Tables tables{};
  /// The findings are those tables as text.
  Remarks remarks{};
};

/// Scores the lists against the reference, lists a gene's neighbours in both, or does both. Throws
/// InputError.
ScoreResult score_edges(ScoreOptions options, const EdgeSource& source);

}  // namespace tvnet
