#include "model/methods/switching/method.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/base/context.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/random.hpp"
#include "model/data/group_correlations.hpp"
#include "model/data/screening.hpp"
#include "model/methods/estimate.hpp"
#include "model/methods/switching/chain.hpp"
#include "model/methods/switching/path_filter.hpp"
#include "model/methods/switching/population_filter.hpp"
#include "model/methods/switching/prior.hpp"
#include "model/methods/switching/rates.hpp"
#include "model/methods/switching/settling.hpp"
#include "model/methods/switching/target_summaries.hpp"
#include "model/priors/options.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {
namespace {

/// The rates are learnt on so many genes at most, and on fewer if their correlations would be more numbers
/// than the second.
constexpr double most_learning_genes = 256;
constexpr double most_learning_values = 5e7;
constexpr int learning_burn_in = 10;

bool is_marginal(const Settings& settings) { return settings.text("edges") == "marginal"; }

/// Marginal edges: each pair alone, so the filter's answer is exact. Calls `visit(j, filter)` for each
/// predictor.
template <typename Visit>
void smooth_each_pair(const TargetProblem& problem, const SwitchingPrior& prior, const Visit& visit) {
  const GroupCorrelations& data = problem.data;
  PathFilter filter(prior);
  for (int j = 0; j < data.predictors(); ++j) {
    for (int t = 0; t < data.times(); ++t) {
      filter.set_estimate(t, problem.on_scale(data.xy(j, t), j, t),
                          data.xx[t](j, j) > 0 ? problem.precision_on_scale(data.degrees[t], j, t) : 0);
    }
    filter.filter(problem.odds[j]);
    filter.smooth();
    visit(j, filter);
  }
}

/// `draws` holds those of all chains, each in the posterior's layout.
void keep_draws(const std::vector<std::vector<float>>& draws, Posterior& posterior) {
  posterior.coefficients.reset(posterior.predictors, static_cast<int>(draws.size()), posterior.time_points);
  for (int i = 0; i < std::ssize(draws); ++i) posterior.coefficients.record(i, draws[i]);
}

class Switching final : public Method {
 public:
  explicit Switching(const MethodInput& input)
      : input_(input),
        model_(model_options(input.settings)),
        sampler_(sampler_options(input.settings)),
        settle_(input.settings.number("settle")),
        marginal_(is_marginal(input.settings)),
        prior_(input.data.view().groups, model_.uneven_time, marginal_ ? 2.5 : 1.2) {
    prior_.counts_seen_steps_only = input.data.measurement() != nullptr;
    if (input.data.replicates().show_spread())
      spread_.emplace(input.data.replicates(), input.data.view().groups);
  }

  /// A keyed sample of all genes, so that the rates do not depend on which are targets, nor much on the seed.
  [[nodiscard]] std::vector<int> learning_targets() const override {
    std::vector<std::pair<Key, int>> keyed;
    keyed.reserve(input_.data.genes());
    const Streams streams =
        input_.data.measurement() == nullptr ? input_.streams : Streams{Key(), input_.streams.names};
    for (int gene = 0; gene < input_.data.genes(); ++gene)
      keyed.emplace_back(streams.of_target(gene).with("sample"), gene);
    std::ranges::sort(keyed);
    const double keep = input_.data.screening().keep;
    double values = std::pow(keep + 1, 2) * prior_.times();
    if (spread_)
      values += keep * (8 * std::pow(prior_.times() + 4, 2) +
                        static_cast<double>(input_.data.replicates().blocks.size()));
    const auto most =
        static_cast<std::size_t>(std::clamp(most_learning_values / values, 1.0, most_learning_genes));
    std::vector<int> genes;
    for (std::size_t i = 0; i < std::min(most, keyed.size()); ++i) genes.push_back(keyed[i].second);
    return genes;
  }

