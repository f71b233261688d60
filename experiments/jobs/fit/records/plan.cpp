#include "experiments/jobs/fit/records/plan.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "analysis/checks/checks.hpp"
#include "analysis/network/inference.hpp"
#include "experiments/engine/records/blob.hpp"
#include "model/base/error.hpp"
#include "model/base/parameter.hpp"
#include "model/methods/method.hpp"
#include "model/priors/options.hpp"

namespace tvnet {
namespace {

/// Covers the layout of the plan and of the records.
constexpr int fit_format = 5;

Key posterior_key_of(const Pipeline& pipeline, const Key& data) {
  const MethodInput& given = pipeline.input();
  Key key = given.data.hashed_into(Key().with("data", data)).with("streams", given.streams.key);
  if (pipeline.spec().kind->samples) {
    for (const Parameter& parameter : sampler_parameters())
      key = key.with(parameter.key, given.settings.real(parameter.key));
  }
  for (const int target : pipeline.learning_targets()) key = key.with("learnt from", target);
  return pipeline.spec().revision_into(given.lambdas.hashed_into(key));
}

Key revised(const Key& key, int revision) { return with_revision(key, "revision", revision); }

}  // namespace

bool FitPlan::is_requested(int gene) const { return std::ranges::binary_search(requested, gene); }

std::vector<Control> FitPlan::controls() const {
  std::vector<Control> all;
  if (shuffled) all.push_back(Control::shuffled);
  if (halves) all.insert(all.end(), {Control::first_half, Control::second_half});
  if (given_factors) all.push_back(Control::given_factors);
  return all;
}

Key FitPlan::fit_key(int gene, Rows kept) const {
  return revised(
      posterior_key.with("target", genes[gene]).with("rows", kept == Rows::all ? "all" : "strongest"),
      revisions.summaries);
}

Key FitPlan::half_key(int gene) const {
  return revised(posterior_key.with("target", genes[gene]).with("half"), revisions.controls);
}

Key FitPlan::chosen_key(Control control) const {
  return revised(chosen_key().with(control_name(control)), revisions.controls);
}

Key FitPlan::control_key(Control control, int gene) const {
  return revised(posterior_key.with("target", genes[gene]).with("control", control_name(control)),
                 revisions.controls);
}

Key FitPlan::modules_key() const { return revised(posterior_key.with("modules"), revisions.modules); }

Key FitPlan::module_controls_key() const {
  return revised(posterior_key.with("controls of the modules"), revisions.modules);
}

Key FitPlan::shown_cells_key() const {
  return revised(posterior_key.with("cells to show"), revisions.shown_cells);
}

std::vector<std::string> FitPlan::doubts() const {
  std::vector<std::string> found = notes;
  std::erase_if(found, [](const std::string& note) { return !is_about_meaning(note); });
  return found;
}

Key FitPlan::factors_key() const {
  return given_factors ? chosen_key(Control::given_factors).with("factors") : posterior_key.with("factors");
}

Key FitPlan::fingerprint() const {
  Key key = posterior_key;
  for (const int gene : requested) key = key.with("result", fit_key(gene, rows));
  if (add_neighbours) key = key.with("add_neighbours", threshold);
  if (stability) key = key.with("stability", threshold);
  if (fdr) key = with_revision(key.with("fdr", *fdr), "modules", revisions.modules);
  if (shuffled) key = key.with("shuffled", threshold);
  if (halves) key = key.with("halves");
  if (given_factors) key = key.with("given factors");
  if (shuffled || stability) key = with_revision(key, "controls", revisions.controls);
  if (symmetrize != Symmetrize::none) key = key.with("symmetrize", static_cast<int>(symmetrize));
  return key;
}

FitPlan plan_fit(const Pipeline& pipeline, const Key& data) {
  const MethodInput& input = pipeline.input();
  FitPlan plan;
  plan.genes.assign(input.data.view().names.begin(), input.data.view().names.end());
  plan.groups = input.data.view().groups;
  plan.requested = input.targets;
  plan.regulators = input.data.screening().regulators.value_or(std::vector<int>());
  plan.replicates = input.data.replicates();
  plan.rows = Rows::strongest;
  plan.group_intercepts = input.settings.has("group_intercepts") && input.settings.flag("group_intercepts");
  plan.symmetrize = symmetrize_rule(input.settings.text("symmetrize"));
  plan.has_draws = pipeline.spec().traits().draws;
  plan.has_probabilities = pipeline.spec().traits().probabilities;
  plan.posterior_key = posterior_key_of(pipeline, data);
  plan.revisions = current_revisions;
  return plan;
}

void plan_inference(FitPlan& plan, const Pipeline& pipeline, double fdr, std::optional<bool> controls) {
  check_fdr(fdr);
  if (!plan.has_probabilities)
    throw InputError("this method gives no probabilities, so no false discovery rate can be stated for it");
  plan.fdr = fdr;
  plan.shuffled = controls.value_or(true);
  plan.halves = plan.shuffled && can_be_halved(plan.groups);
  const PreparedData& data = pipeline.input().data;
  plan.given_factors = plan.shuffled && data.measurement() != nullptr && data.factors() == nullptr;
}

std::string pack_fit_plan(const FitPlan& plan) {
  BlobWriter blob;
  blob.put(fit_format).put(plan.genes).put(plan.time_labels).put(plan.groups.sizes).put(plan.groups.times);
  blob.put(plan.requested).put(plan.rows).put(plan.add_neighbours).put(plan.stability);
  blob.put(plan.group_intercepts).put(plan.threshold).put(plan.posterior_key);
  blob.put(plan.settings).put(plan.notes).put(plan.regulators).put(plan.has_draws);
  blob.put(plan.has_probabilities).put(plan.fdr.value_or(0)).put(plan.shuffled).put(plan.halves);
  blob.put(plan.groups.parents).put(plan.branches).put(plan.symmetrize);
  const Revisions& steps = plan.revisions;
  blob.put(steps.summaries).put(steps.controls).put(steps.modules).put(steps.shown_cells);
  blob.put(plan.given_factors).put(plan.cells);
  return blob.put(plan.replicates.column).put(plan.replicates.names).put(plan.replicates.blocks).take();
}

FitPlan unpack_fit_plan(std::string_view bytes) {
  BlobReader blob(bytes);
  const int format = blob.get<int>();
  if (format < 1 || format > fit_format) {
    throw InputError(
        fmt::format("the fit is stored in format {}, but this version of tvnet reads formats up to {}",
                    format, fit_format));
  }
  FitPlan plan;
  blob.read(plan.genes).read(plan.time_labels).read(plan.groups.sizes).read(plan.groups.times);
  blob.read(plan.requested).read(plan.rows).read(plan.add_neighbours).read(plan.stability);
  blob.read(plan.group_intercepts).read(plan.threshold).read(plan.posterior_key);
  blob.read(plan.settings).read(plan.notes);
  if (format >= 2) blob.read(plan.regulators).read(plan.has_draws);
  if (format < 3) return plan;
  blob.read(plan.has_probabilities);
  if (const auto fdr = blob.get<double>(); fdr > 0) plan.fdr = fdr;
  blob.read(plan.shuffled).read(plan.halves).read(plan.groups.parents).read(plan.branches);
  if (format < 4) return plan;
  Revisions& steps = plan.revisions;
  blob.read(plan.symmetrize)
      .read(steps.summaries)
      .read(steps.controls)
      .read(steps.modules)
      .read(steps.shown_cells);
  if (format < 5) return plan;
  blob.read(plan.given_factors).read(plan.cells);
  blob.read(plan.replicates.column).read(plan.replicates.names).read(plan.replicates.blocks);
  return plan;
}

}  // namespace tvnet
