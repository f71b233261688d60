#include "experiments/jobs/fit/problem.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <iterator>
#include <memory>
#include <set>
#include <string_view>
#include <tuple>
#include <utility>
#include <variant>

#include "experiments/engine/files/manifest.hpp"
#include "experiments/engine/files/threads.hpp"
#include "experiments/io/gene_list.hpp"
#include "experiments/io/lambda_table.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/text.hpp"
#include "model/data/data_view.hpp"
#include "model/data/prepared_data.hpp"
#include "model/data/screening.hpp"
#include "model/methods/method.hpp"
#include "model/priors/options.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {
namespace {

/// Some defaults of the input depend on the method.
InputOptions input_for_method(InputOptions input, const MethodSpec& spec) {
  input.will_transform = spec.settings.text("transform") != "none";
  if (input.bins && !input.detrend)
    input.detrend = input.will_transform || !input.covariates.empty() || spec.traits().probabilities;
  // Every reader knows how to find a covariate.
  for (const std::string& name : {input.total, input.replicate}) {
    if (!name.empty() && std::ranges::count(input.covariates, name) == 0) input.covariates.push_back(name);
  }
  if (!input.replicate.empty() && !spec.traits().probabilities)
    throw InputError(
        "<<replicate>> needs the method of tvnet infer; <<covariates>> takes out each replicate's level");
  return input;
}

Values with_method_keys(Values values) {
  if (const auto factors = values.extract(factors_option)) values[factors_parameter().key] = factors.mapped();
  return values;
}

std::vector<std::string> with_listed(std::vector<std::string> genes, const std::string& file) {
  if (!file.empty()) std::ranges::move(read_gene_list(file), std::back_inserter(genes));
  return genes;
}

Table draw_table(const Posterior& posterior, std::span<const int> predictors, const FitPlan& plan) {
  constexpr int digits_of_a_float = 9;
  const std::vector<int> draws = first_numbers(posterior.scalars.draws());
  const int length = posterior.scalars.draws() / posterior.chains;
  TableOf table(draws, digits_of_a_float);
  table.count(".chain", [&](int draw) { return draw / length + 1; })
      .count(".iteration", [&](int draw) { return draw % length + 1; })
      .count(".draw", [](int draw) { return draw + 1; });
  const auto add = [&](std::string name, const std::vector<double>& series) {
    table.number(std::move(name), [&](int draw) { return static_cast<float>(series[draw]); });
  };
  for (int i = 1; i <= posterior.intercepts; ++i)
    add(plan.group_intercepts ? fmt::format("a[{}]", i) : "a", posterior.scalars.series(i));
  add("tau", posterior.scalars.series(0));
  for (int j = 0; j < posterior.predictors; ++j) {
    for (int t = 0; t < posterior.time_points; ++t)
      add(fmt::format("b[{},{}]", t + 1, plan.genes[predictors[j]]),
          posterior.coefficients.series(posterior.coefficient(t, j)));
  }
  for (int j = 0; posterior.has_rho && j < posterior.predictors; ++j)
    add(fmt::format("rho[{}]", plan.genes[predictors[j]]), posterior.rho.series(j));
  return table.done();
}

}  // namespace

