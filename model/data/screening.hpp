#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "model/data/data_view.hpp"
#include "model/kernels/screening_kernel.hpp"

namespace tvnet {

enum class ScreeningScore : std::uint8_t {
  /// |r|, the absolute correlation over all samples.
  pooled,
  /// sqrt(sum_t (n_t - 1) r_t^2 / sum_t (n_t - 1)), with r_t the correlation within group t, and 0 where a
  /// gene is constant there. It ignores shared trends, and finds edges that change sign or exist at one time.
  within_group,
  /// The largest z-score of the correlation within groups, pooled over some window of time, less a penalty
  /// for
  /// windows that start late or end early. It finds edges that hold throughout, early, late or for a while.
  windows,
};

/// In the order of the enumerators.
inline constexpr std::array<std::string_view, 3> screening_score_names{"pooled", "within-group", "stretches"};

struct ScreeningOptions {
  /// The most predictors that a target keeps.
  int keep = 0;
  ScreeningScore score = ScreeningScore::pooled;
  /// The genes that may be predictors. All of them when not set.
  std::optional<std::vector<int>> regulators{};
  /// Gene after gene, for each time group: what its correlations there are multiplied by. Empty for 1. The
  /// score `pooled` has no use for them.
  std::vector<float> weights{};
};

/// n / ln n to the nearest whole number, and 300 at most.
int default_screen_size(int samples);

struct Screened {
  /// Ascending. Never the target itself, nor a constant gene.
  std::vector<int> predictors;
  std::vector<float> scores;
};

/// Picks each target's predictors: the candidates with the highest scores, and of tied ones the first.
///
/// With columns centred and scaled within each segment (all samples, or each group), a squared score is the
/// sum over segments of a squared dot product. So a block of targets is one matrix product per segment.
/// Candidates are read a few at a time, which keeps sparse data sparse. Each dot product is summed in one
/// fixed order, so a target's result does not depend on the others in its block.
class Screener {
 public:
  Screener(DataView data, const ScreeningOptions& options);

  /// How many targets to pass to `screen` at once: enough to pay for a pass over the data, in bounded memory.
  [[nodiscard]] int block_size() const;
  /// One result per target. Safe to call from several threads.
  [[nodiscard]] std::vector<Screened> screen(std::span<const int> targets) const;

 private:
  struct Scaling {
    float centre = 0;
    float factor = 0;
  };

  void append_scalings(int gene, std::span<const float> values, std::vector<Scaling>& scalings) const;
  void apply_scalings(const Scaling* scalings, std::span<float> values) const;
  void pack_target(int target, float* lane) const;
  void score_tile(const float* panel, const float* strip, std::span<float> squares) const;
  void multiply_groups(const float* panel, const float* strip, std::span<float> tiles) const;

  DataView data_;
  int samples_;
  int keep_;
  std::vector<int> segment_sizes_;
  /// As in the options, but for the segments.
  std::vector<float> weights_;
  /// Empty for the other scores.
  std::vector<TimeWindow> windows_;
  std::vector<int> candidates_;
  /// Candidate after candidate, one per segment.
  std::vector<Scaling> scalings_;
};

}  // namespace tvnet
