#include "experiments/fit/stored_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>
#include <set>

#include "experiments/engine/store/blob.hpp"

namespace tvnet {

StoredFit::StoredFit(Store store) : store_(std::move(store)) {
  if (store_.job().kind != "fit") {
    throw InputError(fmt::format("{} holds {}, not a fit", store_.folder().string(), describe(store_.job())));
  }
  plan_ = unpack_fit_plan(store_.document(fit_plan_document));
}

Key StoredFit::key_of(int gene) const {
  const Key all = plan_.fit_key(gene, Rows::all);
  return plan_.rows_of(gene) == Rows::all || store_.has_result(all) ? all
                                                                    : plan_.fit_key(gene, Rows::strongest);
}

std::optional<TargetFit> StoredFit::target(int gene) const {
  const Key key = key_of(gene);
  const std::optional<Record> record = store_.find(key);
  if (!record || record->failed) return std::nullopt;
  TargetFit fit = unpack_target_fit(record->value);
  if (key != plan_.fit_key(gene, plan_.rows_of(gene))) return reduced_to_strongest(fit);
  return fit;
}

std::vector<float> StoredFit::half_medians(int gene) const {
  if (!plan_.stability || !plan_.is_requested(gene)) return {};
  const std::optional<Record> record = store_.find(plan_.half_key(gene));
  if (!record || record->failed) return {};
  return BlobReader(record->value).get<std::vector<float>>();
}

std::optional<std::string> StoredFit::failure(int gene) const {
  std::vector<Key> keys{key_of(gene)};
  if (plan_.stability && plan_.is_requested(gene)) keys.push_back(plan_.half_key(gene));
  for (const Control control : plan_.controls()) keys.push_back(plan_.control_key(control, gene));
  for (const Key& key : keys) {
    if (store_.has_result(key)) continue;
    if (const std::optional<Record> record = store_.find(key)) return record->value;
  }
  return std::nullopt;
}

std::optional<Chosen> StoredFit::chosen() const {
  const std::optional<Record> record = store_.find(plan_.chosen_key());
  return record && !record->failed ? std::optional(unpack_chosen(record->value)) : std::nullopt;
}

Estimate StoredFit::blank_estimate() const {
  return {.nodes = static_cast<int>(plan_.genes.size()),
          .time_points = plan_.groups.count(),
          .regulators = plan_.regulators,
          .chosen = chosen().value_or(Chosen())};
}

std::vector<int> StoredFit::neighbours() const {
  if (!plan_.add_neighbours || plan_.requested.size() == plan_.genes.size()) return {};
  std::set<int> found;
  for (const int gene : plan_.requested) {
    const std::optional<TargetFit> fit = target(gene);
    if (!fit) continue;
    const TargetEstimate& estimate = fit->estimate;
    for (std::size_t j = 0; j < estimate.predictors.size(); ++j) {
      const bool is_edge = peak_of(weight_path(estimate, j)) > plan_.threshold;
      if (is_edge && !plan_.is_requested(estimate.predictors[j])) found.insert(estimate.predictors[j]);
    }
  }
  return {found.begin(), found.end()};
}

std::vector<int> StoredFit::planned() const {
  std::vector<int> genes;
  std::ranges::merge(plan_.requested, neighbours(), std::back_inserter(genes));
  return genes;
}

std::vector<int> StoredFit::fitted() const {
  std::vector<int> genes = planned();
  std::erase_if(genes, [&](int gene) { return !store_.has_result(key_of(gene)); });
  return genes;
}

FitOutline StoredFit::outline() const {
  const bool has_regulators = !nlohmann::ordered_json::parse(plan_.settings)["regulators"].is_null();
  return {plan_.genes, plan_.time_labels, plan_.groups,  plan_.requested,
          fitted(),    has_regulators,    plan_.branches};
}

Estimate StoredFit::estimate() const {
  Estimate estimate = blank_estimate();
  for (const int gene : planned()) {
    if (std::optional<TargetFit> fit = target(gene)) estimate.rows.push_back(std::move(fit->estimate));
  }
  return estimate;
}

std::optional<ControlEstimates> StoredFit::controls() const {
  if (!plan_.shuffled) return std::nullopt;
  ControlEstimates estimates;
  for (const Control control : plan_.controls()) {
    HalfEstimate part{blank_estimate()};
    for (const int gene : plan_.requested) {
      const std::optional<Record> record = store_.find(plan_.control_key(control, gene));
      if (!record || record->failed) return std::nullopt;
      ControlFit fit = unpack_control_fit(record->value);
      part.estimate.rows.push_back(std::move(fit.estimate));
      part.elsewhere.push_back(std::move(fit.elsewhere));
    }
    if (control == Control::shuffled) {
      estimates.shuffled = std::move(part.estimate);
    } else {
      estimates.halves.push_back(std::move(part));
    }
  }
  return estimates;
}

Key StoredFit::results_key() const {
  Key key = plan_.posterior_key;
  for (const int gene : fitted()) key = key.with("target", gene);
  return key;
}

}  // namespace tvnet