FitProblem::FitProblem(const RegressionOptions& options, const Values& defaults, const DataSource& source,
                       Context::Options run)
    : context(completed(run, options.threads)), show_(std::move(run.note)), seed_(options.seed_or_default()) {
  // Options and small files first: their mistakes should not wait for a large matrix to be read.
  const MethodSpec spec = make_method_spec(with_method_keys(options.method), defaults);
  const std::vector<std::string> targets = with_listed(options.targets, options.targets_file);
  const std::vector<std::string> regulators = with_listed(options.regulators, options.regulators_file);
  std::vector<std::string> warnings;
  const std::optional<LambdaTable> lambdas =
      options.lambda_file.empty() ? options.lambdas
                                  : read_lambda_table(options.lambda_file, spec.common_lambda(), warnings);

  const InputOptions reading = input_for_method(options.input, spec);
  detrended_ = reading.detrend == true;
  data = source(reading, context);
  choose_genes(data, options.input, context);
  if (show_) show_(describe(data));
  remarks.warnings = data.warnings;
  for (const std::string& warning : warnings) warn(warning);
  warn_of_groups(spec.settings);
  warn_of_large_means(spec);

  input = {
      .data = data.view(),
      .targets = targets.empty() ? first_numbers(data.matrix.genes()) : find_genes(data, targets, "target"),
      .streams = {fit_streams(seed_, spec), data.genes},
      .want_intervals = spec.traits().intervals && !spec.traits().draws,
      .held_whole = false,
      .context = &context};
  input.data.noise = Key().with("seed", seed_);
  std::ranges::sort(input.targets);
  if (!regulators.empty()) {
    GeneMatches matches = match_genes(data, regulators, "regulator");
    if (matches.warning) context.note(*matches.warning);
    input.regulators = std::move(matches.rows);
  }
  if (lambdas) use_lambdas(*lambdas, spec.common_lambda());
  pipeline.emplace(spec, input);
}

Context::Options FitProblem::completed(Context::Options run, std::optional<int> threads) {
  run.threads = resolve_threads(threads);
  run.note = [this](const std::string& note) {
    remarks.notes.push_back(note);
    if (show_) show_(note);
  };
  return run;
}

void FitProblem::warn(const std::string& sentence) {
  remarks.warnings.push_back(sentence);
  if (show_) show_("warning: " + sentence);
}

void FitProblem::warn_of_groups(const Settings& settings) {
  const auto is_set = [&](const char* key) { return settings.has(key) && settings.flag(key); };
  if (is_set("uneven_time") && data.times_are_ranks && data.groups.count() > 2) {
    warn(
        "<<uneven_time>> has no effect, as the labels of the groups hold no times that rise; for real gaps, "
        "give <<time>> a column of numbers.");
  }
  // An intercept is shrunk towards zero, and what is left of its group's mean goes to the coefficients.
  constexpr int enough_cells = 10;
  const auto small = std::ranges::count_if(data.groups.sizes, [](int size) { return size < enough_cells; });
  if (is_set("group_intercepts") && data.groups.count() > 1 && 4 * small >= data.groups.count()) {
    warn(fmt::format(
        "{} of the {} time groups have fewer than {} cells. Groups so small leave a trend in, in spite of "
        "<<group_intercepts>>, and genes that share it get edges; make larger groups with <<bins>>.",
        small, data.groups.count(), enough_cells));
  }
}

void FitProblem::warn_of_large_means(const MethodSpec& spec) {
  // In standard deviations of the intercept's prior.
  constexpr double large_mean = 3;
  if (!spec.traits().draws || spec.settings.flag("standardize") || spec.settings.text("transform") != "none")
    return;
  double largest = 0;
  int farthest = 0;
  for (int gene = 0; gene < data.matrix.genes(); ++gene) {
    double sum = 0;
    for (const MatrixEntry& entry : data.matrix.entries(gene)) sum += entry.value;
    if (std::abs(sum) <= std::abs(largest)) continue;
    largest = sum;
    farthest = gene;
  }
  if (const double mean = largest / data.matrix.cells(); std::abs(mean) > large_mean) {
    warn(
        fmt::format("The mean of {} is {:.3g}, but the model's prior holds the intercept near 0. With "
                    "<<no_standardize>> the "
                    "coefficients must then make up for the means, and can be far off, even in sign. Centre "
                    "the data, or let "
                    "them be standardised.",
                    cite(data.genes[farthest]), mean));
  }
}

void FitProblem::use_lambdas(const LambdaTable& table, double common) {
  input.lambdas = table.among(data.genes, common);
  if (input.lambdas.empty())
    throw InputError(fmt::format(
        "{}: no row names two genes of the data. Names must match, letter case included", table.source));
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const LambdaTable::Row& row : table.rows) pairs.emplace(row.regulator, row.target);
  if (const std::size_t unused = pairs.size() - input.lambdas.entries().size(); unused > 0)
    warn(fmt::format("{} of the {} pairs in {} name a gene that is not in the data, and are not used.",
                     unused, pairs.size(), table.source));
}

