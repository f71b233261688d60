#include "experiments/fit/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>

#include "experiments/engine/runner/parallel.hpp"
#include "experiments/engine/runner/threads.hpp"
#include "experiments/input/gene_list.hpp"
#include "model/base/error.hpp"
#include "model/data/regression.hpp"

namespace tvnet {
namespace {

ScreeningScore parse_screening_score(const std::string& name) {
  if (name == "pooled") return ScreeningScore::pooled;
  if (name == "within-group") return ScreeningScore::within_group;
  throw InputError(fmt::format("--screen-score is \"{}\", but must be pooled or within-group", name));
}

std::vector<int> chosen_targets(const Dataset& data, const std::vector<std::string>& names) {
  std::vector<int> targets(data.genes.size());
  std::iota(targets.begin(), targets.end(), 0);
  if (!names.empty()) targets = find_genes(data, names, "target");
  std::ranges::sort(targets);
  return targets;
}

void resolve_screen_size(FitProblem& problem, std::optional<int> requested) {
  ScreeningOptions& screening = problem.screening;
  const TimeGroups& groups = problem.data.groups;
  const int others = problem.data.matrix.genes() - 1;
  if (others < 1) throw InputError("the data hold only one gene that varies, and a fit needs at least two");
  const int candidates = screening.regulators ? static_cast<int>(screening.regulators->size()) : others;
  screening.keep = std::min({requested.value_or(default_screen_size(groups.samples())), candidates, others});
  const auto most = static_cast<int>(std::sqrt(max_gram_entries / groups.count()));
  if (screening.keep > most) {
    throw InputError(fmt::format("--screen is {}, but may be {} at most with {} time groups", screening.keep,
                                 most, groups.count()));
  }
  if (screening.score == ScreeningScore::within_group && std::ranges::max(groups.sizes) < 3) {
    throw InputError("--screen-score within-group needs a time group of at least 3 cells");
  }
}

/// The sampler holds sums of squares in single precision.
void refuse_huge_values(const Dataset& data) {
  constexpr float largest = 1e12F;
  for (int gene = 0; gene < data.matrix.genes(); ++gene) {
    for (const MatrixEntry& entry : data.matrix.entries(gene)) {
      if (std::abs(entry.value) <= largest) continue;
      throw InputError(
          fmt::format("gene \"{}\" has the value {}, but --no-standardize allows a size of {} at most",
                      data.genes[gene], entry.value, largest));
    }
  }
}

Key problem_key(const FitProblem& problem) {
  Key key = Key().with("data", problem.data.key).with("screen", problem.screening.keep);
  if (!problem.standardize) key = key.with("no_standardize");
  if (problem.screening.score == ScreeningScore::within_group) key = key.with("within_group");
  for (const int gene : problem.screening.regulators.value_or(std::vector<int>())) {
    key = key.with("regulator", gene);
  }
  return key;
}

}  // namespace

void FitProblem::tell(const std::string& note) {
  fmt::print(stderr, "{}\n", note);
  notes.push_back(note);
}

FitProblem load_problem(const RegressionOptions& options) {
  // Flags and small files first: their mistakes should not wait for a large matrix to be read.
  FitProblem problem;
  check_options(options.model);
  if (options.screen && *options.screen < 1) {
    throw InputError(fmt::format("--screen is {}, but must be at least 1", *options.screen));
  }
  problem.screening.score = parse_screening_score(options.screen_score);
  problem.standardize = !options.no_standardize;
  problem.threads = resolve_threads(options.threads);
  std::vector<std::string> targets = options.targets;
  if (!options.targets_file.empty()) {
    std::ranges::move(read_gene_list(options.targets_file), std::back_inserter(targets));
  }
  std::vector<std::string> regulators;
  if (!options.regulators.empty()) regulators = read_gene_list(options.regulators);

  problem.data = load_dataset(options.input);
  fmt::print(stderr, "{}", describe(problem.data));
  problem.notes = problem.data.warnings;
  if (!problem.standardize) refuse_huge_values(problem.data);
  problem.targets = chosen_targets(problem.data, targets);
  if (!regulators.empty()) {
    GeneMatches matches = match_genes(problem.data, regulators, "regulator");
    if (matches.warning) problem.tell(*matches.warning);
    problem.screening.regulators = std::move(matches.rows);
  }
  resolve_screen_size(problem, options.screen);
  problem.key = problem_key(problem);
  return problem;
}

std::vector<Screened> screen_targets(const FitProblem& problem, std::span<const int> targets) {
  if (targets.empty()) return {};
  const ExpressionMatrix& matrix = problem.data.matrix;
  const auto read = [&](int gene, std::span<float> values) { matrix.copy_genes(gene, values); };
  const Screener screener({matrix.genes(), problem.data.groups, read}, problem.screening);

  const std::int64_t size = screener.block_size();
  const std::int64_t blocks = (std::ssize(targets) + size - 1) / size;
  std::vector<Screened> screened(targets.size());
  const bool long_enough_to_show = blocks > 4;
  parallel_for(blocks, {problem.threads, long_enough_to_show ? "screening blocks" : ""}, [&](std::int64_t i) {
    const auto block = targets.subspan(i * size, std::min(size, std::ssize(targets) - i * size));
    std::ranges::move(screener.screen(block), screened.begin() + i * size);
  });
  return screened;
}

}  // namespace tvnet
