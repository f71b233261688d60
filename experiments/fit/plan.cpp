#include "experiments/fit/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/engine/store/blob.hpp"

namespace tvnet {
namespace {

/// Covers the layout of the plan and of the results.
constexpr int fit_format = 3;

}  // namespace

bool FitPlan::is_requested(int gene) const { return std::ranges::binary_search(requested, gene); }

Key FitPlan::fit_key(int gene, Rows kept) const {
  return posterior_key.with("target", genes[gene]).with("rows", kept == Rows::all ? "all" : "strongest");
}

Key FitPlan::half_key(int gene) const { return posterior_key.with("target", genes[gene]).with("half"); }

Key FitPlan::control_key(Control control, int gene) const {
  return posterior_key.with("target", genes[gene]).with("control", control_name(control));
}

std::vector<Control> FitPlan::controls() const {
  std::vector<Control> all;
  if (shuffled) all.push_back(Control::shuffled);
  if (halves) all.insert(all.end(), {Control::first_half, Control::second_half});
  return all;
}

Key FitPlan::fingerprint() const {
  Key key = posterior_key;
  for (const int gene : requested) key = key.with("result", fit_key(gene, rows));
  if (add_neighbours) key = key.with("add_neighbours", threshold);
  if (stability) key = key.with("stability", threshold);
  if (fdr) key = key.with("fdr", *fdr);
  if (shuffled) key = key.with("shuffled", threshold);
  if (halves) key = key.with("halves");
  return key;
}

std::string pack_fit_plan(const FitPlan& plan) {
  BlobWriter blob;
  blob.put(fit_format).put(plan.genes).put(plan.time_labels).put(plan.groups.sizes).put(plan.groups.times);
  blob.put(plan.requested).put(plan.rows).put(plan.add_neighbours).put(plan.stability);
  blob.put(plan.group_intercepts).put(plan.threshold).put(plan.posterior_key);
  blob.put(plan.settings).put(plan.notes).put(plan.regulators).put(plan.has_draws);
  blob.put(plan.has_probabilities).put(plan.fdr.value_or(0)).put(plan.shuffled).put(plan.halves);
  return blob.put(plan.groups.parents).put(plan.branches).take();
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
  return plan;
}

}  // namespace tvnet
