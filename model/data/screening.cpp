#include "model/data/screening.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>

#include "model/data/shortlist.hpp"
#include "model/data/time_windows.hpp"
#include "model/kernels/aligned.hpp"
#include "model/kernels/screening_kernel.hpp"

namespace tvnet {
namespace {

bool is_constant_column(std::span<const float> values) {
  return std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
}

}  // namespace

int default_screen_size(int samples) {
  constexpr long most = 300;
  return samples < 2 ? 1 : static_cast<int>(std::min(most, std::lround(samples / std::log(samples))));
}

Screener::Screener(DataView data, const ScreeningOptions& options)
    : data_(std::move(data)), samples_(data_.groups.samples()), keep_(options.keep) {
  segment_sizes_ = options.score == ScreeningScore::pooled ? std::vector{samples_} : data_.groups.sizes;
  std::erase(segment_sizes_, 0);
  for (std::size_t i = 0; i < options.weights.size() && options.score != ScreeningScore::pooled; ++i) {
    if (data_.groups.sizes[i % data_.groups.count()] > 0) weights_.push_back(options.weights[i]);
  }
  if (options.score == ScreeningScore::windows) windows_ = time_windows(data_.groups);

  std::vector<bool> allowed(data_.values.genes(), !options.regulators);
  if (options.regulators) {
    for (const int gene : *options.regulators) allowed.at(gene) = true;
  }
  AlignedVector<float> values(samples_);
  for (int gene = 0; gene < data_.values.genes(); ++gene) {
    if (!allowed[gene]) continue;
    data_.values.read(gene, 0, values);
    if (is_constant_column(values)) continue;
    candidates_.push_back(gene);
    append_scalings(gene, values, scalings_);
  }
}

int Screener::block_size() const {
  constexpr int most_strips = 8;
  constexpr int most_values = 1 << 22;
  return strip_targets * std::clamp(most_values / strip_targets / std::max(samples_, 1), 1, most_strips);
}

void Screener::append_scalings(int gene, std::span<const float> values,
                               std::vector<Scaling>& scalings) const {
  const auto degrees = static_cast<double>(samples_ - std::ssize(segment_sizes_));
  std::size_t place = gene * segment_sizes_.size();
  for (const int size : segment_sizes_) {
    const float weight = weights_.empty() ? 1 : weights_[place++];
    const std::span<const float> segment = values.first(size);
    values = values.subspan(size);
    const auto column = Eigen::Map<const Eigen::ArrayXf>(segment.data(), size).cast<double>();
    const double mean = column.mean();
    // Both genes of a pair carry the fourth root of the segment's weight, and their product is squared.
    // Windows add the products first, and so take the square root.
    const auto factor = static_cast<float>(std::pow((size - 1) / degrees, windows_.empty() ? 0.25 : 0.5) /
                                           std::sqrt((column - mean).square().sum()));
    const bool usable = !is_constant_column(segment) && std::isfinite(factor);
    scalings.push_back({static_cast<float>(mean), usable ? weight * factor : 0});
  }
}

void Screener::apply_scalings(const Scaling* scalings, std::span<float> values) const {
  for (const int size : segment_sizes_) {
    Eigen::Map<Eigen::ArrayXf> segment(values.data(), size);
    segment = (segment - scalings->centre) * scalings->factor;
    values = values.subspan(size);
    ++scalings;
  }
}

void Screener::pack_target(int target, float* lane) const {
  AlignedVector<float> values(samples_);
  std::vector<Scaling> scalings;
  data_.values.read(target, 0, values);
  append_scalings(target, values, scalings);
  apply_scalings(scalings.data(), values);
  for (std::size_t i = 0; i < values.size(); ++i) lane[i * strip_targets] = values[i];
}

void Screener::score_tile(const float* panel, const float* strip, std::span<float> squares) const {
  std::ranges::fill(squares, 0.0F);
  for (const int size : segment_sizes_) {
    add_squared_products(panel, samples_, strip, size, squares.data());
    panel += size;
    strip += static_cast<std::size_t>(size) * strip_targets;
  }
}

void Screener::multiply_groups(const float* panel, const float* strip, std::span<float> tiles) const {
  std::ranges::fill(tiles, 0.0F);
  for (const int size : data_.groups.sizes) {
    add_products(panel, samples_, strip, size, tiles.data());
    tiles = tiles.subspan(tile_size);
    panel += size;
    strip += static_cast<std::size_t>(size) * strip_targets;
  }
}

std::vector<Screened> Screener::screen(std::span<const int> targets) const {
  const std::size_t samples = samples_;
  AlignedVector<float> strips((targets.size() + strip_targets - 1) / strip_targets * strip_targets * samples);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const std::size_t lane = i % strip_targets;
    pack_target(targets[i], &strips[(i - lane) * samples + lane]);
  }

  std::vector<Shortlist> shortlists(targets.size(), Shortlist(keep_));
  AlignedVector<float> panel(panel_genes * samples);
  AlignedVector<float> squares(tile_size);
  AlignedVector<float> tiles(windows_.empty() ? 0 : (data_.groups.sizes.size() + 1) * tile_size);
  for (std::size_t first = 0; first < candidates_.size(); first += panel_genes) {
    const auto genes = std::span(candidates_)
                           .subspan(first)
                           .first(std::min<std::size_t>(panel_genes, candidates_.size() - first));
    for (std::size_t g = 0; g < genes.size(); ++g) {
      const std::span<float> values(&panel[g * samples], samples);
      data_.values.read(genes[g], 0, values);
      apply_scalings(&scalings_[(first + g) * segment_sizes_.size()], values);
    }
    for (std::size_t start = 0; start < targets.size(); start += strip_targets) {
      if (windows_.empty()) {
        score_tile(panel.data(), &strips[start * samples], squares);
      } else {
        multiply_groups(panel.data(), &strips[start * samples], tiles);
        score_windows(data_.groups, windows_, tiles, squares);
      }
      for (std::size_t i = start; i < std::min(start + strip_targets, targets.size()); ++i) {
        for (std::size_t g = 0; g < genes.size(); ++g) {
          if (genes[g] != targets[i]) shortlists[i].offer(genes[g], squares[g * strip_targets + i - start]);
        }
      }
    }
  }

  std::vector<Screened> results;
  results.reserve(targets.size());
  for (Shortlist& shortlist : shortlists) results.push_back(shortlist.finish());
  return results;
}

}  // namespace tvnet
