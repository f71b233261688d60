#pragma once

#include <filesystem>
#include <vector>

#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/external/known_data.hpp"
#include "model/base/key.hpp"

namespace tvnet {

/// One repetition's data, from any generator.
struct DrawnData {
  /// The source of all that is random in this repetition.
  Key key;
  KnownData known;
  std::vector<int> targets;
};

/// `scenario` is a position, and `number` counts from 1. Throws if an outside generator fails, whose log is
/// then kept in a subfolder of `logs`.
DrawnData draw_data(const Experiment& experiment, int scenario, int number,
                    const std::filesystem::path& logs);

}  // namespace tvnet
