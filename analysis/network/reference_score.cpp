#include "analysis/network/reference_score.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "analysis/scoring/ranking.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// Numbers the candidates, in such a way that the times of one pair are consecutive.
class Candidates {
 public:
  Candidates(std::span<const EdgeList> lists, const EdgeList& reference, const MatchingOptions& matching,
             CandidateGenes choice)
      : matching_(matching) {
    std::map<std::string, std::size_t> mentions;
    for (const std::string& gene : reference.genes) ++mentions[gene_identity(gene, matching)];
    if (choice != CandidateGenes::reference) {
      for (const EdgeList& list : lists) {
        for (const std::string& gene : list.genes) ++mentions[gene_identity(gene, matching)];
      }
    }
    for (const auto& [gene, count] : mentions) {
      if (choice != CandidateGenes::shared || count > lists.size()) genes_.emplace(gene, genes());
    }
    for (const std::string& label : reference.times) times_.emplace(time_identity(label), times_.size());
  }

  [[nodiscard]] int genes() const { return static_cast<int>(genes_.size()); }
  /// 1 for a static reference.
  [[nodiscard]] std::int64_t times() const { return std::max<std::int64_t>(1, std::ssize(times_)); }
  [[nodiscard]] std::int64_t count() const {
    return std::int64_t{genes()} * (genes() - 1) / (matching_.directed ? 1 : 2) * times();
  }

  /// Calls `visit(number, score)` for each edge that is a candidate. A static edge has its first time's
  /// number.
  template <typename Visit>
  void visit_edges(const EdgeList& list, Visit visit) const {
    std::vector<int> gene_at;
    gene_at.reserve(list.genes.size());
    for (const std::string& gene : list.genes) {
      gene_at.push_back(find(genes_, gene_identity(gene, matching_)));
    }
    std::vector<int> time_at;
    time_at.reserve(list.times.size());
    for (const std::string& label : list.times) time_at.push_back(find(times_, time_identity(label)));
    if (time_at.empty()) time_at.push_back(0);
    for (const ListedEdge& edge : list.edges) {
      std::int64_t from = gene_at[edge.from];
      std::int64_t to = gene_at[edge.to];
      if (from < 0 || to < 0 || time_at[edge.time] < 0) continue;
      if (!matching_.directed && from > to) std::swap(from, to);
      visit((from * genes() + to) * times() + time_at[edge.time], edge.score);
    }
  }

 private:
  using Positions = std::unordered_map<std::string, int>;

  static int find(const Positions& positions, const std::string& identity) {
    const auto found = positions.find(identity);
    return found == positions.end() ? -1 : found->second;
  }

  MatchingOptions matching_;
  Positions genes_;
  Positions times_;
};

std::string first_names(const EdgeList& list) {
  std::string text = list.source + " has ";
  for (std::size_t i = 0; i < std::min<std::size_t>(3, list.genes.size()); ++i) {
    text += fmt::format("{}\"{}\"", i > 0 ? ", " : "", list.genes[i]);
  }
  if (!list.times.empty()) text += fmt::format(" and the time \"{}\"", list.times.front());
  return text;
}

/// Adds the score of one list, and a note on the edges that it could not use.
void score_list(const EdgeList& list, const EdgeList& reference, const Candidates& candidates,
                const std::vector<std::int64_t>& truth, ReferenceScores& result) {
  const std::int64_t copies = list.times.empty() ? candidates.times() : 1;
  std::vector<double> scores;
  std::vector<std::uint8_t> positive;
  std::int64_t usable = 0;
  candidates.visit_edges(list, [&](std::int64_t number, double score) {
    ++usable;
    for (std::int64_t t = 0; t < copies && score > 0; ++t) {
      scores.push_back(score);
      positive.push_back(std::binary_search(truth.begin(), truth.end(), number + t) ? 1 : 0);
    }
  });
  if (usable == 0) {
    throw InputError(
        fmt::format("no edge of {} joins two genes of the reference{}. Do both name them alike? {}; {}",
                    list.source, list.times.empty() ? "" : " at one of its times (--static ignores time)",
                    first_names(list), first_names(reference)));
  }
  if (usable < std::ssize(list.edges)) {
    result.notes.push_back(fmt::format(
        "{}: {} of {} edges are not scored, as their genes{} are not among the candidates (see --genes).",
        list.source, std::ssize(list.edges) - usable, list.edges.size(),
        list.times.empty() ? "" : " or times"));
  }
  Ranking ranking = rank_scores(std::span<const double>(scores), positive);
  if (std::ssize(scores) < result.candidates) {
    ranking.push_back({result.true_edges, result.candidates - result.true_edges});
  }
  result.lists.push_back(
      {roc_area(ranking), average_precision(ranking), early_precision(ranking), usable * copies});
}

}  // namespace

ReferenceScores score_against_reference(std::span<const EdgeList> lists, const EdgeList& reference,
                                        const MatchingOptions& matching, CandidateGenes choice) {
  const Candidates candidates(lists, reference, matching, choice);
  std::vector<std::int64_t> truth;
  candidates.visit_edges(reference, [&](std::int64_t number, double score) {
    if (score > 0) truth.push_back(number);
  });
  std::ranges::sort(truth);

  ReferenceScores result{candidates.genes(), static_cast<int>(reference.times.size()), candidates.count(),
                         std::ssize(truth)};
  if (result.true_edges == 0 || result.true_edges == result.candidates) {
    throw InputError(
        fmt::format("{} has {} of the {} possible edges among the {} candidate genes, and a score needs both "
                    "true and false ones; --genes chooses the candidates",
                    reference.source, result.true_edges, result.candidates, result.genes));
  }
  for (const EdgeList& list : lists) {
    if (reference.times.empty() && !list.times.empty()) {
      EdgeList flat = list;
      flatten_edge_list(flat);
      result.notes.push_back(list.source +
                             ": the reference is static, so each pair counts with its strongest time.");
      score_list(flat, reference, candidates, truth, result);
      continue;
    }
    if (list.times.empty() && !reference.times.empty()) {
      result.notes.push_back(list.source +
                             " is static, so its scores hold at each of the reference's times.");
    }
    score_list(list, reference, candidates, truth, result);
  }
  return result;
}

}  // namespace tvnet
