#include "experiments/jobs/fit/records/results.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "analysis/network/modules.hpp"
#include "experiments/engine/records/blob.hpp"
#include "experiments/jobs/fit/records/target_fit.hpp"

namespace tvnet {

FitResults::FitResults(FitPlan plan, const Records& records)
    : plan_(std::move(plan)),
      records_(records),
      genes_(shared_labels(plan_.genes)),
      times_(shared_labels(plan_.time_labels)) {}

Key FitResults::key_of(int gene) const {
  const Key all = plan_.fit_key(gene, Rows::all);
  return plan_.rows_of(gene) == Rows::all || records_.has_result(all) ? all
                                                                      : plan_.fit_key(gene, Rows::strongest);
}

std::optional<TargetFit> FitResults::target(int gene) const {
  const Key key = key_of(gene);
  const std::optional<std::string> bytes = records_.result(key);
  if (!bytes) return std::nullopt;
  TargetFit fit = unpack_target_fit(*bytes);
  if (key != plan_.fit_key(gene, plan_.rows_of(gene))) return reduced_to_strongest(fit);
  return fit;
}

std::vector<float> FitResults::half_medians(int gene) const {
  if (!plan_.stability || !plan_.is_requested(gene)) return {};
  const std::optional<std::string> bytes = records_.result(plan_.half_key(gene));
  return bytes ? BlobReader(*bytes).get<std::vector<float>>() : std::vector<float>();
}

std::optional<std::string> FitResults::failure(int gene) const {
  std::vector<Key> keys{key_of(gene)};
  if (plan_.stability && plan_.is_requested(gene)) keys.push_back(plan_.half_key(gene));
  for (const Control control : plan_.controls()) keys.push_back(plan_.control_key(control, gene));
  for (const Key& key : keys) {
    if (records_.has_result(key)) continue;
    if (const std::optional<Record> record = records_.find(key)) return record->value;
  }
  return std::nullopt;
}

std::vector<int> FitResults::neighbours() const {
  if (!plan_.add_neighbours || plan_.requested.size() == plan_.genes.size()) return {};
  std::set<int> found;
  for (const int gene : plan_.requested) {
    const std::optional<TargetFit> fit = target(gene);
    if (!fit) continue;
    for (const int predictor : without_weak_paths(fit->estimate, plan_.threshold).predictors) {
      if (!plan_.is_requested(predictor)) found.insert(predictor);
    }
  }
  return {found.begin(), found.end()};
}

std::vector<int> FitResults::planned() const {
  std::vector<int> all;
  std::ranges::merge(plan_.requested, neighbours(), std::back_inserter(all));
  return all;
}

std::vector<int> FitResults::fitted() const {
  std::vector<int> done = planned();
  std::erase_if(done, [&](int gene) { return !records_.has_result(key_of(gene)); });
  return done;
}

Chosen FitResults::chosen() const {
  return without_arrays(unpack_chosen(records_.result(plan_.chosen_key()).value_or("")));
}

Estimate FitResults::blank_estimate() const {
  return {.nodes = static_cast<int>(plan_.genes.size()),
          .time_points = plan_.groups.count(),
          .regulators = plan_.regulators,
          .chosen = chosen()};
}

Estimate FitResults::estimate() const {
  Estimate all = blank_estimate();
  for (const int gene : planned()) {
    if (std::optional<TargetFit> fit = target(gene)) all.rows.push_back(std::move(fit->estimate));
  }
  return symmetrized(std::move(all), plan_.symmetrize);
}

std::optional<ControlEstimates> FitResults::controls() const {
  if (!plan_.shuffled) return std::nullopt;
  ControlEstimates estimates;
  for (const Control control : plan_.controls()) {
    if (control == Control::given_factors && found_no_factor()) {
      estimates.given_factors = blank_estimate();
      continue;
    }
    HalfEstimate part{blank_estimate(), blank_estimate()};
    for (const int gene : plan_.requested) {
      const std::optional<std::string> bytes = records_.result(plan_.control_key(control, gene));
      if (!bytes) return std::nullopt;
      ControlFit fit = unpack_control_fit(*bytes);
      part.elsewhere.rows.push_back({gene, fit.estimate.predictors, std::move(fit.elsewhere)});
      part.estimate.rows.push_back(std::move(fit.estimate));
    }
    part.estimate = symmetrized(std::move(part.estimate), plan_.symmetrize);
    if (control == Control::shuffled) {
      estimates.shuffled = std::move(part.estimate);
    } else if (control == Control::given_factors) {
      estimates.given_factors = std::move(part.estimate);
    } else {
      estimates.halves.push_back(std::move(part));
    }
  }
  return estimates;
}

std::optional<FactorFacts> FitResults::factors() const {
  const std::optional<std::string> bytes = records_.result(plan_.factors_key());
  if (!bytes) return std::nullopt;
  FactorFacts facts;
  BlobReader(*bytes).read(facts.loadings).read(facts.scores).read(facts.degrees);
  return facts;
}

std::optional<Modules> FitResults::modules() const {
  const std::optional<std::string> bytes = records_.result(plan_.modules_key());
  if (!bytes) return std::nullopt;
  Modules modules;
  BlobReader(*bytes).read(modules.of_gene).read(modules.correlations);
  return modules;
}

bool FitResults::found_no_factor() const {
  const std::optional<FactorFacts> found = factors();
  return found && found->count() == 0;
}

InferenceEstimates FitResults::inference() const {
  InferenceEstimates estimates{
      .estimate = estimate(), .controls = controls(), .replicates = plan_.replicates, .groups = plan_.groups};
  if (!plan_.fdr) return estimates;
  if (const auto bytes = records_.result(plan_.gene_facts_key())) {
    GeneFacts& facts = estimates.measured.emplace();
    BlobReader(*bytes).read(facts.seen).read(facts.reliability).read(facts.genes_for_depth);
  }
  if (!plan_.given_factors || estimates.controls) estimates.factors = factors();
  estimates.modules = modules();
  if (const auto bytes = records_.result(plan_.expression_key()))
    estimates.expression = std::make_shared<Expression>(unpack_expression(*bytes));
  if (const auto bytes = records_.result(plan_.module_controls_key()); bytes && estimates.controls)
    estimates.controls->modules = BlobReader(*bytes).get<ModuleControls>();
  return estimates;
}

std::optional<ShownCells> FitResults::shown_cells() const {
  const std::optional<std::string> bytes = records_.result(plan_.shown_cells_key());
  if (!bytes || !plan_.fdr) return std::nullopt;
  ShownCells cells;
  BlobReader(*bytes).read(cells.sizes).read(cells.values);
  return cells;
}

Key FitResults::results_key() const {
  Key key = plan_.posterior_key;
  for (const int gene : fitted()) key = key.with("target", gene);
  return key;
}

}  // namespace tvnet
