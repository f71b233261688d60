#pragma once

#include <span>
#include <vector>

#include "model/data/count_law.hpp"
#include "model/data/covariates.hpp"

namespace tvnet {

/// Cells of one stratum and nearly one depth. A fit need only know how often each count occurs among them.
struct DepthClasses {
  /// Both must outlive it.
  DepthClasses(const Strata& strata, std::span<const float> log_depths);

  struct Class {
    int stratum = 0;
    int cells = 0;
    /// The mean.
    float log_depth = 0;
  };

  const Strata* strata;
  std::span<const float> log_depths;
  std::vector<Class> classes;
  std::vector<int> of_sample;
};

/// One gene's counts under the CountLaw, with a centre in each stratum and a spread in each time group. Both
/// are the likeliest, but that a group's spread is drawn towards the gene's spread over all groups.
struct LevelFit {
  LevelFit(std::span<const float> counts, const DepthClasses& cells);
  LevelFit() = default;

  struct Stratum {
    /// Null if the gene has no count there.
    const CountLaw* law = nullptr;
    /// For a cell whose log depth is 0.
    float centre = 0;
    /// The means over its cells.
    CountLaw::Information information{};
  };
  std::vector<Stratum> strata;
};

}  // namespace tvnet
