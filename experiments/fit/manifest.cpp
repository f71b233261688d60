#include "experiments/fit/manifest.hpp"

#include <nlohmann/json.hpp>

#include "experiments/engine/store/manifest.hpp"

namespace tvnet {
namespace {

using FitJson = nlohmann::ordered_json;

template <typename T>
FitJson value_or_null(const std::optional<T>& value) {
  return value ? FitJson(*value) : FitJson();
}

FitJson text_or_null(const std::string& text) { return text.empty() ? FitJson() : FitJson(text); }

FitJson regression_settings(const RegressionOptions& options, const FitProblem& problem) {
  const InputOptions& input = options.input;
  FitJson settings{{"data", input.data},
                   {"cells", text_or_null(input.cells)},
                   {"time", input.time},
                   {"order", input.order},
                   {"bins", value_or_null(input.bins)},
                   {"genes_in", text_or_null(input.genes_in)},
                   {"layer", text_or_null(input.layer)},
                   {"gene_names", text_or_null(input.gene_names)},
                   {"encoding", text_or_null(input.encoding)},
                   {"ignore", input.ignore},
                   {"missing", input.missing},
                   {"normalize", input.normalize},
                   {"log1p", input.log1p},
                   {"regulators", text_or_null(options.regulators)}};
  if (!input.samples.empty()) settings["samples"] = input.samples;
  if (!input.gene_names_file.empty()) settings["gene_names_file"] = input.gene_names_file;
  if (!input.first_column.empty()) settings["first_column"] = input.first_column;
  if (input.no_header) settings["no_header"] = true;
  if (input.by_position) settings["by_position"] = true;
  if (!input.tree.empty()) settings["tree"] = input.tree;
  if (!input.branch.empty()) settings["branch"] = input.branch;
  if (!input.covariates.empty()) settings["covariates"] = input.covariates;
  if (problem.data.covariates.size() > input.covariates.size()) settings["detrend"] = true;
  if (!input.genes.empty()) settings["genes"] = input.genes;
  if (!input.genes_column.empty()) settings["genes_column"] = input.genes_column;
  if (input.variable_genes) settings["variable_genes"] = *input.variable_genes;
  const MethodSpec& spec = problem.spec();
  settings["kind"] = spec.kind->name;
  for (const Parameter& parameter : spec.settings.parameters()) {
    const Value& value = spec.settings.value(parameter.key);
    const bool is_real = parameter.type == ParameterType::real && std::holds_alternative<double>(value);
    settings[parameter.key] = is_real ? FitJson(std::get<double>(value)) : value_to_json(value);
  }
  const ScreeningOptions& screening = problem.pipeline->input().data.screening();
  settings["screen"] = screening.keep;
  settings["screen_score"] = screening_score_names[static_cast<int>(screening.score)];
  settings["seed"] = options.seed_or_default();
  settings.erase("symmetrize");
  settings["transform"] = problem.pipeline->input().data.transform();
  if (spec.settings.is_default("transform")) settings.erase("transform");
  if (options.lambda_table.empty()) settings.erase("lambda_direction");
  if (settings.value("prior", "") != "laplace-neg") {
    settings.erase("neg_shape");
    settings.erase("neg_scale");
  }
  return settings;
}

FitJson data_facts(std::size_t genes, const TimeGroups& groups, const std::vector<std::string>& labels) {
  FitJson list = FitJson::array();
  for (int t = 0; t < groups.count(); ++t) {
    list.push_back({{"label", labels[t]}, {"time", groups.times[t]}, {"cells", groups.sizes[t]}});
    if (!groups.parents.empty() && groups.parent(t) >= 0) list.back()["parent"] = labels[groups.parent(t)];
  }
  return {{"genes", genes}, {"cells", groups.samples()}, {"groups", list}};
}

FitJson names_of_genes(std::span<const int> rows, const std::vector<std::string>& genes) {
  FitJson names = FitJson::array();
  for (const int gene : rows) names.push_back(genes[gene]);
  return names;
}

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
          {"modules", inference.modules ? FitJson(inference.modules->count()) : FitJson()}};
}

FitJson control_facts(const Controls& controls) {
  FitJson facts{{"shuffled_pairs", controls.shuffled_pairs}, {"shuffled_changes", controls.shuffled_changes}};
  if (const auto& halves = controls.halves) {
    facts.update({{"half_pairs", halves->pairs},
                  {"half_confirmed", halves->confirmed},
                  {"called_in_both_halves", halves->called_in_both}});
  }
  if (const auto& modules = controls.modules) {
    facts.update({{"shuffled_modules", modules->shuffled_modules},
                  {"placed_by_both_halves", modules->placed_by_both},
                  {"module_agreement", modules->agreement}});
  }
  return facts;
}

}  // namespace

