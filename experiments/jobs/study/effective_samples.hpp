#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "model/base/random.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {

/// The first so many repetitions of a sampler hold this value: the mean bulk ESS of a few of its
/// coefficients.
inline constexpr int ess_repetitions = 20;
inline const std::string ess_measure = "ess";

/// Gathers the draws of a few coefficients of one fit. They are taken at random, so that the spread over
/// repetitions gives the error of the mean, and among those that move, since an edge that is always off has
/// no ESS.
class EssSample {
 public:
  EssSample(std::size_t targets, const Key& key);

  /// After the fit of the target at this position.
  void take(std::size_t position, const Posterior& posterior);
  /// NaN if no coefficient has an ESS.
  [[nodiscard]] double mean_ess() const;

 private:
  Rng rng_;
  std::vector<std::size_t> positions_;
  std::vector<std::vector<double>> traces_;
  int chains_ = 1;
};

}  // namespace tvnet
