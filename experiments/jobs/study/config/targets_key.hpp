#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/section.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {

/// The key `targets`: a word or a number, or a list of names.
struct TargetChoice {
  /// As the tables show it.
  Value value{};
  /// Sorted. Empty unless it is a list.
  std::vector<std::string> names{};

  [[nodiscard]] Key hashed_into(const Key& key) const;
  /// Increasing positions among nodes that have no types. Throws InputError for a name that is not there.
  [[nodiscard]] std::vector<int> among(const std::vector<std::string>& nodes) const;
};

/// The [data] block if it sets `targets` for itself, and otherwise [evaluate].
Section targets_section(const Section& block, const Section& evaluate);

TargetChoice read_targets(const Section& section);

}  // namespace tvnet
