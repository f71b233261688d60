#include "model/data/replicates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "model/base/error.hpp"
#include "model/base/text.hpp"
#include "model/data/views.hpp"

namespace tvnet {

bool Replicates::show_spread() const {
  return std::ranges::adjacent_find(blocks, {}, &ReplicateBlock::time) != blocks.end();
}

std::vector<int> Replicates::at(int time) const {
  std::vector<int> positions;
  for (auto block = std::ranges::lower_bound(blocks, time, {}, &ReplicateBlock::time);
       block != blocks.end() && block->time == time; ++block)
    positions.push_back(static_cast<int>(block - blocks.begin()));
  return positions;
}

std::vector<std::pair<int, int>> Replicates::at_both(int first, int second) const {
  const std::vector<int> later = at(second);
  std::vector<std::pair<int, int>> pairs;
  for (const int one : at(first)) {
    for (const int other : later) {
      if (blocks[one].replicate == blocks[other].replicate) pairs.emplace_back(one, other);
    }
  }
  return pairs;
}

TimeGroups BlockedSamples::groups() const {
  std::vector<int> sizes;
  std::ranges::transform(replicates.blocks, std::back_inserter(sizes), &ReplicateBlock::cells);
  return evenly_spaced(sizes);
}

BlockedSamples samples_by_replicate(const DataView& data) {
  BlockedSamples blocked;
  Replicates& replicates = blocked.replicates;
  const auto column = std::ranges::find_if(data.covariates, &Covariate::is_replicate);
  const bool given = column != data.covariates.end();
  std::map<double, int> numbers;
  if (given) {
    replicates.column = column->name;
    for (const double value : column->values) numbers.emplace(value, 0);
    for (auto& [value, number] : numbers) {
      number = static_cast<int>(replicates.names.size());
      replicates.names.push_back(column->labels.empty() ? fmt::format("{}", value)
                                                        : column->labels[static_cast<std::size_t>(value)]);
    }
  }
  for (int t = 0, sample = 0; t < data.groups.count(); ++t) {
    std::map<int, std::vector<int>> members;
    for (const int end = sample + data.groups.sizes[t]; sample < end; ++sample)
      members[given ? numbers[column->values[sample]] : 0].push_back(sample);
    for (const auto& [replicate, samples] : members) {
      if (std::ssize(samples) < least_block_cells) continue;
      replicates.blocks.push_back({t, replicate, static_cast<int>(samples.size())});
      blocked.samples.insert(blocked.samples.end(), samples.begin(), samples.end());
    }
  }
  if (std::ssize(replicates.blocks) > max_replicate_blocks) {
    throw InputError(fmt::format("<<replicate>> {} cuts the time groups into {} parts, and {} is the most",
                                 cite(replicates.column), replicates.blocks.size(), max_replicate_blocks));
  }
  return blocked;
}

MatrixView with_even_spreads(const MatrixView& values, const BlockedSamples& blocked, Context& context) {
  struct Scale {
    double mean = 0;
    double factor = 0;
  };
  const std::vector<ReplicateBlock>& blocks = blocked.replicates.blocks;
  std::vector<int> block_of(values.samples(), -1);
  for (int b = 0, i = 0; b < std::ssize(blocks); ++b) {
    for (const int end = i + blocks[b].cells; i < end; ++i) block_of[blocked.samples[i]] = b;
  }
  std::vector scales(values.genes(), std::vector<Scale>(blocks.size()));
  for_each_gene(values, context, [&](int gene, std::span<float> all) {
    std::vector<Scale>& own = scales[gene];
    std::vector<double> squares(blocks.size());
    for (const int i : blocked.samples) own[block_of[i]].mean += all[i];
    for (std::size_t b = 0; b < own.size(); ++b) own[b].mean /= blocks[b].cells;
    for (const int i : blocked.samples) squares[block_of[i]] += std::pow(all[i] - own[block_of[i]].mean, 2);
    std::vector<std::pair<double, double>> of_time(blocks.back().time + 1);
    for (std::size_t b = 0; b < own.size(); ++b) {
      of_time[blocks[b].time].first += squares[b];
      of_time[blocks[b].time].second += blocks[b].cells - 1;
    }
    for (std::size_t b = 0; b < own.size(); ++b) {
      const auto [all_squares, degrees] = of_time[blocks[b].time];
      // What is left of a constant is rounding error.
      if (squares[b] > 1e-10 * all_squares)
        own[b].factor = std::sqrt(all_squares / degrees * (blocks[b].cells - 1) / squares[b]);
    }
  });
  return rewritten_view(values, [scales = std::move(scales), block_of = std::move(block_of)](
                                    int gene, int first, std::span<float> out) {
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (const int b = block_of[first + i]; b >= 0)
        out[i] = static_cast<float>(scales[gene][b].mean +
                                    (out[i] - scales[gene][b].mean) * scales[gene][b].factor);
    }
  });
}

}  // namespace tvnet
