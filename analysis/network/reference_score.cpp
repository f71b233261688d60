#include "analysis/network/reference_score.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "analysis/network/beeline_measures.hpp"
#include "analysis/scoring/ranking.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

std::string first_names(const EdgeList& list) {
  std::string text = list.source + " has ";
  for (std::size_t i = 0; i < std::min<std::size_t>(3, list.genes.size()); ++i) {
    text += fmt::format("{}\"{}\"", i > 0 ? ", " : "", list.genes[i]);
  }
  if (!list.times.empty()) text += fmt::format(" and the time \"{}\"", list.times.front());
  return text;
}

/// Holds the candidates and the true edges, and adds one list's score at a time.
class ReferenceScorer {
 public:
  ReferenceScorer(std::span<const EdgeList> lists, const EdgeList& reference, const ReferenceRules& rules)
      : reference_(&reference),
        rules_(&rules),
        candidates_(lists, reference, rules.matching, rules.genes, rules.regulators),
        narrow_areas_(rules.only_regulated && !rules.beeline) {
    result_.genes = candidates_.genes();
    result_.regulators = candidates_.regulators();
    result_.times = reference.times.empty() ? 0 : static_cast<int>(candidates_.times());
    std::int64_t regulated = 0;
    for (const PlacedEdge& edge : candidates_.place(reference)) {
      if (edge.number < 0 || edge.score <= 0) continue;
      truth_.push_back(edge.number);
      if (edge.regulated) ++regulated;
    }
    std::ranges::sort(truth_);
    const auto count = [&](bool narrow) {
      return CandidateCount{candidates_.count(narrow), narrow ? regulated : std::ssize(truth_)};
    };
    result_.areas = count(narrow_areas_);
    result_.early = count(rules.only_regulated);
    require_true_and_false(result_.early);
  }

  void add(const EdgeList& list) {
    if (reference_->times.empty() && !list.times.empty()) {
      EdgeList flat = list;
      flatten_edge_list(flat);
      result_.notes.push_back(list.source +
                              ": the reference is static, so each pair counts with its strongest time "
                              "(<<over_time mean>> takes its mean).");
      add_comparable(flat);
      return;
    }
    if (list.times.empty() && !reference_->times.empty())
      result_.notes.push_back(list.source + " is static, so its scores hold at every time.");
    check_times(list);
    add_comparable(list);
  }

  [[nodiscard]] const ReferenceScores& result() const { return result_; }

 private:
  void require_true_and_false(const CandidateCount& count) const {
    if (count.true_edges > 0 && count.true_edges < count.candidates) return;
    throw InputError(fmt::format(
        "{} has {} of the {} possible edges among the {} candidate genes{}, and a score needs both true and "
        "false ones; <<genes>> chooses the candidates",
        reference_->source, count.true_edges, count.candidates, result_.genes,
        rules_->only_regulated ? fmt::format(" with {} of the <<regulators>>", result_.regulators) : ""));
  }

  void check_times(const EdgeList& list) {
    std::unordered_set<std::string> known;
    for (const std::string& label : reference_->times) known.insert(time_identity(label));
    std::vector<std::string> others = list.times;
    std::erase_if(others, [&](const std::string& label) { return known.contains(time_identity(label)); });
    if (others.empty()) return;
    if (others.size() == list.times.size()) {
      throw InputError(fmt::format(
          "{} has none of the reference's times (<<static>> ignores time). Do both name them alike? {}; {}",
          list.source, first_names(list), first_names(*reference_)));
    }
    result_.notes.push_back(
        fmt::format("{}: the reference has no row at {} of its {} times, such as \"{}\", so every edge there "
                    "is false.",
                    list.source, others.size(), list.times.size(), others.front()));
  }

  /// Ranks the edges that pass the test, each at `copies` times in a row.
  template <typename Test>
  [[nodiscard]] Ranking rank(std::span<const PlacedEdge> edges, std::int64_t copies, Test counts) const {
    std::vector<double> scores;
    std::vector<std::uint8_t> positive;
    for (const PlacedEdge& edge : edges) {
      for (std::int64_t t = 0; t < copies && counts(edge); ++t) {
        scores.push_back(edge.score);
        positive.push_back(edge.number >= 0 && std::ranges::binary_search(truth_, edge.number + t) ? 1 : 0);
      }
    }
    return rank_scores(std::span<const double>(scores), positive);
  }