  [[nodiscard]] Chosen learn(Context& context) const override {
    const std::vector<int> genes = learning_targets();
    const std::vector<Screened> screened = input_.data.screen(genes, context);
    std::vector<TargetProblem> problems(genes.size());
    std::vector<std::optional<SwitchingChain>> chains(genes.size());
    SwitchingPrior prior = prior_;
    context.for_each(std::ssize(genes), "", [&](std::int64_t i) {
      problems[i] = problem_of(genes[i], screened[i].predictors);
      if (!marginal_)
        chains[i].emplace(problems[i].data, prior, problems[i].odds, stream("learning", genes[i]));
    });

    std::optional<ReplicateSpread> spread = spread_;
    const Chosen chances = spread ? spread->learn(problems, context) : Chosen();
    std::vector<std::optional<PopulationFilter>> populations(genes.size());
    if (spread) {
      spread->adopt(chances);
      context.for_each(std::ssize(genes), "",
                       [&](std::int64_t i) { populations[i].emplace(prior, *spread, problems[i]); });
    }

    int round = 0;
    const LearningPlan plan = settle_ || spread ? quick_learning : full_learning;
    learn_rates(prior, std::max(candidates(genes.front()), 1), plan, [&] {
      std::vector<SwitchingCounts> counts(genes.size());
      context.for_each(std::ssize(genes), "", [&](std::int64_t i) {
        const GroupCorrelations& data = problems[i].data;
        if (std::ranges::max(data.degrees) == 0) return;
        counts[i].add_off(prior, candidates(genes[i]) - data.predictors());
        const auto count = [&](int j, const PathFilter& filter) {
          if (!populations[i]) return counts[i].add(filter);
          populations[i]->judge(j, filter);
          counts[i].add(*populations[i]);
        };
        if (marginal_) return smooth_each_pair(problems[i], prior, count);
        if (round == 0) chains[i]->burn_in(learning_burn_in);
        chains[i]->wake_all();
        chains[i]->sweep([&](int j, const PathFilter& filter, const SwitchingPath&) { count(j, filter); });
      });
      ++round;
      SwitchingCounts all;
      for (const SwitchingCounts& part : counts) all += part;
      return all;
    });

    Chosen chosen;
    for (const NamedRate& rate : switching_rates) chosen.emplace_back(rate.name, prior.rates().*rate.value);
    chosen.insert(chosen.end(), chances.begin(), chances.end());
    return chosen;
  }

  void adopt(const Chosen& chosen) override {
    SwitchingRates rates;
    for (const NamedRate& rate : switching_rates) rates.*rate.value = find_chosen(chosen, rate.name).value();
    prior_.set_rates(rates);
    if (spread_) spread_->adopt(chosen);
  }

  [[nodiscard]] TargetEstimate fit(int target, std::span<const int> predictors, Workspace& workspace,
                                   const Context& context) const override {
    const TargetProblem problem = problem_of(target, predictors);
    const Key key = input_.streams.of_target(target);
    TargetSummaries summaries(input_, prior_, spread_ ? &*spread_ : nullptr, problem, key);
    workspace.posterior.predictors = 0;
    if (marginal_) {
      smooth_each_pair(problem, prior_, [&](int j, const PathFilter& filter) {
        summaries.add_exact(j, filter, sampler_.draws);
      });
    } else {
      run_chains(problem, key, summaries, workspace.posterior, context);
      for (int half = 0; half < 2 && input_.want_halves; ++half)
        workspace.halves[half] = summaries.half_estimate(half, target, predictors);
    }
    return summaries.estimate(target, predictors);
  }

 private:
  [[nodiscard]] Key stream(std::string_view purpose, int gene) const {
    return input_.streams.of_target(gene).with(purpose);
  }

  /// The predictors that a target has before screening.
  [[nodiscard]] int candidates(int target) const {
    const std::optional<std::vector<int>>& regulators = input_.data.screening().regulators;
    if (!regulators) return input_.data.genes() - 1;
    return static_cast<int>(regulators->size()) - (std::ranges::binary_search(*regulators, target) ? 1 : 0);
  }

  /// A pair whose lambda is half the common one has twice the odds of coming on.
  [[nodiscard]] TargetProblem problem_of(int target, std::span<const int> predictors) const {
    std::vector<double> odds = input_.lambdas.factors(target, predictors, model_.lambda);
    odds.resize(predictors.size(), 1);
    for (double& factor : odds) factor = 1 / factor;
    return target_problem(input_.data, marginal_, target, predictors, std::move(odds));
  }

  void run_chains(const TargetProblem& problem, const Key& key, TargetSummaries& summaries,
                  Posterior& posterior, const Context& context) const {
    // Every path is visited at least once.
    int sweeps = std::max(sampler_.draws, SwitchingChain::idle_period);
    int done = 0;
    if (input_.want_draws) {
      posterior.predictors = problem.data.predictors();
      posterior.time_points = prior_.times();
      posterior.chains = sampler_.chains;
    }
    std::vector<std::vector<float>> draws;
    // The first chain sets the length of all.
    std::optional<Settling> settling;
    if (settle_) settling.emplace(problem.data.predictors(), prior_.times(), *settle_);
    const SwitchingChain::Visitor visitor = [&](int j, const PathFilter& filter, const SwitchingPath& path) {
      summaries.add_visit(j, filter, path, done, 2 * done < sweeps * sampler_.chains ? 0 : 1);
      if (settling) settling->add(j, filter);
    };
    for (int number = 1; number <= sampler_.chains; ++number) {
      SwitchingChain chain(problem.data, prior_, problem.odds, key.with("chain", number));
      for (int sweep = 0; sweep < sampler_.burn_in; ++sweep) {
        context.check();
        chain.burn_in(1);
      }
      for (int sweep = 1; sweep <= sweeps; ++sweep, ++done) {
        context.check();
        chain.sweep(visitor);
        if (settling && (2 * sweep >= sweeps || settling->is_halfway())) {
          sweeps = std::min(2 * sweep, sweeps);
          settling.reset();
        }
        if (!input_.want_draws) continue;
        std::vector<float>& draw = draws.emplace_back(padded(posterior.predictors) * prior_.times());
        for (int j = 0; j < posterior.predictors; ++j) {
          for (int t = 0; t < posterior.time_points; ++t)
            draw[posterior.coefficient(t, j)] = static_cast<float>(chain.paths()[j].values[t]);
        }
      }
    }
    if (input_.want_draws) keep_draws(draws, posterior);
  }

