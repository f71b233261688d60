#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "experiments/fit/plan.hpp"

namespace tvnet {

struct Posterior;

/// The folder draws/ of a fit: a CSV file per target, in the form that R's posterior package reads.
class SavedDraws {
 public:
  /// Makes sure that draws/ holds no draws of other settings or data. They move to draws-HASH/, and back if
  /// their settings return. The plan must outlive this object.
  SavedDraws(const std::filesystem::path& fit_folder, const FitPlan& plan);

  [[nodiscard]] bool has(int target) const { return std::filesystem::exists(file_of(target)); }
  /// Call it once before `save`.
  void make_folder() const;
  /// Safe to call from several threads.
  void save(int target, std::span<const int> predictors, const Posterior& posterior) const;

 private:
  [[nodiscard]] std::filesystem::path file_of(int target) const;

  const FitPlan& plan_;
  std::filesystem::path folder_;
};

}  // namespace tvnet
