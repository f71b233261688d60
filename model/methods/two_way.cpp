#include "model/methods/two_way.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "model/base/context.hpp"
#include "model/base/error.hpp"
#include "model/base/parameter.hpp"
#include "model/data/prepared_data.hpp"
#include "model/data/regression.hpp"
#include "model/data/screening.hpp"
#include "model/methods/estimate.hpp"
#include "model/priors/options.hpp"
#include "model/priors/prior.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {
namespace {

/// Tuning pools this many targets at most, spread evenly over those that are fitted.
constexpr std::size_t max_tuning_targets = 40;

TuningOptions automatic_values(const Settings& settings, int time_points) {
  return {.tune_lambda = !settings.number("lambda"),
          .tune_k = !settings.number("k") && can_tune_k(model_options(settings), time_points)};
}

class TwoWay final : public Method {
 public:
  explicit TwoWay(const MethodInput& input)
      : input_(input),
        model_(model_options(input.settings)),
        common_lambda_(model_.lambda),
        sampler_(sampler_options(input.settings)),
        automatic_(automatic_values(input.settings, input.data.view().groups.count())) {}

  [[nodiscard]] std::vector<int> learning_targets() const override {
    return spread_evenly(input_.targets,
                         automatic_.tune_lambda || automatic_.tune_k ? max_tuning_targets : 0);
  }

  [[nodiscard]] Chosen learn(Context& context) const override {
    const Tuning tuning = tune_on_targets(input_, learning_targets(), automatic_, context);
    Chosen chosen;
    if (automatic_.tune_lambda) chosen.emplace_back("lambda", tuning.lambda);
    if (automatic_.tune_k) chosen.emplace_back("k", tuning.k);
    return chosen;
  }

  void adopt(const Chosen& chosen) override {
    model_.lambda = find_chosen(chosen, "lambda").value_or(model_.lambda);
    model_.k = find_chosen(chosen, "k").value_or(model_.k);
  }

  [[nodiscard]] TargetEstimate fit(int target, std::span<const int> predictors, Workspace& workspace,
                                   const Context& context) const override {
    ModelOptions model = model_;
    model.lambda_factors = input_.lambdas.factors(target, predictors, common_lambda_);
    Posterior& posterior = workspace.posterior;
    sample_posterior(input_.data.regressions().build(target, predictors), model, sampler_,
                     input_.streams.of_target(target), posterior, context);

    TargetEstimate estimate{target, {predictors.begin(), predictors.end()}, posterior.path_estimates()};
    if (input_.want_halves) {
      workspace.halves = {{{target, estimate.predictors, posterior.path_estimates(DrawPart::first_half)},
                           {target, estimate.predictors, posterior.path_estimates(DrawPart::second_half)}}};
    }
    if (input_.want_intervals) {
      estimate.lower = posterior.path_quantiles(0.05);
      estimate.upper = posterior.path_quantiles(0.95);
    }
    return estimate;
  }

 private:
  const MethodInput& input_;
  ModelOptions model_;
  /// As MethodSpec::common_lambda: tuning does not move it.
  double common_lambda_;
  SamplerOptions sampler_;
  TuningOptions automatic_;
};

std::unique_ptr<Method> make_two_way(const MethodInput& input) {
  if (!input.data.view().groups.parents.empty())
    throw InputError("time groups that form a tree need the prior \"switching\"");
  return make_method<TwoWay>(input);
}

MethodTraits two_way_traits(const Settings& settings) {
  const SamplerOptions sampler = sampler_options(settings);
  return {.revision = prior_kind(settings.text("prior")).revision,
          .intervals = true,
          .draws = true,
          .halves = sampler.draws > 1 || sampler.chains > 1,
          .idle_keys = idle_keys(model_options(settings))};
}

void check_two_way(const Settings& settings) {
  check_options(model_options(settings));
  if (!settings.is_default("edges"))
    throw InputError("edges is \"marginal\", which needs the prior \"switching\"");
  if (settings.number("settle")) throw InputError("settle is set, which needs the prior \"switching\"");
}

void check_two_way_size(const Settings& settings, const ProblemSize& size) {
  check_posterior_size(size.predictors, size.time_points, sampler_options(settings));

  const TuningOptions automatic = automatic_values(settings, size.time_points);
  if (automatic.tune_lambda || automatic.tune_k)
    check_tuning_size(std::min<std::size_t>(size.targets, max_tuning_targets), size.predictors,
                      size.time_points);
}

void describe_two_way(const Settings& settings, Description& text) {
  const PriorKind& prior = prior_kind(settings.text("prior"));
  text.say(
      "Each target was regressed on the other nodes, with a coefficient for each time (Bartlett, Kosmidis "
      "and "
      "Silva, 2021).");
  text.say(prior.sentence);
  text.say(settings.number("lambda") ? "The sparsity λ was {lambda}."
                                     : "The sparsity λ was estimated from each data set, without the truth.");
  if (settings.number("rho")) {
    text.say("The correlation ρ of neighbouring times was fixed at {rho}.");
  } else if (prior.has_rho) {
    text.say(
        settings.number("k")
            ? "The correlation ρ of neighbouring times had a density proportional to exp(kρ), where k was "
              "{k}."
            : "The correlation ρ of neighbouring times had a density proportional to exp(kρ), where k was "
              "estimated from each data set, without the truth.");
  }
  text.say(settings.integer("chains") == 1
               ? "One Markov chain gave {draws} draws after a burn-in of {burn_in} sweeps."
               : "Each of {chains} Markov chains gave {draws} draws after a burn-in of {burn_in} sweeps.");
  text.say("An edge's score was the absolute posterior {estimate}.");
  text.tells({"prior", "lambda", "k"});
  text.idle_unless(false, {"edges", "settle"});
}

}  // namespace

Tuning tune_on_targets(const MethodInput& input, std::span<const int> targets, TuningOptions options,
                       Context& context) {
  const PreparedData& data = input.data;
  check_tuning_size(targets.size(), data.screening().keep, data.view().groups.count());
  const ModelOptions model = model_options(input.settings);
  const std::vector<Screened> screened = data.screen(targets, context);
  std::vector<Regression> regressions(targets.size());
  options.lambda_factors.resize(targets.size());
  context.for_each(std::ssize(targets), "", [&](std::int64_t i) {
    regressions[i] = data.regressions().build(targets[i], screened[i].predictors);
    options.lambda_factors[i] = input.lambdas.factors(targets[i], screened[i].predictors, model.lambda);
  });
  return tune_prior(regressions, model, options, input.streams.key, context);
}

MethodKind two_way_method(std::vector<Parameter> parameters) {
  return {.name = "two-way",
          .parameters = std::move(parameters),
          .samples = true,
          .traits = two_way_traits,
          .make = make_two_way,
          .check = check_two_way,
          .check_size = check_two_way_size,
          .describe = describe_two_way};
}

}  // namespace tvnet
