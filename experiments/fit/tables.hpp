#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "experiments/engine/files/csv.hpp"
#include "experiments/fit/plan.hpp"
#include "experiments/fit/target_fit.hpp"

namespace tvnet {

/// Streams coefficients.csv, parameters.csv and, after a stability check, stability.csv.
class FitTables {
 public:
  /// The plan must outlive the tables.
  FitTables(std::filesystem::path folder, const FitPlan& plan);

  /// `half_medians` is empty for a target with no refit.
  void add(const TargetFit& fit, std::span<const float> half_medians);
  void commit();

 private:
  void add_coefficients(const TargetFit& fit, std::span<const float> half_medians);
  void add_parameters(const TargetFit& fit);
  void add_stability(const TargetFit& fit, std::span<const float> half_medians);

  std::filesystem::path folder_;
  const FitPlan& plan_;
  CsvWriter coefficients_;
  CsvWriter parameters_;
  std::optional<CsvWriter> stability_;
};

}  // namespace tvnet
