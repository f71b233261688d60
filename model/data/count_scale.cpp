#include "model/data/count_scale.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>

#include "model/data/views.hpp"

namespace tvnet {

namespace {

bool is_nearly_whole(float multiple) { return std::abs(multiple - std::round(multiple)) < 0.05F; }

}  // namespace

struct CountScale::Cell {
  static constexpr float none = std::numeric_limits<float>::max();
  /// Its smallest distinct values other than 0, ascending.
  std::array<float, 4> smallest{none, none, none, none};
  float largest = 0;
  int nonzeros = 0;
  bool whole = true;

  void add(float value) {
    ++nonzeros;
    largest = std::max(largest, value);
    whole = whole && value == std::floor(value);
    if (value >= smallest.back() || std::ranges::find(smallest, value) != smallest.end()) return;
    smallest.back() = value;
    std::ranges::sort(smallest);
  }

  /// What one count is worth: the largest simple fraction of the smallest value that divides the next few.
  [[nodiscard]] float unit(Form form) const {
    constexpr int largest_smallest_count = 5;
    const float least = std::max(unlogged(form, smallest.front()), std::numeric_limits<float>::min());
    for (int count = 1; count <= largest_smallest_count; ++count) {
      const float unit = least / static_cast<float>(count);
      const auto fits = [&](float value) {
        return value == none || is_nearly_whole(unlogged(form, value) / unit);
      };
      if (std::ranges::all_of(smallest, fits)) return unit;
    }
    return least;
  }
};

CountScale::CountScale(const MatrixView& values, Context& context) {
  std::vector<Cell> cells(values.samples());
  for_each_block(values, context, [&](int /*gene*/, int first, std::span<float> block) {
    for (std::size_t i = 0; i < block.size(); ++i) {
      if (block[i] != 0) cells[first + i].add(block[i]);
    }
  });
  double nonzeros = 0;
  for (const Cell& cell : cells) {
    has_negative_ = has_negative_ || cell.smallest.front() < 0;
    largest_ = std::max(largest_, cell.largest);
    nonzeros += cell.nonzeros;
  }
  zero_share_ = 1 - nonzeros / values.samples() / values.genes();
  if (has_negative_) return;
  if (std::ranges::all_of(cells, &Cell::whole)) {
    form_ = Form::counts;
    return;
  }
  for (const Form form : {Form::log, Form::log2, Form::normalized}) {
    if (!std::isfinite(unlogged(form, largest_)) || !gives_counts(form, values, cells)) continue;
    form_ = form;
    for (const Cell& cell : cells) units_.push_back(cell.unit(form));
    return;
  }
}

float CountScale::unlogged(Form form, float value) {
  if (form == Form::log) return std::exp(value) - 1;
  return form == Form::log2 ? std::exp2(value) - 1 : value;
}

bool CountScale::gives_counts(Form form, const MatrixView& values, std::span<const Cell> cells) {
  constexpr int blocks = 16;
  constexpr int least_evidence = 50;
  constexpr double least_whole_share = 0.95;
  // Larger multiples show nothing in values that were rounded to a few digits.
  constexpr float largest_multiple = 20.5F;
  double seen = 0;
  double whole = 0;
  std::vector<float> block(std::clamp(values.samples() / blocks, 1, 64));
  std::vector<float> units(block.size());
  for (int part = 0; part < blocks; ++part) {
    const auto first = static_cast<int>(std::int64_t{part} * values.samples() / blocks);
    for (std::size_t i = 0; i < units.size(); ++i) units[i] = cells[first + i].unit(form);
    for (int gene = 0; gene < values.genes(); ++gene) {
      values.read(gene, first, block);
      for (std::size_t i = 0; i < block.size(); ++i) {
        if (block[i] <= cells[first + i].smallest.front()) continue;
        const float multiple = unlogged(form, block[i]) / units[i];
        if (multiple > largest_multiple) continue;
        ++seen;
        if (multiple > 1.5F && is_nearly_whole(multiple)) ++whole;
      }
    }
  }
  return whole >= least_evidence && whole >= least_whole_share * seen;
}

std::string_view CountScale::description() const {
  constexpr std::array<std::string_view, 5> descriptions{"counts", "normalised counts",
                                                         "logarithms of normalised counts",
                                                         "logarithms of normalised counts", "not counts"};
  return descriptions[static_cast<int>(form_)];
}

MatrixView CountScale::counts(const MatrixView& values) const {
  if (form_ == Form::counts || form_ == Form::other) return values;
  return rewritten_view(values, [form = form_, units = units_](int, int first, std::span<float> out) {
    constexpr float largest_count = 1e12F;
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (out[i] != 0) out[i] = std::min(std::rint(unlogged(form, out[i]) / units[first + i]), largest_count);
    }
  });
}

}  // namespace tvnet
