#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

struct ListedEdge {
  /// Positions in `EdgeList::genes`: the regulator and its target, where the list has a direction.
  int from = 0;
  int to = 0;
  /// A position in `EdgeList::times`; 0 in a static list.
  int time = 0;
  /// In its file, for messages.
  int line = 0;
  /// Finite, and 1 in a list without scores. In a tidy list it is at least 0, and higher is more certain.
  double score = 1;
};

/// Any tool's edges, or a reference network.
struct EdgeList {
  /// The file, for messages.
  std::string source{};
  std::vector<std::string> genes{};
  /// Empty in a static list.
  std::vector<std::string> times{};
  std::vector<ListedEdge> edges{};
};

struct MatchingOptions {
  /// A -> B and B -> A are two edges.
  bool directed = false;
  /// Sox2 and SOX2 are two genes.
  bool match_case = false;
};

/// What two names must share to be the same gene.
std::string gene_identity(std::string_view name, const MatchingOptions& options);

/// What two labels must share to be the same time: 1, 1.0 and 01 are one.
std::string time_identity(std::string_view label);

/// Merges the spellings of a gene or a time into the first, drops self-loops and signs, and keeps the highest
/// score of a repeated edge. Without direction, from < to. Returns a sentence for each kind of change that it
/// made.
std::vector<std::string> tidy_edge_list(EdgeList& list, const MatchingOptions& options);

/// Makes a list static: each pair keeps its highest score over time.
void flatten_edge_list(EdgeList& list);

/// Makes a tidy list static: each pair gets its mean score over the list's times, with 0 where it has no row.
void average_edge_list(EdgeList& list);

}  // namespace tvnet
