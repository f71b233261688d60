#include "experiments/jobs/study/kept_fit.hpp"

#include <fmt/format.h>

#include <cstdint>

#include "experiments/engine/records/blob.hpp"
#include "model/data/prepared_data.hpp"

namespace tvnet {
namespace {

constexpr std::uint8_t kept_fit_format = 1;

void put_estimate(BlobWriter& blob, const Estimate& estimate) {
  blob.put(estimate.nodes).put(estimate.time_points).put(estimate.weights_are_coefficients);
  blob.put(estimate.regulators).put(static_cast<std::uint32_t>(estimate.rows.size()));
  for (const TargetEstimate& row : estimate.rows) {
    blob.put(row.target).put(row.predictors).put(static_cast<std::uint8_t>(estimate_columns.size()));
    for (const EstimateColumn& column : estimate_columns) blob.put(row.*column.values);
  }
}

Estimate take_estimate(BlobReader& blob) {
  Estimate estimate;
  blob.read(estimate.nodes).read(estimate.time_points).read(estimate.weights_are_coefficients);
  blob.read(estimate.regulators);
  for (auto rows = blob.get<std::uint32_t>(); rows > 0; --rows) {
    TargetEstimate& row = estimate.rows.emplace_back();
    const std::size_t columns = blob.read(row.target).read(row.predictors).get<std::uint8_t>();
    for (std::size_t i = 0; i < columns; ++i) blob.read(row.*estimate_columns.at(i).values);
  }
  return estimate;
}

}  // namespace

Key fit_key(const Experiment& experiment, const Design::Row& row) {
  return Key()
      .with("seed", experiment.design.seed)
      .with("scenario", experiment.design.scenarios[row.scenario].id)
      .with("fit of", fitted_recipe(experiment, row).id);
}

std::string pack_fit(const Fit& fit) {
  constexpr std::size_t most_megabytes = 900;
  BlobWriter blob;
  blob.put(kept_fit_format).put(pack_result(fit.facts)).put(fit.reply.has_ranks).put(fit.reply.ranked_scores);
  blob.put(fit.modules.has_value());
  if (fit.modules) blob.put(fit.modules->right).put(fit.modules->wrong).put(fit.modules->planted);
  put_estimate(blob, fit.reply.estimate);
  if (fit.reply.selection) put_estimate(blob, *fit.reply.selection);
  std::string bytes = blob.take();
  if (bytes.size() > most_megabytes << 20) {
    throw InputError(fmt::format("the estimate takes {} MB, but keep_estimates can store {} at most",
                                 bytes.size() >> 20, most_megabytes));
  }
  return bytes;
}

std::optional<Fit> kept_fit(const Records& records, const Key& fit, int repetition) {
  const std::optional<std::string> bytes = records.result(result_key(fit, repetition));
  if (!bytes) return std::nullopt;
  BlobReader blob(*bytes);
  if (blob.get<std::uint8_t>() > kept_fit_format)
    throw InputError("the kept estimate comes from a newer tvnet");
  Fit kept{{}, unpack_result(blob.get<std::string>())};
  blob.read(kept.reply.has_ranks).read(kept.reply.ranked_scores);
  if (blob.get<bool>()) {
    ModuleJudgements& modules = kept.modules.emplace();
    blob.read(modules.right).read(modules.wrong).read(modules.planted);
  }
  kept.reply.estimate = take_estimate(blob);
  if (!blob.at_end()) kept.reply.selection = take_estimate(blob);
  return kept;
}

double packed_fit_bytes(const MethodRecipe& method, const GroupedData& data, std::size_t targets) {
  const int nodes = static_cast<int>(data.names.size());
  int predictors = nodes - 1;
  // An outside method has its ranks, and the scores that they stand for in twice the room.
  int columns = 3;
  if (!method.is_command()) {
    const MethodTraits traits = method.spec.traits();
    predictors = predictors_per_target(method.spec.settings, traits.screening, nodes,
                                       static_cast<int>(method.regulators.size()), data.groups);
    columns = 1 + (traits.intervals ? 2 : 0) + (traits.probabilities ? 6 : 0) + (traits.selects ? 1 : 0) +
              (traits.coefficients_if_asked ? 1 : 0);
  }
  return 1.0 * sizeof(float) * static_cast<double>(targets) *
         (predictors * (1.0 + columns * data.groups.count()) + estimate_columns.size());
}

Table estimate_table(const Reply& reply, const GroupedData& data) {
  struct Entry {
    const TargetEstimate* row;
    int predictor;
    int group;
    std::size_t at;
  };
  const Estimate& estimate = reply.estimate;
  const std::vector<double>& ranked = reply.ranked_scores;
  std::vector<Entry> entries;
  for (const TargetEstimate& row : estimate.rows) {
    for (std::size_t at = 0; at < row.predictors.size() * estimate.time_points; ++at) {
      if (reply.has_ranks && row.score[at] == 0) continue;
      entries.push_back(
          {&row, row.predictors[at / estimate.time_points], static_cast<int>(at % estimate.time_points), at});
    }
  }
  const Labels names = shared_labels(data.names);
  TableOf table(entries);
  table
      .label(
          "target", [](const Entry& it) { return it.row->target; }, names)
      .label("predictor", &Entry::predictor, names)
      .count("time", [&](const Entry& it) { return data.groups.times[it.group]; })
      .count("group", [](const Entry& it) { return it.group + 1; })
      .only_if(!data.groups.parents.empty())
      .number("score", [&](const Entry& it) -> double {
        const float score = it.row->score_at(it.at);
        return ranked.empty() ? score : ranked[std::min(static_cast<std::size_t>(score), ranked.size()) - 1];
      });
  for (const auto& [name, column] : {EstimateColumn{"estimate", &TargetEstimate::weight},
                                     {"lower", &TargetEstimate::lower},
                                     {"upper", &TargetEstimate::upper},
                                     {"probability", &TargetEstimate::probability},
                                     {"change", &TargetEstimate::change}}) {
    if (!estimate.offers(column)) continue;
    table.number(std::string(name), [values = column](const Entry& it) { return (it.row->*values)[it.at]; });
  }
  if (reply.selection) {
    const std::vector<const TargetEstimate*> by_node = reply.selection->rows_by_node();
    table.count("selected", [&](const Entry& it) {
      const TargetEstimate& row = *by_node[it.row->target];
      const std::optional<std::size_t> j = row.find(it.predictor);
      return j && row.score[*j * estimate.time_points + it.group] > 0;
    });
  }
  return table.done();
}

}  // namespace tvnet
