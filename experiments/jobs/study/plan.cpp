#include "experiments/jobs/study/plan.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "experiments/engine/files/interrupt.hpp"
#include "experiments/engine/files/memory.hpp"
#include "experiments/jobs/study/repetition.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

using PartKind = StudyPlan::Part::Kind;

/// The message of its failure; empty if it succeeds.
std::string failure_of(const std::function<void()>& work) {
  if (interrupt_requested()) throw Interrupted();
  try {
    work();
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    const std::string message = message_of(error);
    return message.empty() ? "it failed" : message;
  }
  return {};
}

/// Rows that differ only in how they are scored share a fit.
std::vector<StudyPlan::Part> parts_of_scenario(const Experiment& experiment, int scenario) {
  const Design& design = experiment.design;
  std::vector<StudyPlan::Part> parts;
  std::map<Key, std::size_t> order;
  for (const int row : rows_of_scenario(design, scenario)) {
    const Key fit = fit_key(experiment, design.rows[row]);
    const Key key = row_key(design, design.rows[row]);
    if (order.try_emplace(fit, order.size()).second && experiment.keep_estimates)
      parts.push_back({PartKind::estimate, row, 0, fit, fit});
    parts.push_back({PartKind::scores, row, 0, key, fit});
    for (int metric = 0; metric < std::ssize(design.own_metrics); ++metric)
      parts.push_back(
          {PartKind::own_metric, row, metric, own_metric_key(key, design.own_metrics[metric]), fit});
  }
  std::ranges::stable_sort(parts, {}, [&](const StudyPlan::Part& part) { return order.at(part.fit); });
  return parts;
}

}  // namespace

StudyPlan::StudyPlan(const Experiment& experiment) : experiment_(experiment) {
  const Design& design = experiment.design;
  for (const Design::Row& row : design.rows) {
    if (!groups_.empty() && groups_.back().scenario == row.scenario) continue;
    groups_.push_back({row.scenario, 1, scenario_repetitions(design, row.scenario),
                       parts_of_scenario(experiment, row.scenario)});
  }
}

void StudyPlan::limit(int scenario, int first, int last) {
  for (Group& own : groups_) {
    if (own.scenario != scenario) continue;
    own.first = first;
    own.last = last;
  }
}

std::span<const StudyPlan::Part> StudyPlan::parts(std::int64_t task) const {
  const Group& own = group(task);
  if (repetition(task) < own.first || repetition(task) > own.last) return {};
  return own.parts;
}

std::span<const StudyPlan::Part> StudyPlan::take_fit(std::span<const Part>& parts) {
  const auto end =
      std::ranges::find_if(parts, [&](const Part& part) { return part.fit != parts.front().fit; });
  return {std::exchange(parts, {end, parts.end()}).begin(), end};
}

Tasks StudyPlan::tasks(const Records& records, const std::filesystem::path& logs) const {
  int most = 0;
  for (const Group& own : groups_) most = std::max(most, own.last);
  const Design& design = experiment_.design;
  const bool is_plain = !experiment_.keep_estimates && design.own_metrics.empty() && design.rate_key.empty();
  Tasks tasks{.count = std::ssize(groups_) * most, .unit = is_plain ? "fits" : "results"};
  tasks.keys = [this](std::int64_t task) {
    std::vector<Key> keys;
    for (const Part& part : parts(task)) keys.push_back(result_key(part.key, repetition(task)));
    return keys;
  };
  tasks.compute = [this, &records, logs](Task& task) { compute(task, records, logs); };
  // Each scenario deals its repetitions to the shards in turn, from a start that no other scenario affects.
  tasks.place = [this](std::int64_t task) {
    return (experiment_.scenarios[group(task).scenario].key.words()[0] >> 1) + repetition(task);
  };
  return tasks;
}

void StudyPlan::compute(Task& task, const Records& records, const std::filesystem::path& logs) const {
  const Design& design = experiment_.design;
  const int scenario = group(task.index()).scenario;
  const int number = repetition(task.index());
  const std::span<const Part> all = parts(task.index());

  std::optional<Repetition> data;
  const std::string no_data = failure_of([&] { data.emplace(experiment_, scenario, number, logs); });
  early_failures_.note("the generator", design.scenarios[scenario].id, no_data);
  if (!data) throw std::runtime_error(no_data);

  for (std::span missing = task.missing(); !missing.empty();) {
    const Part& first = all[missing.front()];
    const auto shared =
        std::span(missing.begin(),
                  std::ranges::find_if(missing, [&](std::size_t i) { return all[i].fit != first.fit; }));
    missing = missing.subspan(shared.size());

    Fit fit;
    const int method = design.rows[first.row].method;
    const std::string no_fit = failure_of([&] {
      std::optional<Fit> kept = kept_fit(records, first.fit, number);
      if (kept) data->check_same_data(*kept);
      fit = kept ? std::move(*kept) : data->fit(method, logs, workspaces_);
    });
    early_failures_.note("the method " + cite(design.methods[method].name), design.methods[method].setting,
                         no_fit);

    std::map<int, std::string> own_scores;
    const auto bytes_of = [&](const Part& part, bool is_last) {
      if (part.kind == PartKind::estimate) return pack_fit(fit);
      // An estimate may take a gigabyte, so the last part takes it over.
      if (part.kind == PartKind::scores)
        return pack_result(data->score(design.rows[part.row].method, is_last ? std::exchange(fit, {}) : fit));
      if (!own_scores.contains(part.metric))
        own_scores.emplace(part.metric, pack_result(data->own_score(part.metric, method, fit, logs)));
      return own_scores.at(part.metric);
    };
    for (const std::size_t position : shared) {
      const Part& part = all[position];
      std::string failure = no_fit;
      if (failure.empty())
        failure = failure_of([&] { task.put(position, bytes_of(part, position == shared.back())); });
      if (no_fit.empty() && part.kind == PartKind::own_metric)
        early_failures_.note("the metric " + cite(design.own_metrics[part.metric].name), "", failure);
      if (!failure.empty()) task.fail(position, failure);
    }
  }
}

}  // namespace tvnet
