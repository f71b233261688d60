#pragma once

#include <string>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// A replicate with fewer cells in a time group has no say there.
inline constexpr int least_block_cells = 5;
inline constexpr int max_replicate_blocks = 2000;

/// The cells of one replicate in one time group.
struct ReplicateBlock {
  int time = 0;
  int replicate = 0;
  int cells = 0;
};

/// Which replicates each time group has. Data without replicates count as one, which has no name.
struct Replicates {
  /// The covariate that tells them apart.
  std::string column{};
  std::vector<std::string> names{};
  /// By time, and then by replicate.
  std::vector<ReplicateBlock> blocks{};

  /// Whether some time has two. Otherwise nothing shows how replicates differ.
  [[nodiscard]] bool show_spread() const;
  /// The positions of a time's blocks.
  [[nodiscard]] std::vector<int> at(int time) const;
  /// The positions of the blocks of each replicate that is at both times.
  [[nodiscard]] std::vector<std::pair<int, int>> at_both(int first, int second) const;
};

struct BlockedSamples {
  Replicates replicates{};
  /// Block after block.
  std::vector<int> samples{};

  /// The blocks as groups of those samples.
  [[nodiscard]] TimeGroups groups() const;
};

/// Throws InputError if there are too many blocks.
BlockedSamples samples_by_replicate(const DataView& data);

/// Gives a gene the same spread in all blocks of a time, so that a replicate in which it varies more does not
/// count for more. The blocks of a time must have one mean.
MatrixView with_even_spreads(const MatrixView& values, const BlockedSamples& blocked, Context& context);

}  // namespace tvnet
