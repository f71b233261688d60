#include "model/kernels/quantile_kernel.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/quantile_kernel.cpp"
#include <hwy/foreach_target.h>

#include "model/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_SCALAR

void list_candidates(const float* column, int /*columns*/, RankSearch& search, int* below) {
  for (std::ptrdiff_t i = 0; i < search.draws; ++i) search.candidates[0].push_back(column[i * max_lanes]);
  *below = 0;
}

#else

using Counts = hn::Vec<decltype(di)>;
constexpr hn::Repartition<std::int8_t, FloatTag> d8;
constexpr int top_bin = 255;
constexpr int bins_per_lane = 4;
/// The vectors of bins that are counted side by side.
constexpr int lines_per_step = 4;

struct BinRange {
  Floats low;
  Floats high;
};

/// Three standard errors of a sample's quantile on either side.
BinRange likely_range(const float* column, int draws, int rank) {
  constexpr int size = 32;
  Floats sorted[size];
  for (std::ptrdiff_t i = 0; i < size; ++i) {
    Floats carried = load(column + (2 * i + 1) * draws / (2 * size) * max_lanes);
    for (int k = 0; k < i; ++k) {
      const Floats larger = hn::Max(sorted[k], carried);
      sorted[k] = hn::Min(sorted[k], carried);
      carried = larger;
    }
    sorted[i] = carried;
  }
  const double share = (rank + 0.5) / draws;
  const double margin = 3 * std::sqrt(size * share * (1 - share));
  const int first = static_cast<int>(std::floor(share * size - margin));
  const int last = static_cast<int>(share * size + margin);
  const BinRange range{sorted[std::clamp(first, 0, size - 2)], sorted[std::clamp(last, 1, size - 1)]};
  const Floats length = range.high - range.low;
  return {first < 0 ? range.low - length : range.low, last >= size ? range.high + length : range.high};
}

/// Bytes that compare, with their sign, as the bins do.
HWY_INLINE auto signed_bytes(hn::Vec<decltype(du)> bins) {
  return hn::BitCast(d8, bins ^ hn::Set(du, 0x80808080));
}
HWY_INLINE auto in_every_byte(Counts bin) {
  return signed_bytes(hn::BitCast(du, bin) * hn::Set(du, 0x01010101));
}
HWY_INLINE auto line_of(const RankSearch& search, std::ptrdiff_t line) {
  return hn::BitCast(d8, hn::Load(du, search.bins.data() + line * lanes));
}

/// Fills `lines` vectors. Draws past the last are in the top bin.
void fill_bins(const float* column, int lines, RankSearch& search) {
  const std::ptrdiff_t draws = search.draws;
  const auto [low, high] = likely_range(column, search.draws, search.rank);
  const Floats scale = all(top_bin - 1) / hn::Clamp(high - low, all(1e-30F), all(1e30F));
  // From here on a float's lowest bits are a whole number.
  constexpr float whole = 0x1p23F;
  std::uint32_t* out = search.bins.data();
  for (std::ptrdiff_t first = 0; first < std::ptrdiff_t{lines} * bins_per_lane; first += bins_per_lane) {
    auto bins = hn::Zero(du);
    for (std::ptrdiff_t i = first + bins_per_lane - 1; i >= first; --i) {
      Floats bin = all(whole + top_bin);
      if (i < draws)
        bin =
            hn::Clamp(hn::MulAdd(load(column + i * max_lanes) - low, scale, all(whole + 1)), all(whole), bin);
      bins = hn::ShiftLeft<8>(bins) | (hn::BitCast(du, bin) & hn::Set(du, top_bin));
    }
    hn::Store(hn::BitCast(du, signed_bytes(bins)), du, out + first / bins_per_lane * lanes);
  }
}

Counts count_below(const RankSearch& search, int lines, Counts bin) {
  // A byte can count this far.
  constexpr int run = lines_per_step * 255;
  const auto pivot = in_every_byte(bin);
  const auto alternate = hn::Set(du, 0x00FF00FF);
  auto total = hn::Zero(du);
  for (int first = 0; first < lines; first += run) {
    hn::Vec<decltype(d8)> counts[lines_per_step];
    for (auto& count : counts) count = hn::Zero(d8);
    for (int line = first; line < std::min(lines, first + run); line += lines_per_step) {
      for (int k = 0; k < lines_per_step; ++k)
        counts[k] -= hn::VecFromMask(d8, line_of(search, line + k) < pivot);
    }
    auto halves = hn::Zero(du);
    for (const auto& count : counts)
      halves +=
          (hn::BitCast(du, count) & alternate) + (hn::ShiftRight<8>(hn::BitCast(du, count)) & alternate);
    total += (halves & hn::Set(du, 0xFFFF)) + hn::ShiftRight<16>(halves);
  }
  return hn::BitCast(di, total);
}

