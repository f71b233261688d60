#include "experiments/jobs/study/config/new_measures.hpp"

#include <algorithm>
#include <cstddef>
#include <string>

#include "analysis/scoring/metric.hpp"

namespace tvnet {
namespace {

void key_measures_of(Design::Method& method, const MethodRecipe& recipe, const Design& design,
                     const std::string& select) {
  const MethodTraits traits =
      recipe.is_command() ? MethodTraits{.probabilities = true} : recipe.spec.traits();
  Key measures;
  bool scores_selection = false;
  bool scores_coefficients = false;
  for (const Metric& metric : metrics()) {
    if (std::ranges::count(design.metrics, metric.name) == 0 && metric.name != select) continue;
    if (metric.name == "partial_auc")
      measures = measures.with(metric.name, design.max_fpr.value_or(default_max_fpr));
    if ((metric.name == "mcc" || metric.needs_modules) && traits.probabilities)
      measures = measures.with(metric.name);
    if ((metric.name == "coefficient_rmse" || metric.name == "bias") && traits.coefficients_if_asked)
      scores_coefficients = true;
    scores_selection = scores_selection || (metric.takes_selection && traits.selects);
  }
  if (scores_selection) measures = measures.with("selection");
  if (scores_coefficients) measures = measures.with("coefficients");
  if (measures != Key()) method.id = measures.with("method", method.id).hex();
}

}  // namespace

void key_newer_measures(Experiment& experiment) {
  Design& design = experiment.design;
  for (std::size_t i = 0; i < design.methods.size(); ++i) {
    const MethodRecipe& recipe = experiment.methods[i];
    const std::string select =
        recipe.candidates.empty() ? "" : to_text(find_field(design.methods[i].fields, "select")->value);
    key_measures_of(design.methods[i], recipe, design, select);
    for (std::size_t j = 0; j < recipe.candidates.size(); ++j)
      key_measures_of(design.methods[i].candidates[j], recipe.candidates[j], design, select);
  }
}

}  // namespace tvnet
