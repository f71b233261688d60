#include "analysis/network/edge_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include <cmath>
#include "model/base/decimal.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// Keeps the first name of each identity, and returns where every old name went.
template <typename Identity>
std::vector<int> merge_spellings(std::vector<std::string>& names, Identity identity) {
  std::unordered_map<std::string, int> positions;
  std::vector<std::string> merged;
  std::vector<int> moved;
  for (std::string& name : names) {
    const auto [entry, is_new] = positions.try_emplace(identity(name), static_cast<int>(merged.size()));
    if (is_new) merged.push_back(std::move(name));
    moved.push_back(entry->second);
  }
  names = std::move(merged);
  return moved;
}

std::size_t merge_repeats(std::vector<ListedEdge>& edges) {
  std::sort(edges.begin(), edges.end(), [](const ListedEdge& a, const ListedEdge& b) {
    return std::tie(a.from, a.to, a.time, b.score) < std::tie(b.from, b.to, b.time, a.score);
  });
  const auto end = std::unique(edges.begin(), edges.end(), [](const ListedEdge& a, const ListedEdge& b) {
    return a.from == b.from && a.to == b.to && a.time == b.time;
  });
  const std::size_t repeats = edges.end() - end;
  edges.erase(end, edges.end());
  return repeats;
}

}  // namespace

std::string gene_identity(std::string_view name, const MatchingOptions& options) {
  return options.match_case ? std::string(name) : fold_case(name);
}

std::string time_identity(std::string_view label) {
  double value = 0;
  const char* const first = label.data();
  const auto [end, error] = read_decimal(first, first + label.size(), value);
  if (error == std::errc{} && end == first + label.size()) return fmt::format("{}", value);
  return gene_identity(label, {});
}

std::vector<std::string> tidy_edge_list(EdgeList& list, const MatchingOptions& options) {
  const std::vector<int> genes =
      merge_spellings(list.genes, [&](std::string_view name) { return gene_identity(name, options); });
  const std::vector<int> times = merge_spellings(list.times, time_identity);
  for (ListedEdge& edge : list.edges) {
    edge.from = genes[edge.from];
    edge.to = genes[edge.to];
    edge.score = std::abs(edge.score);
    if (!times.empty()) edge.time = times[edge.time];
  }
  const std::size_t loops = std::erase_if(list.edges, [](const ListedEdge& e) { return e.from == e.to; });
  const std::size_t repeats = merge_repeats(list.edges);
  if (!options.directed) {
    for (ListedEdge& edge : list.edges) {
      if (edge.from > edge.to) std::swap(edge.from, edge.to);
    }
    merge_repeats(list.edges);
  }

  std::vector<std::string> notes;
  const auto note = [&](std::size_t count, std::string_view what) {
    if (count > 0) notes.push_back(fmt::format("{}: {}: {}.", list.source, what, count));
  };
  note(genes.size() - list.genes.size(),
       "names merged with one that differs only in letter case (<<match_case>> keeps them apart)");
  note(loops, "self-loops left out");
  note(repeats, "repeated rows, of which the strongest counts");
  return notes;
}

void flatten_edge_list(EdgeList& list) {
  if (list.times.empty()) return;
  list.times.clear();
  for (ListedEdge& edge : list.edges) edge.time = 0;
  merge_repeats(list.edges);
}

void average_edge_list(EdgeList& list) {
  if (list.times.empty()) return;
  // Summing from the smallest up lets pairs with the same scores at other times tie.
  std::ranges::sort(list.edges, {}, [](const ListedEdge& e) { return std::tie(e.from, e.to, e.score); });
  std::vector<ListedEdge> means;
  for (const ListedEdge& edge : list.edges) {
    if (means.empty() || means.back().from != edge.from || means.back().to != edge.to)
      means.push_back({.from = edge.from, .to = edge.to, .score = 0});
    means.back().score += edge.score;
  }
  for (ListedEdge& mean : means) mean.score /= static_cast<double>(list.times.size());
  list.edges = std::move(means);
  list.times.clear();
}

}  // namespace tvnet
