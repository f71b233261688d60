#include "analysis/diagnostics/sorted_draws.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <bit>

namespace tvnet {
namespace {

std::uint64_t sortable_bits(double draw) {
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(draw));
  return bits ^ ((0U - (bits >> 31)) | 0x80000000U);
}

}  // namespace

SortedDraws::SortedDraws(std::span<const double> draws) : draws_(draws), entries_(draws.size()) {
  for (std::size_t i = 0; i < draws.size(); ++i) entries_[i] = sortable_bits(draws[i]) << 32 | i;
  thread_local const hwy::Sorter sorter;
  sorter(entries_.data(), entries_.size(), hwy::SortAscending());

  // Draws that round to the same float are ordered by their full precision.
  const auto exact = [&](std::uint64_t entry) { return draws[static_cast<std::uint32_t>(entry)]; };
  for (auto first = entries_.begin(); first != entries_.end();) {
    auto last = first + 1;
    while (last != entries_.end() && *last >> 32 == *first >> 32) ++last;
    if (last - first > 1) std::ranges::stable_sort(first, last, {}, exact);
    first = last;
  }
}

double SortedDraws::quantile(double probability) const {
  const double place = probability * static_cast<double>(entries_.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  const double weight = place - static_cast<double>(below);
  return weight == 0 ? value(below) : (1 - weight) * value(below) + weight * value(below + 1);
}

}  // namespace tvnet
