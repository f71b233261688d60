#include "model/base/suggest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::size_t longest_suggested_word = 200;
constexpr std::size_t shortest_telling_prefix = 3;
constexpr std::size_t most_slips = 3;

/// What the field also calls a metric. By its letters, auprc is nearer to auc, which is another one.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> other_metric_names{
    {{"auprc", "ap"},
     {"aupr", "ap"},
     {"pr_auc", "ap"},
     {"average_precision", "ap"},
     {"auroc", "auc"},
     {"pauc", "partial_auc"},
     {"matthews", "mcc"}}};

/// The fewest insertions, deletions, substitutions and swaps of neighbours that turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

/// Empty if the candidate is too far. A candidate that only begins with the word ranks last.
std::optional<std::size_t> slips_between(std::string_view word, std::string_view candidate) {
  const std::size_t allowed = std::min((word.size() + 1) / 3, most_slips);
  if (word.size() <= candidate.size() + allowed && candidate.size() <= word.size() + allowed) {
    const std::size_t slips = edit_distance(word, candidate);
    if (slips <= allowed) return slips;
  }
  if (word.size() >= shortest_telling_prefix && candidate.starts_with(word)) return allowed + 1;
  return std::nullopt;
}

}  // namespace

std::vector<std::string> near_matches(std::string_view word, std::span<const std::string> candidates,
                                      std::size_t limit) {
  if (word.size() > longest_suggested_word) return {};
  const std::string folded = fold_case(word);
  for (const auto& [other, own] : other_metric_names) {
    if (folded == other && std::ranges::count(candidates, own) > 0) return {std::string(own)};
  }
  std::vector<std::string> nearest;
  std::size_t fewest = most_slips + 1;
  for (const std::string& candidate : candidates) {
    const std::optional<std::size_t> slips = slips_between(folded, fold_case(candidate));
    if (!slips || *slips > fewest) continue;
    if (std::exchange(fewest, *slips) > *slips) nearest.clear();
    if (nearest.size() < limit && std::ranges::find(nearest, candidate) == nearest.end()) {
      nearest.push_back(candidate);
    }
  }
  return nearest;
}

std::string did_you_mean(std::string_view word, std::span<const std::string> candidates) {
  std::string question;
  for (const std::string& match : near_matches(word, candidates)) {
    question += fmt::format("{} \"{}\"", question.empty() ? "; did you mean" : " or", match);
  }
  return question.empty() ? question : question + "?";
}

}  // namespace tvnet
