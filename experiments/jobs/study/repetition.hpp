#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include <array>
#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/effective_samples.hpp"
#include "experiments/jobs/study/external/known_data.hpp"
#include "experiments/jobs/study/kept_fit.hpp"
#include "experiments/jobs/study/result.hpp"
#include "experiments/jobs/study/scenario_data.hpp"
#include "model/methods/estimate.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {

/// Convergence is diagnosed on this many coefficients in each of the first few repetitions. Diagnosing a
/// trace costs a good part of a small fit, and neither number may depend on the length of the run.
inline constexpr int diagnosed_repetitions = 3;
inline constexpr int diagnosed_traces = 4;
/// In so many, each half of a sampler's draws is scored too.
inline constexpr int halved_repetitions = 10;

/// One data set of one scenario, on which any method of the experiment can be scored.
///
/// The data's stream is keyed by seed, scenario and repetition, and a method's by those and its own settings.
/// Names, positions and threads are in neither.
class Repetition {
 public:
  using AfterTarget = std::function<void(std::size_t)>;

  /// Draws the data. `scenario` is a position, and `number` counts from 1. Throws if an outside generator
  /// fails, whose log is then kept in a subfolder of `logs`.
  Repetition(const Experiment& experiment, int scenario, int number, const std::filesystem::path& logs);

  [[nodiscard]] const KnownData& known() const { return data_.known; }

  [[nodiscard]] std::size_t targets() const { return data_.targets.size(); }

  /// Throws if the method fails. An outside command's log is then kept in a subfolder of `logs`.
  /// `after_target` is called with each fitted target's position.
  [[nodiscard]] Fit fit(int method, const std::filesystem::path& logs, Workspaces& workspaces,
                        const AfterTarget& after_target = {}) const;
  /// Throws unless a kept fit was made on these very data.
  void check_same_data(const Fit& kept) const;
  /// The fit's facts with the built-in metrics, at that setting's rate.
  [[nodiscard]] RepetitionResult score(int method, Fit fit) const;
  /// The numbers of one of the design's own metrics. It fails as `fit` does.
  [[nodiscard]] RepetitionResult own_score(int metric, int method, const Fit& fit,
                                           const std::filesystem::path& logs) const;

 private:
  /// What a fit leaves beside its estimate, in the first repetitions.
  struct Chains {
    std::vector<std::vector<double>> traces;
    std::array<std::vector<TargetEstimate>, 2> halves;
    std::optional<EssSample> ess;
    /// In every repetition.
    std::optional<ModuleJudgements> modules;
  };

  [[nodiscard]] Estimate estimate(int method, Workspaces& workspaces, Chains& chains,
                                  const AfterTarget& after_target) const;
  [[nodiscard]] Scores scores_of(int method, const Estimate& comparable, const Estimate* selection = nullptr,
                                 const ModuleJudgements* modules = nullptr) const;
  [[nodiscard]] Reply run_command(int method, const std::filesystem::path& logs) const;
  void add_chain_facts(int method, Chains chains, Fit& fit) const;
  void add_data_facts(RepetitionResult& result) const;
  [[nodiscard]] double data_hash() const { return static_cast<double>(data_.known.key.words()[0] >> 11); }
  [[nodiscard]] std::string log_name(int method) const;

  const Experiment& experiment_;
  int scenario_;
  int number_;
  DrawnData data_;
};

/// The position of the scenario that `number` counts from 1. Throws InputError if the study has no such
/// scenario or the repetition is out of range.
int checked_scenario(const Design& design, int number, int repetition);

}  // namespace tvnet