std::string fit_settings_json(const FitOptions& options, const FitProblem& problem, Rows rows) {
  FitJson settings = regression_settings(options.regressions, problem);
  settings.update({{"lambda_table", text_or_null(options.regressions.lambda_table)},
                   {"rows", rows == Rows::all ? "all" : "strongest"},
                   {"add_neighbours", options.add_neighbours},
                   {"stability", options.stability},
                   {"threshold", options.threshold}});
  if (options.shuffle) settings["shuffle"] = true;
  if (options.infer) {
    settings["fdr"] = options.infer->fdr;
    for (const char* unused :
         {"lambda", "k", "rho", "group_intercepts", "add_neighbours", "stability", "threshold"})
      settings.erase(unused);
  }
  return settings.dump(-1, ' ', false, FitJson::error_handler_t::replace);
}

std::vector<std::pair<std::string, std::string>> settings_as_text(const std::string& json) {
  std::vector<std::pair<std::string, std::string>> facts;
  const FitJson settings = FitJson::parse(json);
  for (const auto& [name, value] : settings.items()) {
    if (value.empty() || (value == false && name != "standardize")) continue;
    facts.emplace_back(name, value.is_string() ? value.get<std::string>() : value.dump());
  }
  return facts;
}

void write_fit_manifest(const StoredFit& stored, const FitFindings& findings) {
  const FitPlan& plan = stored.plan();
  FitJson manifest = stored_manifest(stored.store());
  manifest["partial"] = findings.done < findings.planned || !stored.store().finished();
  manifest["settings"] = FitJson::parse(plan.settings);
  manifest["data"] = data_facts(plan.genes.size(), plan.groups, plan.time_labels);
  for (const auto& [name, value] : stored.chosen().value_or(Chosen())) manifest["chosen"][name] = value;
  manifest["targets_planned"] = findings.planned;
  manifest["targets_done"] = findings.done;
  manifest["failures"] = FitJson::array();
  for (const auto& [target, message] : findings.failures) {
    manifest["failures"].push_back({{"target", target}, {"message", message}});
  }
  manifest["convergence"] = convergence_facts(findings.convergence);
  if (plan.stability) {
    const Agreement& agreement = findings.agreement;
    manifest["stability"] = {{"targets", findings.refitted},
                             {"correlation", agreement.correlation()},
                             {"edges", agreement.edges()},
                             {"same_sign", agreement.same_sign()},
                             {"recovered", agreement.recovered()}};
  }
  if (const auto& inference = findings.inference) {
    manifest["network"] = inference_facts(*inference);
    if (inference->controls) manifest["controls"] = control_facts(*inference->controls);
  }
  if (const auto& control = findings.shuffled) {
    manifest["controls"] = {{"threshold", control->threshold},
                            {"pairs", control->pairs},
                            {"shuffled_pairs", control->shuffled_pairs}};
  }
  manifest["warnings"] = findings.warnings;
  manifest["notes"] = plan.notes;
  for (const std::string& note : findings.notes) manifest["notes"].push_back(note);
  manifest["targets"] = names_of_genes(plan.requested, plan.genes);
  write_manifest(stored.store().folder(), manifest);
}

void write_tune_manifest(const TuneOptions& options, const FitProblem& problem, std::span<const int> targets,
                         const TuneSummary& summary) {
  FitJson manifest = common_manifest("tune");
  manifest["lambda"] = summary.lambda;
  manifest["k"] = summary.k;
  manifest["settings"] = regression_settings(options.regressions, problem);
  for (const Parameter& parameter : sampler_parameters()) manifest["settings"].erase(parameter.key);
  manifest["settings"].update(
      {{"only", text_or_null(options.only)}, {"iterations", options.iterations}, {"sweeps", options.sweeps}});
  manifest["data"] = data_facts(problem.data.genes.size(), problem.data.groups, problem.data.time_labels);
  manifest["warnings"] = summary.warnings;
  manifest["notes"] = problem.notes;
  manifest["targets"] = names_of_genes(targets, problem.data.genes);
  write_manifest(options.out, manifest);
}

}  // namespace tvnet