std::vector<std::string> FitProblem::sentences() const {
  std::vector<std::string> all = remarks.warnings;
  all.insert(all.end(), remarks.notes.begin(), remarks.notes.end());
  return all;
}

nlohmann::ordered_json FitProblem::settings(const OptionList& options) const {
  using Json = nlohmann::ordered_json;
  const auto as_json = [](const Parameter& parameter, const Value& value) {
    const bool is_real = parameter.type == ParameterType::real && std::holds_alternative<double>(value);
    return is_real ? Json(std::get<double>(value)) : value_to_json(value);
  };
  const Settings& method = spec().settings;
  const std::string prior = method.has("prior") ? method.text("prior") : "";
  Json json = Json::object();
  for (const Option& option : options) {
    if (std::holds_alternative<Values*>(option.field)) continue;
    json[fold_case(option.name())] =
        option.list() != nullptr ? Json(*option.list()) : as_json(option.parameter, option.value());
  }
  json["kind"] = spec().kind->name;
  for (const Parameter& parameter : method.parameters()) {
    const bool offered =
        parameter.key == "prior" || std::ranges::count(options, parameter.key, &Option::name) > 0;
    if (offered && !is_of_other_prior(parameter.key, prior))
      json[parameter.key] = as_json(parameter, method.value(parameter.key));
  }
  const PreparedData& prepared = pipeline->input().data;
  if (!method.is_default(factors_parameter().key))
    json[factors_option] = value_to_json(method.value(factors_parameter().key));
  json["detrend"] = detrended_;
  json["screen"] = prepared.screening().keep;
  json["screen_score"] = screening_score_names[static_cast<int>(prepared.screening().score)];
  json["transform"] = prepared.transform();
  json["seed"] = seed_;
  for (const char* key : {"transform", "symmetrize"}) {
    if (method.is_default(key)) json.erase(key);
  }
  if (input.lambdas.empty()) json.erase("lambda_direction");
  for (const char* key : {"missing_code", "within", "keep", "replicate"}) {
    if (json[key].empty()) json.erase(key);
  }
  // The first changes no result, and a manifest lists the targets by themselves.
  for (const char* key : {"threads", "targets", "targets_file"}) json.erase(key);
  return json;
}

FitPlan plan_fit(FitOptions options, const FitProblem& problem) {
  FitPlan plan = plan_fit(*problem.pipeline, problem.data.key);
  if (options.save_draws && !plan.has_draws)
    throw InputError("<<save_draws>> needs a method that keeps its draws");
  if (options.stability && plan.has_probabilities)
    throw InputError(
        "<<stability>> compares medians; for this prior, tvnet infer compares two halves of the cells");
  plan.time_labels = problem.data.time_labels;
  plan.branches = problem.data.branches;
  if (options.rows == "auto")
    options.rows = plan.requested.size() <= max_detailed_targets ? "all" : "strongest";
  plan.rows = options.rows == "all" ? Rows::all : Rows::strongest;
  plan.add_neighbours = options.add_neighbours;
  plan.stability = options.stability;
  plan.shuffled = options.shuffle;
  plan.threshold = options.threshold;
  if (options.infer) {
    plan_inference(plan, *problem.pipeline, options.fdr, options.controls);
    plan.cells = problem.data.cells;
  }
  options.controls = plan.shuffled;
  plan.settings = problem.settings(options_of(options))
                      .dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
  plan.notes = problem.sentences();
  return plan;
}

void draw_again(FitProblem& problem, const FitResults& results, std::span<const int> targets,
                const std::function<void(std::size_t position, Table draws)>& keep) {
  Workspaces workspaces;
  problem.context.for_each(std::ssize(targets), "sets of draws", [&](std::int64_t i) {
    const std::vector<int> predictors = results.target(targets[i]).value().estimate.predictors;
    const std::shared_ptr<Workspace> workspace = workspaces.borrow();
    std::ignore = problem.pipeline->fit(targets[i], predictors, *workspace, problem.context);
    keep(i, draw_table(workspace->posterior, predictors, results.plan()));
  });
}

}  // namespace tvnet
