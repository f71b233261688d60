#include "model/data/count_scale.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include "model/data/views.hpp"

namespace tvnet {

CountScale::CountScale(const MatrixView& values, Context& context)
    : smallest_(values.samples(), std::numeric_limits<float>::max()) {
  struct Cell {
    float lowest = 0;
    float highest = 0;
    int nonzeros = 0;
    bool whole = true;
  };
  std::vector<Cell> cells(values.samples());
  for_each_stretch(values, context, [&](int /*gene*/, int first, std::span<float> stretch) {
    for (std::size_t i = 0; i < stretch.size(); ++i) {
      const float value = stretch[i];
      if (value == 0) continue;
      Cell& cell = cells[first + i];
      cell = {std::min(cell.lowest, value), std::max(cell.highest, value), cell.nonzeros + 1,
              cell.whole && value == std::floor(value)};
      smallest_[first + i] = std::min(smallest_[first + i], value);
    }
  });
  double nonzeros = 0;
  for (const Cell& cell : cells) {
    has_negative_ = has_negative_ || cell.lowest < 0;
    largest_ = std::max(largest_, cell.highest);
    nonzeros += cell.nonzeros;
  }
  zero_share_ = 1 - nonzeros / values.samples() / values.genes();
  if (has_negative_) return;
  form_ = std::ranges::all_of(cells, &Cell::whole) ? Form::counts : normalized_form(values);
}

float CountScale::unlogged(Form form, float value) {
  if (form == Form::log) return std::exp(value) - 1;
  return form == Form::log2 ? std::exp2(value) - 1 : value;
}

CountScale::Form CountScale::normalized_form(const MatrixView& values) const {
  constexpr int stretches = 16;
  constexpr int least_evidence = 50;
  constexpr double least_whole_share = 0.95;
  constexpr float tolerance = 0.05F;
  // Larger multiples show nothing in values that were rounded to a few digits.
  constexpr float largest_multiple = 10.5F;
  constexpr std::array forms{Form::normalized, Form::log, Form::log2};
  std::array<double, forms.size()> seen{};
  std::array<double, forms.size()> whole{};
  std::vector<float> stretch(std::clamp(values.samples() / stretches, 1, 32));
  for (int part = 0; part < stretches; ++part) {
    const auto first = static_cast<int>(std::int64_t{part} * values.samples() / stretches);
    for (int gene = 0; gene < values.genes(); ++gene) {
      values.read(gene, first, stretch);
      for (std::size_t i = 0; i < stretch.size(); ++i) {
        for (std::size_t f = 0; f < forms.size() && stretch[i] > smallest_[first + i]; ++f) {
          const float multiple = unlogged(forms[f], stretch[i]) / unlogged(forms[f], smallest_[first + i]);
          if (!(multiple < largest_multiple)) continue;
          ++seen[f];
          if (multiple > 1.5F && std::abs(multiple - std::round(multiple)) < tolerance) ++whole[f];
        }
      }
    }
  }
  const auto best = std::ranges::max_element(whole) - whole.begin();
  const bool found = whole[best] >= least_evidence && whole[best] >= least_whole_share * seen[best];
  return found && std::isfinite(unlogged(forms[best], largest_)) ? forms[best] : Form::other;
}

std::string_view CountScale::description() const {
  constexpr std::array<std::string_view, 5> descriptions{"counts", "normalised counts",
                                                         "logarithms of normalised counts",
                                                         "logarithms of normalised counts", "not counts"};
  return descriptions[static_cast<int>(form_)];
}

MatrixView CountScale::counts(const MatrixView& values) const {
  if (form_ == Form::counts || form_ == Form::other) return values;
  std::vector<float> units(smallest_.size());
  std::ranges::transform(smallest_, units.begin(), [&](float value) {
    return std::max(unlogged(form_, value), std::numeric_limits<float>::min());
  });
  return rewritten_view(
      values, [form = form_, units = std::move(units)](int, int first, std::span<float> out) {
        constexpr float largest_count = 1e12F;
        for (std::size_t i = 0; i < out.size(); ++i) {
          if (out[i] != 0)
            out[i] = std::min(std::rint(unlogged(form, out[i]) / units[first + i]), largest_count);
        }
      });
}

}  // namespace tvnet
