#pragma once

#include <cstdint>
#include <string>

#include "model/methods/estimate.hpp"

namespace tvnet {

/// The pairs that pass a threshold at some time, in the real data and in shuffled data.
struct ShuffledControl {
  double threshold = 0;
  std::int64_t pairs = 0;
  std::int64_t shuffled_pairs = 0;

  [[nodiscard]] std::string sentence() const;
};

/// Both counts use only the targets that `shuffled` has. `rule` is not `none`.
ShuffledControl count_shuffled(Estimate real, const Estimate& shuffled, double threshold, Symmetrize rule);

}  // namespace tvnet
