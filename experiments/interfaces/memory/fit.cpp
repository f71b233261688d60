#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "analysis/network/network.hpp"
#include "analysis/report/network/network_page.hpp"
#include "experiments/fit/steps/convergence_tally.hpp"
#include "experiments/fit/steps/named_draws.hpp"
#include "experiments/input/text/words.hpp"
#include "experiments/interfaces/memory/columns.hpp"
#include "experiments/interfaces/memory/commands.hpp"
#include "experiments/interfaces/memory/fit_tables.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet::memory {
namespace {

/// The options of `tvnet fit` for what is kept, and those of `tvnet network` for the edges.
struct FitChoices {
  explicit FitChoices(NamedValues& options)
      : rows(options.text("rows").value_or("auto")),
        save_draws(options.flag("save_draws").value_or(false)),
        threshold(options.number("threshold").value_or(default_threshold)),
        symmetrize(options.text("symmetrize").value_or("min")) {
    if (rows != "auto" && rows != "all" && rows != "strongest")
      throw InputError(fmt::format("`rows` is {}, but must be auto, all or strongest", cite(rows)));
    if (!std::isfinite(threshold) || threshold < 0)
      throw InputError(fmt::format("`threshold` is {}, but must be a finite number, 0 or more", threshold));
    if (symmetrize != "min" && symmetrize != "mean" && symmetrize != "max")
      throw InputError(fmt::format("`symmetrize` is {}, but must be min, mean or max", cite(symmetrize)));
  }

  std::string rows;
  bool save_draws;
  double threshold;
  std::string symmetrize;
};

void check_room_for_draws(const Problem& problem, const Pipeline& pipeline) {
  constexpr double most_draws = 1.25e8;  // a gigabyte
  if (!problem.spec.traits().draws) throw InputError("`save_draws` needs a method that keeps its draws");
  const SamplerOptions sampler = sampler_options(problem.spec.settings);
  const double draws = static_cast<double>(problem.input.targets.size()) * sampler.draws * sampler.chains *
                       pipeline.input().data.screening().keep * problem.data.groups.count();
  if (draws > most_draws) {
    throw InputError(
        fmt::format("`save_draws` would keep {:.0f} values, and {:.0f} is the most; lower `draws` or name "
                    "fewer `targets`",
                    draws, most_draws));
  }
}

Table draw_table(const NamedDraws& draws) {
  Table table;
  for (const auto& [name, counts] : draws.counters) table.emplace_back(name, counts);
  for (const auto& [name, values] : draws.quantities)
    table.emplace_back(name, column_of<double>(values, std::identity()));
  return table;
}

/// `draws` has a table for each target, or none.
std::vector<TargetFit> fit_targets(Problem& problem, const Pipeline& pipeline, Rows rows, Tables& draws) {
  const std::vector<int>& targets = problem.input.targets;
  const std::vector<Screened> screened = pipeline.screen(targets, problem.context);
  std::vector<TargetFit> fits(targets.size());
  Workspaces workspaces;
  problem.context.for_each(std::ssize(targets), "targets", [&](std::int64_t i) {
    const std::shared_ptr<Workspace> workspace = workspaces.borrow();
    const std::vector<int>& predictors = screened[i].predictors;
    fits[i] = summarize_target(pipeline.fit(targets[i], predictors, *workspace, problem.context), screened[i],
                               problem.spec.traits().draws ? &workspace->posterior : nullptr, rows,
                               problem.context);
    if (draws.empty()) return;
    draws[i] = {problem.data.genes[targets[i]],
                draw_table(name_draws(workspace->posterior, predictors, problem.data.genes,
                                      has_group_intercepts(problem)))};
  });
  return fits;
}

void check_convergence(Problem& problem, const std::vector<TargetFit>& fits) {
  ConvergenceTally tally;
  for (const TargetFit& fit : fits) tally.add(problem.data.genes[fit.estimate.target], fit);
  problem.notes.push_back(tally.summary());
  if (const auto warning = tally.warning()) problem.warnings.push_back(*warning);
}

Network fitted_network(const Problem& problem, const Pipeline& pipeline, std::vector<TargetFit> fits,
                       const FitChoices& choices) {
  Estimate estimate{.nodes = problem.data.matrix.genes(),
                    .time_points = problem.data.groups.count(),
                    .regulators = pipeline.input().data.screening().regulators.value_or(std::vector<int>())};
  for (TargetFit& fit : fits) estimate.rows.push_back(std::move(fit.estimate));
  return build_network(estimate, problem.data.genes, problem.data.time_labels,
                       symmetrize_rule(choices.symmetrize));
}

std::vector<std::string> threshold_findings(const Network& network, double threshold) {
  std::vector<std::string> findings{fmt::format(
      "At the threshold {}: {}. A threshold controls no error: data without any network give edges "
      "too. infer calls edges at a false discovery rate.",
      threshold, count_of(links_above(network.links, threshold).size(), "pair"))};
  if (const std::size_t pairs = links_above(network.unconfirmed, threshold).size(); pairs > 0) {
    findings.push_back(fmt::format(
        "Left out {} in which one gene is no target. Add it to the targets, or set symmetrize to \"max\".",
        count_of(pairs, "more pair")));
  }
  return findings;
}

}  // namespace

Answer fit(Request& request, NamedValues& options, Context::Options run) {
  const FitChoices choices(options);
  Problem problem(request, options, fit_defaults(), std::move(run));
  Pipeline pipeline(problem.spec, problem.input);
  if (choices.save_draws) check_room_for_draws(problem, pipeline);
  const Chosen chosen = pipeline.learn(problem.context);
  pipeline.adopt(chosen);
  const std::size_t targets = problem.input.targets.size();
  Tables draws(choices.save_draws ? targets : 0);
  std::vector<TargetFit> fits = fit_targets(problem, pipeline, rows_to_keep(choices.rows, targets), draws);
  if (problem.spec.traits().draws) check_convergence(problem, fits);

  Answer answer = problem.answer(chosen);
  answer.draws = std::move(draws);
  answer.tables.emplace_back("coefficients", coefficient_table(problem, fits));
  answer.tables.emplace_back("parameters", parameter_table(problem, fits));
  const Network network = fitted_network(problem, pipeline, std::move(fits), choices);
  answer.tables.emplace_back("edges", threshold_edge_table(problem, network, choices.threshold));
  const auto& findings = answer.texts["findings"] = threshold_findings(network, choices.threshold);
  answer.texts["page"] = {
      network_page(network,
                   {.title = "Gene network", .description = findings[0], .threshold = choices.threshold})
          .html};
  return answer;
}

}  // namespace tvnet::memory