  /// BLEval takes an edge that scores 0 only if all do.
  [[nodiscard]] double beeline_early_precision(std::span<const PlacedEdge> edges, std::int64_t copies) const {
    const auto counts = [&](const PlacedEdge& edge) { return edge.regulated || !rules_->only_regulated; };
    const Ranking scored =
        rank(edges, copies, [&](const PlacedEdge& edge) { return counts(edge) && edge.score > 0; });
    return whole_tie_precision(scored.empty() ? rank(edges, copies, counts) : scored,
                               result_.early.true_edges);
  }

  void warn_of_known_regulators(const EdgeList& list, std::span<const PlacedEdge> edges) {
    if (rules_->only_regulated) return;
    RegulatorCrowding crowding{result_.genes, result_.regulators, candidates_.count(false),
                               candidates_.count(true)};
    for (const PlacedEdge& edge : edges) {
      if (edge.number < 0 || edge.score <= 0 || std::ranges::binary_search(truth_, edge.number)) continue;
      ++crowding.false_edges;
      if (edge.regulated) ++crowding.regulated_false_edges;
    }
    const std::string warning =
        known_regulators_warning(list.source, crowding, "pass <<regulators>> reference");
    if (!warning.empty()) result_.warnings.push_back(warning);
  }

  /// The list has times only if the reference has.
  void add_comparable(const EdgeList& list) {
    const std::vector<PlacedEdge> edges = candidates_.place(list);
    const auto is_candidate = [&](const PlacedEdge& edge) {
      return narrow_areas_ ? edge.regulated : edge.number >= 0;
    };
    const std::int64_t usable = std::ranges::count_if(edges, is_candidate);
    if (usable == 0) {
      throw InputError(fmt::format("no edge of {} joins {} of the reference. Do both name them alike? {}; {}",
                                   list.source, narrow_areas_ ? "a regulator to a gene" : "two genes",
                                   first_names(list), first_names(*reference_)));
    }
    if (usable < std::ssize(edges)) {
      const bool counted_early = rules_->beeline && !rules_->only_regulated;
      result_.notes.push_back(fmt::format(
          "{}: {} of {} edges are not among the candidates{}.", list.source, std::ssize(edges) - usable,
          edges.size(),
          counted_early ? "; as in BLEval, the areas leave them out and early precision counts them as false"
                        : ", and are not scored (see <<genes>> and <<regulators>>)"));
    }
    warn_of_known_regulators(list, edges);

    const std::int64_t copies = list.times.empty() ? candidates_.times() : 1;
    Ranking ranking =
        rank(edges, copies, [&](const PlacedEdge& edge) { return is_candidate(edge) && edge.score > 0; });
    const auto [candidates, true_edges] = result_.areas;
    if (ranking.empty() || ranking.back().positives + ranking.back().negatives < candidates)
      ranking.push_back({true_edges, candidates - true_edges});
    result_.lists.push_back(
        {roc_area(ranking), rules_->beeline ? trapezoid_precision_area(ranking) : average_precision(ranking),
         rules_->beeline ? beeline_early_precision(edges, copies) : early_precision(ranking),
         usable * copies});
  }

  const EdgeList* reference_;
  const ReferenceRules* rules_;
  CandidateEdges candidates_;
  bool narrow_areas_;
  /// The numbers of the true edges, in rising order.
  std::vector<std::int64_t> truth_;
  ReferenceScores result_;
};

}  // namespace

std::string known_regulators_warning(std::string_view list, const RegulatorCrowding& crowding,
                                     std::string_view remedy) {
  constexpr int fewest_to_judge = 20;
  if (3 * crowding.regulators > crowding.genes || crowding.regulated_false_edges < fewest_to_judge) return {};
  const double found =
      static_cast<double>(crowding.regulated_false_edges) / static_cast<double>(crowding.false_edges);
  const double expected =
      static_cast<double>(crowding.regulated_candidates) / static_cast<double>(crowding.candidates);
  if (found < std::min(2 * expected, 0.95)) return {};
  return fmt::format(
      "{} has {:.0f}% of its false edges among the pairs of the reference's {} regulators, which are {:.2g}% "
      "of the candidates. Knowing the regulators lifts even a random list above chance: {}.",
      list, 100 * found, crowding.regulators, 100 * expected, remedy);
}

ReferenceScores score_against_reference(std::span<const EdgeList> lists, const EdgeList& reference,
                                        const ReferenceRules& rules) {
  ReferenceScorer scorer(lists, reference, rules);
  for (const EdgeList& list : lists) scorer.add(list);
  return scorer.result();
}

}  // namespace tvnet
