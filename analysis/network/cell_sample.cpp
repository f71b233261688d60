#include "analysis/network/cell_sample.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/base/random.hpp"
#include "model/data/resampled_data.hpp"

namespace tvnet {
namespace {

int sampled_group_size(std::vector<int> sizes, int most) {
  std::ranges::sort(sizes);
  auto left = static_cast<int>(sizes.size());
  for (const int size : sizes) {
    if (size > most / left) return std::max(most / left, 8);
    most -= size;
    --left;
  }
  return sizes.back();
}

void standardize_sampled(std::span<float> values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const float value : values) squares += (value - mean) * (value - mean);
  const bool varies = std::ranges::min(values) < std::ranges::max(values);
  const double factor = varies ? std::sqrt((count - 1) / squares) : 0;
  for (float& value : values) value = static_cast<float>((value - mean) * factor);
}

}  // namespace

CellSample sample_cells(const DataView& data, int most, const Key& key, Context& context) {
  CellSample sample{data.groups, data.values.genes()};
  const int largest = sampled_group_size(data.groups.sizes, most);
  Rng rng(key);
  std::vector<int> all = first_numbers(data.groups.samples());
  std::vector<int> kept;
  for (int t = 0; t < data.groups.count(); ++t) {
    const std::span<int> group = std::span(all).subspan(data.groups.start(t), data.groups.sizes[t]);
    rng.shuffle(group);
    sample.groups.sizes[t] = std::min(data.groups.sizes[t], largest);
    kept.insert(kept.end(), group.begin(), group.begin() + sample.groups.sizes[t]);
  }
  std::ranges::sort(kept);
  const MatrixView values = subset_view(data.values, kept);
  sample.values.resize(kept.size() * sample.genes);
  context.for_each(sample.genes, "", [&](std::int64_t gene) {
    std::span<float> rest = std::span(sample.values).subspan(gene * kept.size(), kept.size());
    values.read(static_cast<int>(gene), 0, rest);
    for (const int size : sample.groups.sizes) {
      if (size > 0) standardize_sampled(rest.first(size));
      rest = rest.subspan(size);
    }
  });
  return sample;
}

ShownCells cells_to_show(const DataView& data, const Key& key, Context& context) {
  const int most = std::clamp(10'000'000 / data.values.genes(), 400, 1200);
  const CellSample sample = sample_cells(data, most, key.with("cells to show"), context);
  ShownCells shown{sample.groups.sizes, std::vector<std::int8_t>(sample.values.size())};
  std::ranges::transform(sample.values, shown.values.begin(), [](float value) {
    return static_cast<std::int8_t>(std::clamp(std::lround(value * ShownCells::steps), -127L, 127L));
  });
  return shown;
}

}  // namespace tvnet
