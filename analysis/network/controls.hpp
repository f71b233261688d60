#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "analysis/network/calls.hpp"
#include "analysis/network/modules.hpp"
#include "model/data/resampled_data.hpp"
#include "model/methods/pipeline.hpp"

/// Controls run the whole pipeline again, learning included, on other versions of the user's own data. What
/// is called on shuffled data is false. What one half of the samples calls should show in the other. What
/// is no longer called once hidden factors are taken out may only share a factor.
namespace tvnet {

enum class Control : std::uint8_t { shuffled, first_half, second_half, given_factors };

/// For keys and progress: "shuffled", "first half", "second half", "given factors".
std::string_view control_name(Control control);

/// Whether some group leaves each half the four samples that a correlation can be tested on.
bool can_be_halved(const TimeGroups& groups);

/// A pipeline with the data of one control. What `input` points to must outlive it.
class ControlPipeline {
 public:
  ControlPipeline(MethodSpec spec, const PipelineInput& input, Control control, Context& context);

  [[nodiscard]] Pipeline& pipeline() { return pipeline_; }
  /// Laid out as a column of the row: how far each pair is correlated at each time in these data, after their
  /// transform and covariates. It is Fisher's z over its standard error, and 0 where there is none.
  [[nodiscard]] std::vector<float> correlation_scores(const TargetEstimate& row) const;

 private:
  /// Null where the data are the user's own.
  std::unique_ptr<const ResampledData> data_;
  Pipeline pipeline_;
};

struct HalfEstimate {
  Estimate estimate{};
  /// Its weights are the `correlation_scores` of the half's own rows in the other half.
  Estimate elsewhere{};
};

struct ControlEstimates {
  Estimate shuffled{};
  /// None if the groups are too small to halve.
  std::vector<HalfEstimate> halves{};
  std::optional<ModuleControls> modules{};
  /// It has no rows if there is no factor to take out.
  std::optional<Estimate> given_factors{};
};

struct HalfAgreement {
  /// Called in each half.
  std::array<std::int64_t, 2> pairs{};
  /// Of those, the pairs that the other half confirms: over the times at which a pair is called, it is
  /// correlated there with the called signs, in a one-sided test at 5%.
  std::array<std::int64_t, 2> confirmed{};
  std::int64_t called_in_both = 0;
};

/// Of the pairs and changes that are called, those that are also called with hidden factors taken out.
struct Survivors {
  std::int64_t pairs = 0;
  std::int64_t changes = 0;
};

struct Controls {
  std::int64_t shuffled_pairs = 0;
  std::int64_t shuffled_changes = 0;
  std::optional<HalfAgreement> halves{};
  std::optional<ModuleControls> modules{};
  std::optional<Survivors> given_factors{};
};

/// Without the survivors.
Controls count_controls(const ControlEstimates& estimates, double fdr);

/// Also sets each edge's `given_factors`. `given` is ControlEstimates::given_factors.
Survivors count_survivors(const Estimate& given, double fdr, std::span<EdgeCall> edges,
                          std::span<const ChangeCall> changes);

}  // namespace tvnet
