#include "experiments/jobs/study/pilots.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include <memory>
#include "analysis/scoring/metric.hpp"
#include "analysis/scoring/monte_carlo.hpp"
#include "experiments/engine/records/records.hpp"
#include "experiments/engine/runner/runner.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/plan.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {
namespace {

Design unfolded_design(const Design& design, bool tuned_only) {
  Design plain = design;
  plain.methods.clear();
  plain.rows.clear();
  std::vector<int> starts;
  starts.reserve(design.methods.size());
  for (const Design::Method& method : design.methods) {
    starts.push_back(static_cast<int>(plain.methods.size()));
    if (method.candidates.empty()) plain.methods.push_back(method);
    std::ranges::copy(method.candidates, std::back_inserter(plain.methods));
  }
  for (const Design::Row& row : design.rows) {
    const int count =
        std::max(static_cast<int>(design.methods[row.method].candidates.size()), tuned_only ? 0 : 1);
    for (int i = 0; i < count; ++i) plain.rows.push_back({row.scenario, starts[row.method] + i});
  }
  return plain;
}

std::string metric_of(const Design::Method& tuned) {
  return to_text(find_field(tuned.fields, "select")->value);
}

Design pilot_design(const Design& design) {
  Design pilots = unfolded_design(design, true);
  pilots.name = "The pilots of " + design.name;
  pilots.seed = static_cast<std::int64_t>(Key().with("seed", design.seed).with("pilots").words()[0] >> 1);
  pilots.target_mcse.clear();
  pilots.illustrations.clear();
  std::erase_if(pilots.own_metrics, [&](const Design::OwnMetric& metric) {
    return std::ranges::none_of(design.methods, [&](const Design::Method& method) {
      const Design::OwnMetric* own =
          method.candidates.empty() ? nullptr : find_own_metric(design, metric_of(method));
      return own != nullptr && own->id == metric.id;
    });
  });
  for (const Design::Method& method : design.methods) {
    if (!method.candidates.empty())
      pilots.repetitions = static_cast<int>(std::get<double>(find_field(method.fields, "pilots")->value));
  }
  return pilots;
}

}  // namespace

Experiment with_grids_unfolded(const Experiment& experiment) {
  Experiment plain = experiment;
  plain.design = unfolded_design(experiment.design, false);
  plain.methods.clear();
  for (const MethodRecipe& recipe : experiment.methods) {
    if (recipe.candidates.empty()) plain.methods.push_back(recipe);
    std::ranges::copy(recipe.candidates, std::back_inserter(plain.methods));
  }
  return plain;
}

Experiment pilot_experiment(const Experiment& experiment) {
  Experiment pilots = with_grids_unfolded(experiment);
  pilots.design = pilot_design(experiment.design);
  // A fixed network follows the seed, so the pilots have another.
  for (ScenarioRecipe& scenario : pilots.scenarios) {
    if (scenario.own.first_truth) scenario.own.first_truth = std::make_shared<FirstTruth>();
  }
  return pilots;
}

void run_pilots(const Experiment& experiment, Store& store, int threads) {
  if (!has_tuned_method(experiment.design)) return;
  const Experiment pilots = pilot_experiment(experiment);
  const StudyPlan plan(pilots);
  Tasks tasks = plan.tasks(store, store.folder() / "logs" / "pilots");
  tasks.unit.insert(0, "pilot ");
  tasks.place = [&](std::int64_t) { return store.job().shard.index - 1; };
  run_tasks(store, tasks, {.threads = threads, .last = false});
}

std::vector<std::vector<PilotScore>> pilot_scores(const Store& store, const Design& design) {
  const Design pilots = pilot_design(design);
  auto pilot_row = pilots.rows.begin();
  std::vector<std::vector<PilotScore>> scores;
  scores.reserve(design.rows.size());
  for (const Design::Row& row : design.rows) {
    const Design::Method& method = design.methods[row.method];
    for (PilotScore& pilot : scores.emplace_back(method.candidates.size())) {
      const Key key = row_key(pilots, *pilot_row++);
      const std::string metric = metric_of(method);
      MeanAccumulator values;
      for (int repetition = 1; repetition <= pilots.repetitions; ++repetition) {
        const std::optional<StoredResult> stored = stored_result(store, pilots, key, repetition);
        if (stored && !stored->failure) {
          values.add(stored->result.value(metric));
        } else {
          ++(stored ? pilot.failed : pilot.missing);
        }
      }
      pilot.score = values.estimate(measure_range(metric));
    }
  }
  return scores;
}

Design with_winners(const Store& store, Design design) {
  const std::vector<std::vector<PilotScore>> by_row = pilot_scores(store, design);
  for (std::size_t i = 0; i < by_row.size(); ++i) {
    const Design::Row& row = design.rows[i];
    Design::Method& method = design.methods[row.method];
    const std::vector<PilotScore>& scores = by_row[i];
    if (scores.empty() ||
        std::ranges::any_of(scores, [](const PilotScore& pilot) { return pilot.missing > 0; }))
      continue;
    const auto standing = [&](const PilotScore& pilot) {
      const double value = merit(study_metric(design, metric_of(method)).value(), pilot.score.mean);
      return std::pair(-pilot.failed, std::isnan(value) ? -HUGE_VAL : value);
    };
    method.winners[row.scenario] =
        static_cast<int>(std::ranges::max_element(scores, {}, standing) - scores.begin());
  }
  return design;
}

void add_selected_values(const Design& design, const Design::Row& row, RepetitionResult& result) {
  if (design.methods[row.method].candidates.empty()) return;
  for (const Field& field : fitted_setting(design, row).fields) {
    const auto* number = std::get_if<double>(&field.value);
    if (number != nullptr && row_value(design, row, field.key) != field.value)
      result.add(std::string(chosen_prefix) + field.key, *number);
  }
}

}  // namespace tvnet
