#include "experiments/jobs/folders/manifest.hpp"

#include <string>

#include "analysis/network/calls.hpp"
#include "analysis/network/controls.hpp"
#include "analysis/network/inference.hpp"
#include "experiments/engine/files/manifest.hpp"
#include "experiments/engine/store/manifest.hpp"
#include "experiments/jobs/fit/records/agreement.hpp"
#include "experiments/jobs/fit/records/convergence_tally.hpp"
#include "model/base/message.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {
namespace {

using FitJson = nlohmann::ordered_json;

FitJson convergence_facts(const ConvergenceTally& tally) {
  return {{"coefficients_checked", tally.checked},        {"largest_rhat", tally.largest_rhat},
          {"smallest_ess", tally.smallest_ess},           {"geweke_rejections", tally.geweke_rejections},
          {"heidel_rejections", tally.heidel_rejections}, {"unconverged_targets", tally.unconverged}};
}

FitJson inference_facts(const Inference& inference) {
  return {{"fdr", inference.fdr},
          {"pairs", called_pairs(inference.edges).size()},
          {"edges", inference.edges.size()},
          {"changes", inference.changes.size()},
          {"modules", inference.modules ? FitJson(inference.modules->count()) : FitJson()},
          {"module_changes", inference.expression ? FitJson(inference.module_changes.size()) : FitJson()},
          {"factors", inference.factors ? FitJson(inference.factors->count()) : FitJson()}};
}

FitJson control_facts(const Controls& controls) {
  FitJson facts{{"shuffled_pairs", controls.shuffled_pairs}, {"shuffled_changes", controls.shuffled_changes}};
  if (const auto& halves = controls.halves) {
    facts.update({{"half_pairs", halves->pairs},
                  {"half_confirmed", halves->confirmed},
                  {"called_in_both_halves", halves->called_in_both}});
  }
  if (const auto& left = controls.given_factors)
    facts.update({{"pairs_given_factors", left->pairs}, {"changes_given_factors", left->changes}});
  if (const auto& modules = controls.modules) {
    facts.update({{"shuffled_modules", modules->shuffled_modules},
                  {"placed_by_both_halves", modules->placed_by_both},
                  {"module_agreement", modules->agreement}});
  }
  return facts;
}

}  // namespace

void write_fit_manifest(const Store& store, const FitResults& results, const FitOutputs& outputs) {
  const FitPlan& plan = results.plan();
  FitJson manifest = stored_manifest(store);
  manifest["partial"] = outputs.report.targets_done < outputs.report.targets_planned || !store.finished();
  manifest["settings"] = FitJson::parse(plan.settings);
  for (const auto& [name, value] : results.chosen()) manifest["chosen"][name] = value;
  manifest["targets_planned"] = outputs.report.targets_planned;
  manifest["targets_done"] = outputs.report.targets_done;
  manifest["failures"] = FitJson::array();
  for (const auto& [target, message] : outputs.failures) {
    manifest["failures"].push_back({{"target", target}, {"message", spelled(message, Spelling::flags)}});
  }
  manifest["convergence"] = convergence_facts(outputs.convergence);
  if (plan.stability) {
    const Agreement& agreement = outputs.agreement;
    manifest["stability"] = {{"targets", outputs.refitted},
                             {"correlation", agreement.correlation()},
                             {"edges", agreement.edges()},
                             {"same_sign", agreement.same_sign()},
                             {"recovered", agreement.recovered()}};
  }
  if (const Inference* inference = outputs.inference()) {
    manifest["network"] = inference_facts(*inference);
    if (inference->controls) manifest["controls"] = control_facts(*inference->controls);
  }
  if (const auto& control = outputs.shuffled) {
    manifest["controls"] = {{"threshold", control->threshold},
                            {"pairs", control->pairs},
                            {"shuffled_pairs", control->shuffled_pairs}};
  }
  manifest["warnings"] = spelled(outputs.remarks.warnings, Spelling::flags);
  manifest["notes"] = spelled(plan.notes, Spelling::flags);
  for (const std::string& note : spelled(outputs.remarks.notes, Spelling::flags))
    manifest["notes"].push_back(note);
  add_data_facts(manifest, plan);
  write_manifest(store.folder(), manifest);
}

void add_data_facts(FitJson& manifest, const FitPlan& plan) {
  const TimeGroups& groups = plan.groups;
  FitJson list = FitJson::array();
  for (int t = 0; t < groups.count(); ++t) {
    list.push_back({{"label", plan.time_labels[t]}, {"time", groups.times[t]}, {"cells", groups.sizes[t]}});
    if (!groups.parents.empty() && groups.parent(t) >= 0)
      list.back()["parent"] = plan.time_labels[groups.parent(t)];
  }
  manifest["data"] = {{"genes", plan.genes.size()}, {"cells", groups.samples()}, {"groups", list}};
  for (const int gene : plan.requested) manifest["targets"].push_back(plan.genes[gene]);
}

}  // namespace tvnet
