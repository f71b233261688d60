#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/network/candidate_edges.hpp"
#include "analysis/network/edge_list.hpp"

namespace tvnet {

struct ReferenceRules {
  MatchingOptions matching{};
  CandidateGenes genes = CandidateGenes::reference;
  std::vector<std::string> regulators{};
  /// Only a regulator's pairs are candidates. If not, `regulators` serves to warn of a list that needs this.
  bool only_regulated = false;
  /// The measures of beeline_measures.hpp. As in BLEval, `only_regulated` then narrows just the early
  /// precision, and without it a listed edge of a gene that is no candidate counts there as a false one.
  bool beeline = false;
};

struct ListScore {
  double auroc = 0;
  /// The trapezoid area under BEELINE's rules.
  double average_precision = 0;
  double early_precision = 0;
  /// The candidates that the list names.
  std::int64_t listed = 0;
};

struct CandidateCount {
  std::int64_t candidates = 0;
  std::int64_t true_edges = 0;

  /// The precision of a random ranking.
  [[nodiscard]] double density() const {
    return static_cast<double>(true_edges) / static_cast<double>(candidates);
  }
};

struct ReferenceScores {
  int genes = 0;
  int regulators = 0;
  /// 0 when the reference is static.
  int times = 0;
  /// What the two areas and the early precision are taken over. They differ only under BEELINE's rules.
  CandidateCount areas{};
  CandidateCount early{};
  std::vector<ListScore> lists{};
  std::vector<std::string> notes{};
  std::vector<std::string> warnings{};
};

/// Where a list's false edges lie. A regulated pair holds one of the reference's regulators.
struct RegulatorCrowding {
  int genes = 0;
  int regulators = 0;
  std::int64_t candidates = 0;
  std::int64_t regulated_candidates = 0;
  std::int64_t false_edges = 0;
  std::int64_t regulated_false_edges = 0;
};

/// A list that knows which few genes are regulators beats chance among all pairs, whatever its order. Its
/// false edges give it away: they crowd among the regulators' pairs. Empty if they do not.
std::string known_regulators_warning(std::string_view list, const RegulatorCrowding& crowding,
                                     std::string_view remedy);

/// Scores tidy lists on the same CandidateEdges. A candidate is true if the reference lists it with a score
/// above 0. One that a list leaves out scores 0; these are counted, never stored, so the cost follows the
/// files and not the square of the genes. A static list holds at every time, and against a static reference a
/// list is flattened. Throws InputError if a list shares no pair or no time with the reference, or if the
/// candidates are all true or all false.
ReferenceScores score_against_reference(std::span<const EdgeList> lists, const EdgeList& reference,
                                        const ReferenceRules& rules);

}  // namespace tvnet