/// Lists the values in bins `first` to `last`. Most lines have none, so no branch asks which.
void collect_bins(const float* column, int lines, Counts first, Counts last, RankSearch& search) {
  const auto from = in_every_byte(first);
  const auto to = in_every_byte(last);
  RankSearch::Marks* marks = search.marks.data();
  int count = 0;
  for (int line = 0; line < lines; ++line) {
    const auto bins = line_of(search, line);
    std::uint64_t bits = 0;
    hn::StoreMaskBits(d8, hn::Not(hn::Or(bins<from, bins> to)), reinterpret_cast<std::uint8_t*>(&bits));
    marks[count] = {bits, line};
    count += static_cast<int>(bits != 0);
  }
  while (count > 0) {
    int left = 0;
    for (int i = 0; i < count; ++i) {
      const auto [bits, line] = marks[i];
      const int byte = std::countr_zero(bits);
      const int lane = byte / bins_per_lane;
      const std::ptrdiff_t draw = line * bins_per_lane + byte % bins_per_lane;
      if (draw < search.draws) search.candidates[lane].push_back(column[draw * max_lanes + lane]);
      marks[left] = {bits & (bits - 1), line};
      left += static_cast<int>(marks[left].bits != 0);
    }
    count = left;
  }
}

/// Lists, for each lane, a run of the sorted values that holds both ranks. `below` is how many precede it.
void list_candidates(const float* column, int columns, RankSearch& search, int* below) {
  constexpr int per_step = bins_per_lane * lines_per_step;
  const int lines = (search.draws + per_step - 1) / per_step * lines_per_step;
  search.bins.resize(static_cast<std::size_t>(lines) * lanes);
  search.marks.resize(lines);
  fill_bins(column, lines, search);

  const Counts rank = hn::Set(di, search.rank);
  Counts first = hn::Zero(di);
  Counts last = hn::Set(di, top_bin);
  Counts before = hn::Zero(di);
  const auto cut_at = [&](Counts bin) HWY_ATTR {
    const Counts count = count_below(search, lines, bin);
    first = hn::IfThenElse(count > rank, first, bin);
    before = hn::IfThenElse(count > rank, before, count);
    last = hn::IfThenElse(count > rank + hn::Set(di, 1), hn::Min(last, bin - hn::Set(di, 1)), last);
  };
  for (int step = (top_bin + 1) / 2; step > 0; step /= 2) cut_at(first + hn::Set(di, step));
  // If the next rank is not in the same bin, it is most likely in the one after.
  cut_at(hn::Min(first + hn::Set(di, 2), hn::Set(di, top_bin)));

  const auto wanted = hn::FirstN(di, std::min(columns, lanes));
  collect_bins(column, lines, hn::IfThenElse(wanted, first, hn::Set(di, 1)), hn::IfThenElseZero(wanted, last),
               search);
  hn::StoreU(before, di, below);
}

#endif

void search_strip(const float* strip, int columns, RankSearch& search) {
  for (int first = 0; first < columns; first += lanes) {
    std::array<int, lanes> below{};
    list_candidates(strip + first, columns - first, search, below.data());
    for (int lane = 0; lane < std::min(lanes, columns - first); ++lane) {
      std::vector<float>& values = search.candidates[lane];
      const auto nth = values.begin() + (search.rank - below[lane]);
      std::nth_element(values.begin(), nth, values.end());
      search.at[first + lane] = *nth;
      search.next[first + lane] = nth + 1 == values.end() ? *nth : *std::min_element(nth + 1, values.end());
      values.clear();
    }
  }
}

}  // namespace
}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(search_strip);

void find_order_statistics(const float* strip, int columns, RankSearch& search) {
  apply_instruction_set_override();
  HWY_DYNAMIC_DISPATCH(search_strip)(strip, columns, search);
}

}  // namespace tvnet
#endif
