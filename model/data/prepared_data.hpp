#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/base/context.hpp"
#include "model/base/parameter.hpp"
#include "model/data/regression_builder.hpp"
#include "model/data/replicates.hpp"
#include "model/data/screening.hpp"
#include "model/data/transform.hpp"

namespace tvnet {

struct GroupCorrelations;
enum class Spreads : std::uint8_t;

/// The keys that say what is done to the data before any method sees them: screen, screen_score,
/// standardize, transform, remove_factors and as_measured.
const std::vector<Parameter>& data_parameters();

/// What "auto" stands for in those keys. A method may have its own.
struct ScreeningRule {
  int (*size)(int samples) = default_screen_size;
  ScreeningScore score = ScreeningScore::pooled;
};

/// How many predictors each target has, known before any value is read. `regulators` is 0 if all genes may
/// be predictors. Throws InputError past the limits on size.
int predictors_per_target(const Settings& settings, const ScreeningRule& rule, int genes, int regulators,
                          const TimeGroups& groups);

/// The data as every method sees them: transformed, rid of covariates and standardised, with a set of
/// predictors for each target.
class PreparedData {
 public:
  /// `regulators` are the only genes that may be predictors, ascending, or none for all. The context, if
  /// any, lends threads and is told which transform was chosen. `true_levels` is for a method that can use a
  /// Measurement. Throws InputError.
  PreparedData(DataView data, const Settings& settings, const ScreeningRule& rule,
               std::vector<int> regulators, Context* context = nullptr, bool true_levels = false);

  /// Transformed and rid of covariates, but not standardised.
  [[nodiscard]] const DataView& view() const { return transformed_.data; }
  /// What was done: "counts", "ranks" or "none".
  [[nodiscard]] const std::string& transform() const { return transformed_.transform; }
  [[nodiscard]] int genes() const { return view().values.genes(); }
  [[nodiscard]] const RegressionBuilder& regressions() const { return builder_; }
  /// False if every other gene is a predictor, constant ones too.
  [[nodiscard]] bool is_screened() const { return screened_; }
  /// `keep` is no more than the number of candidates.
  [[nodiscard]] const ScreeningOptions& screening() const { return screening_; }
  /// Per time group of `regressions`: the degrees of freedom that covariates took beside the intercept.
  [[nodiscard]] const std::vector<int>& spent_degrees() const { return transformed_.spent_degrees; }

  /// Null if the values are to be taken as measured.
  [[nodiscard]] const Measurement* measurement() const { return transformed_.measurement.get(); }
  /// Those that were taken out. Null unless they were looked for.
  [[nodiscard]] const HiddenFactors* factors() const { return transformed_.factors.get(); }
  /// The target's regression within each time group, with the corrections of Measurement::restore.
  [[nodiscard]] GroupCorrelations correlations(int target, std::span<const int> predictors,
                                               Spreads spreads) const;

  [[nodiscard]] const BlockedSamples& blocked() const { return blocked_; }
  [[nodiscard]] const Replicates& replicates() const { return blocked_.replicates; }
  /// The same with each replicate's block as a group. Only where replicates show a spread. Of the corrections
  /// it has the weights, as the others are alike in all blocks of a time.
  [[nodiscard]] GroupCorrelations block_correlations(int target, std::span<const int> predictors) const;

  /// One result per target.
  [[nodiscard]] std::vector<Screened> screen(std::span<const int> targets, Context& context) const;
  /// The same data, whose regressions use a random half of each time group.
  [[nodiscard]] PreparedData random_half(const Key& key) const;
  /// Adds all that was done to the data to a key.
  [[nodiscard]] Key hashed_into(Key key) const;

 private:
  bool standardized_;
  bool screened_;
  ScreeningOptions screening_;
  BlockedSamples blocked_;
  Transformed transformed_;
  RegressionBuilder builder_;
  std::optional<RegressionBuilder> block_builder_;
};

/// Adds the revisions of the steps that are taken. Taking out covariates counts as a transform.
Key with_data_revisions(Key key, bool transformed, bool screened);

}  // namespace tvnet
