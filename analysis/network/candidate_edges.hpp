#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>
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

/// In the order of the enumerators.
inline const std::vector<std::string> candidate_gene_names{"reference", "shared", "all"};

/// An edge of a list, among the candidates.
struct PlacedEdge {
  /// -1 if it is no candidate. A static edge has its first time's number.
  std::int64_t number = -1;
  double score = 0;
  /// It leaves a regulator or, without direction, touches one.
  bool regulated = false;
};

/// Numbers the pairs of distinct candidate genes at each time, in such a way that the times of one pair are
/// consecutive. Against a reference with times, these are all that it or any list names.
class CandidateEdges {
 public:
  CandidateEdges(std::span<const EdgeList> lists, const EdgeList& reference, const MatchingOptions& matching,
                 CandidateGenes choice, std::span<const std::string> regulators);

  [[nodiscard]] int genes() const { return static_cast<int>(genes_.size()); }
  /// Those among the candidate genes.
  [[nodiscard]] int regulators() const { return static_cast<int>(std::ranges::count(is_regulator_, true)); }
  /// 1 for a static reference.
  [[nodiscard]] std::int64_t times() const { return std::max<std::int64_t>(1, std::ssize(times_)); }
  [[nodiscard]] std::int64_t count(bool only_regulated) const;

  [[nodiscard]] std::vector<PlacedEdge> place(const EdgeList& list) const;

 private:
  MatchingOptions matching_;
  std::unordered_map<std::string, int> genes_;
  std::unordered_map<std::string, int> times_;
  std::vector<bool> is_regulator_;
};

}  // namespace tvnet
