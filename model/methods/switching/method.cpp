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

#include <array>
#include "model/base/context.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/random.hpp"
#include "model/data/group_correlations.hpp"
#include "model/data/measurement.hpp"
#include "model/data/screening.hpp"
#include "model/methods/estimate.hpp"
#include "model/methods/switching/chain.hpp"
#include "model/methods/switching/path_filter.hpp"
#include "model/methods/switching/path_summary.hpp"
#include "model/methods/switching/prior.hpp"
#include "model/methods/switching/rates.hpp"
#include "model/methods/switching/settling.hpp"
#include "model/methods/switching/true_levels.hpp"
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

/// One target's data, with each predictor's prior evidence.
struct TargetProblem {
  GroupCorrelations data;
  std::vector<double> odds;
  /// For marginal edges, P x T: a pair's correlation over that of its true levels.
  Eigen::ArrayXXd attenuation{};
};

/// Marginal edges: each pair alone, on the scale of Fisher's z over the pair's attenuation, whose precision
/// is known. The filter's answer is then exact. Calls `visit(j, filter)` for each predictor.
template <typename Visit>
void smooth_each_pair(const TargetProblem& problem, const SwitchingPrior& prior, const Visit& visit) {
  const GroupCorrelations& data = problem.data;
  PathFilter filter(prior);
  for (int j = 0; j < data.predictors(); ++j) {
    for (int t = 0; t < data.times(); ++t) {
      const double precision = data.xx[t](j, j) > 0 ? std::max(data.degrees[t] - 1, 0.0) : 0;
      const double attenuation = problem.attenuation(j, t);
      filter.set_estimate(t, std::atanh(std::clamp(data.xy(j, t), -0.995, 0.995)) / attenuation,
                          precision * attenuation * attenuation);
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
    const double values = std::pow(input_.data.screening().keep + 1, 2) * prior_.times();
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

    int round = 0;
    learn_rates(prior, std::max(candidates(genes.front()), 1), settle_ ? quick_learning : full_learning, [&] {
      std::vector<SwitchingCounts> counts(genes.size());
      context.for_each(std::ssize(genes), "", [&](std::int64_t i) {
        const GroupCorrelations& data = problems[i].data;
        if (std::ranges::max(data.degrees) == 0) return;
        counts[i].add_off(prior, candidates(genes[i]) - data.predictors());
        if (marginal_) {
          smooth_each_pair(problems[i], prior, [&](int, const PathFilter& filter) { counts[i].add(filter); });
          return;
        }
        if (round == 0) chains[i]->burn_in(learning_burn_in);
        chains[i]->wake_all();
        chains[i]->sweep([&](int, const PathFilter& filter, const SwitchingPath&) { counts[i].add(filter); });
      });
      ++round;
      SwitchingCounts all;
      for (const SwitchingCounts& part : counts) all += part;
      return all;
    });

    Chosen chosen;
    for (const NamedRate& rate : switching_rates) chosen.emplace_back(rate.name, prior.rates().*rate.value);
    return chosen;
  }

  void adopt(const Chosen& chosen) override {
    SwitchingRates rates;
    for (const NamedRate& rate : switching_rates) rates.*rate.value = find_chosen(chosen, rate.name).value();
    prior_.set_rates(rates);
  }

  [[nodiscard]] TargetEstimate fit(int target, std::span<const int> predictors, Workspace& workspace,
                                   const Context& context) const override {
    const TargetProblem problem = problem_of(target, predictors);
    const Key key = input_.streams.of_target(target);
    std::vector summaries(predictors.size(), PathSummary(prior_.times()));
    workspace.posterior.predictors = 0;
    if (marginal_) {
      summarise_pairs(problem, key, summaries);
    } else {
      std::array<std::vector<PathSummary>, 2> halves;
      if (input_.want_halves) halves.fill(summaries);
      summarise_chains(problem, key, summaries, halves, workspace.posterior, context);
      for (std::size_t half = 0; half < halves.size() && input_.want_halves; ++half) {
        workspace.halves[half] = {target, {predictors.begin(), predictors.end()}};
        for (const PathSummary& summary : halves[half]) summary.append_to(workspace.halves[half], false);
      }
    }

    TargetEstimate estimate{target, {predictors.begin(), predictors.end()}};
    for (const PathSummary& summary : summaries) summary.append_to(estimate, input_.want_intervals);
    for (std::vector<float>* column : {&estimate.weight, &estimate.lower, &estimate.upper}) {
      for (int i = 0; marginal_ && i < std::ssize(*column); ++i) {
        const auto attenuation =
            static_cast<float>(problem.attenuation(i / prior_.times(), i % prior_.times()));
        (*column)[i] = std::clamp(std::tanh((*column)[i] * attenuation) / attenuation, -1.F, 1.F);
      }
    }
    return estimate;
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
    const PreparedData& data = input_.data;
    const Measurement* measurement = data.measurement();
    // The spread of diluted scores says nothing of the gene.
    const bool own = marginal_ || (measurement != nullptr && data.transform() != "none");
    TargetProblem problem{
        data.correlations(target, predictors, own ? Spreads::own : Spreads::pooled_if_alike),
        std::move(odds)};
    if (marginal_) problem.attenuation.setOnes(std::ssize(predictors), prior_.times());
    if (measurement == nullptr) return problem;
    for (int j = 0; j < problem.attenuation.rows(); ++j) {
      for (int t = 0; t < prior_.times(); ++t) {
        problem.attenuation(j, t) =
            std::max(measurement->attenuation(target, t) * measurement->attenuation(predictors[j], t), 1e-4F);
      }
    }
    if (!marginal_ && data.transform() == "counts")
      regress_on_true_levels(problem.data, *measurement, target, predictors);
    return problem;
  }

  void summarise_chains(const TargetProblem& problem, const Key& key, std::vector<PathSummary>& summaries,
                        std::array<std::vector<PathSummary>, 2>& halves, Posterior& posterior,
                        const Context& context) const {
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
      summaries[j].add(filter);
      if (settling) settling->add(j, filter);
      if (input_.want_intervals) summaries[j].add_draw(path);
      if (input_.want_halves) halves[2 * done < sweeps * sampler_.chains ? 0 : 1][j].add(filter);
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

  void summarise_pairs(const TargetProblem& problem, const Key& key,
                       std::vector<PathSummary>& summaries) const {
    Rng rng(key);
    SwitchingPath path(prior_.times());
    smooth_each_pair(problem, prior_, [&](int j, const PathFilter& filter) {
      summaries[j].add(filter);
      // Below 5%, both ends of the interval are 0.
      if (!input_.want_intervals || filter.ever_on() < 0.05) return;
      for (int draw = 0; draw < sampler_.draws; ++draw) {
        filter.draw(path, rng);
        summaries[j].add_draw(path);
      }
    });
  }

  const MethodInput& input_;
  ModelOptions model_;
  SamplerOptions sampler_;
  std::optional<double> settle_;
  bool marginal_;
  SwitchingPrior prior_;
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