  const MethodInput& input_;
  ModelOptions model_;
  SamplerOptions sampler_;
  std::optional<double> settle_;
  bool marginal_;
  SwitchingPrior prior_;
  /// Empty unless replicates show one.
  std::optional<ReplicateSpread> spread_;
};

int direct_screen_size(int samples) { return std::clamp(static_cast<int>(std::sqrt(samples)), 24, 48); }
/// A gene is co-expressed with all its module, but has direct edges with few.
int marginal_screen_size(int /*samples*/) { return 100; }

MethodTraits switching_traits(const Settings& settings) {
  const bool marginal = is_marginal(settings);
  std::vector<std::string> idle;
  for (const Parameter& parameter : model_parameters()) {
    if (parameter.key != "prior" && parameter.key != "uneven_time") idle.push_back(parameter.key);
  }
  const bool true_levels = !settings.flag("as_measured");
  return {.revision = true_levels ? 2 : 1,
          .coefficients = !marginal,
          .intervals = true,
          .probabilities = true,
          .screening = {marginal ? marginal_screen_size : direct_screen_size, ScreeningScore::windows},
          .halves = !marginal && settings.integer("draws") >= 2 * SwitchingChain::idle_period,
          .idle_keys = std::move(idle),
          .true_levels = true_levels};
}

void check_switching(const Settings& settings) {
  if (const auto rho = settings.number("rho"))
    throw InputError(fmt::format("rho is {}, but the prior \"{}\" has no rho", *rho, settings.text("prior")));
}

void check_switching_size(const Settings& settings, const ProblemSize& size) {
  check_posterior_size(size.predictors, size.time_points, sampler_options(settings));
}

void describe_switching(const Settings& settings, Description& text) {
  text.say(is_marginal(settings)
               ? "Each pair's correlation was modelled alone, on the scale of Fisher's z."
               : "Each target was regressed on the other nodes, with a coefficient for each time.");
  if (!settings.is_default("transform")) {
    text.say(settings.flag("as_measured")
                 ? "Edges were between the values as measured."
                 : "For counts, edges were between the true levels of a Poisson-lognormal law.");
  }
  text.say(
      "Under the prior `switching`, an edge was on or off at each time by a Markov chain, whose rates were "
      "estimated from each data set by stochastic EM, without the truth.");
  if (!is_marginal(settings)) {
    text.say(settings.integer("chains") == 1
                 ? "One sampler ran for {draws} sweeps after a burn-in of {burn_in}."
                 : "Each of {chains} samplers ran for {draws} sweeps after a burn-in of {burn_in}.");
  }
  if (settings.number("settle")) {
    text.say("The EM took fewer and longer steps than by default.");
    if (!is_marginal(settings))
      text.say("A target's chains ended earlier if its probabilities reached a standard error of {settle}.");
  }
  text.say("An edge's score was its posterior probability, plus a tenth of its absolute posterior mean.");
  text.tells({"prior", "edges"});
  text.idle_unless(!is_marginal(settings), {"burn_in", "chains"});
  text.idle_unless(false, {"estimate"});
}

}  // namespace

MethodKind switching_method() {
  MethodKind method{.name = "two-way",
                    .prior = "switching",
                    .parameters = model_parameters(),
                    .samples = true,
                    .traits = switching_traits,
                    .make = make_method<Switching>,
                    .check = check_switching,
                    .check_size = check_switching_size,
                    .describe = describe_switching};
  std::ranges::find(method.parameters, "prior", &Parameter::key)->words.push_back(method.prior);
  method.parameters.push_back(
      {.key = "edges",
       .type = ParameterType::text,
       .fallback = std::string("direct"),
       .words = {"direct", "marginal"},
       .help = "switching: edges given the other genes, or co-expression of each pair alone",
       .listed_if_set = true});
  method.parameters.push_back(
      {.key = "settle",
       .min = 0.001,
       .max = 0.5,
       .help = "switching: end a chain once its probabilities have this standard error, such as 0.05",
       .listed_if_set = true});
  return method;
}

}  // namespace tvnet
