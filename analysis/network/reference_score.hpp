#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "analysis/network/edge_list.hpp"

namespace tvnet {

/// Whose pairs are the candidate edges.
enum class CandidateGenes : std::uint8_t {
  /// The reference's genes, as in BEELINE.
  reference,
  /// Those that the reference and every list name.
  shared,
  /// Those that any of them names.
  all,
};

struct ListScore {
  double auroc = 0;
  double average_precision = 0;
  double early_precision = 0;
  /// The candidates that the list names.
  std::int64_t listed = 0;
};

struct ReferenceScores {
  int genes = 0;
  /// 0 when the reference is static.
  int times = 0;
  std::int64_t candidates = 0;
  std::int64_t true_edges = 0;
  std::vector<ListScore> lists{};
  std::vector<std::string> notes{};

  /// The precision of a random ranking.
  [[nodiscard]] double density() const {
    return static_cast<double>(true_edges) / static_cast<double>(candidates);
  }
};

/// Scores tidy lists on the same candidates: every pair of distinct candidate genes, at each of the
/// reference's times. A candidate is true if the reference lists it with a score above 0. One that a list
/// leaves out scores 0; these are counted, never stored, so the cost follows the files and not the square of
/// the genes. A static list holds at every time, and against a static reference a list is flattened. Throws
/// InputError if a list shares no pair or no time with the reference, or if the candidates are all true or
/// all false.
ReferenceScores score_against_reference(std::span<const EdgeList> lists, const EdgeList& reference,
                                        const MatchingOptions& matching, CandidateGenes choice);

}  // namespace tvnet
