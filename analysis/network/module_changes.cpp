#include "analysis/network/module_changes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <limits>
#include <optional>
#include <tuple>

#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr double level_margin = 0.1;
constexpr double coherence_margin = 0.05;
constexpr double most_borrowed_degrees = 4;

/// A difference, before modules share what they know of the replicates' spread.
struct StepContrast {
  ModuleChange change;
  /// Of one replicate's value or difference: from its cells, and as the replicates show it.
  double of_cells = 0;
  double squares = 0;
  double degrees = 0;
  /// What turns that into the variance of the difference.
  double factor = 0;
  int fewest_cells = 0;
};

/// Adds the values' squares about their mean, and returns that.
double add_squares(std::span<const double> values, StepContrast& contrast) {
  double mean = 0;
  for (const double value : values) mean += value / static_cast<double>(values.size());
  for (const double value : values) contrast.squares += (value - mean) * (value - mean);
  contrast.degrees += static_cast<double>(values.size() - 1);
  contrast.factor += 1 / static_cast<double>(values.size());
  return mean;
}

std::optional<StepContrast> contrast_of(std::span<const BlockValue> blocks, const Replicates& replicates,
                                        ModuleChange change) {
  std::vector<float> values;
  for (const BlockValue& block : blocks) values.push_back(block.value);
  const StepBlocks step(values, replicates, change.from, change.to);
  if (step.before.empty() || step.after.empty()) return std::nullopt;
  change.paired = step.paired;
  change.seen = change_seen_in(values, step);
  StepContrast contrast{.change = change, .fewest_cells = std::numeric_limits<int>::max()};
  const auto take = [&](const std::vector<int>& side) {
    std::vector<double> taken;
    for (const int b : side) {
      taken.push_back(values[b]);
      contrast.of_cells += blocks[b].variance / std::pow(static_cast<double>(side.size()), 2);
      contrast.fewest_cells = std::min(contrast.fewest_cells, replicates.blocks[b].cells);
    }
    return taken;
  };
  const std::vector<double> before = take(step.before);
  std::vector<double> after = take(step.after);
  for (std::size_t i = 0; i < after.size() && step.paired; ++i) after[i] -= before[i];
  contrast.change.difference = add_squares(after, contrast);
  if (!step.paired) contrast.change.difference -= add_squares(before, contrast);
  contrast.of_cells /= contrast.factor;
  return contrast;
}

/// Sets the reach, and puts the p-value in place of the rate. The contrasts are of one aspect, and all paired
/// or none.
void test_contrasts(std::span<StepContrast> contrasts) {
  double all_degrees = 0;
  double excess = 0;
  for (const StepContrast& contrast : contrasts) {
    all_degrees += contrast.degrees;
    excess += contrast.squares - contrast.degrees * contrast.of_cells;
  }
  const double between = all_degrees > 0 ? std::max(excess / all_degrees, 0.0) : 0;
  for (StepContrast& own : contrasts) {
    const double borrowed = std::min(all_degrees - own.degrees, most_borrowed_degrees);
    const double degrees = own.degrees + borrowed;
    const double shown = degrees > 0 ? (own.squares + borrowed * (own.of_cells + between)) / degrees : 0;
    const double error = std::sqrt(own.factor * std::max({shown, own.of_cells, 1e-12}));
    const boost::math::students_t law(degrees > 0 ? degrees : own.fewest_cells - 1);
    ModuleChange& change = own.change;
    const double margin = change.aspect == ModuleAspect::level ? level_margin : coherence_margin;
    change.reach = error * quantile(law, 0.975);
    change.fdr = cdf(law, (margin - std::abs(change.difference)) / error) +
                 cdf(law, (-margin - std::abs(change.difference)) / error);
  }
}

std::string amount_in_words(const ModuleChange& change, bool of_counts) {
  const double size = std::abs(change.difference);
  const bool up = change.difference > 0;
  if (change.aspect == ModuleAspect::level && of_counts) {
    return fmt::format("{} {:.2f}-fold (95% interval {:.2f} to {:.2f})", up ? "rises" : "falls",
                       std::exp2(size), std::exp2(size - change.reach), std::exp2(size + change.reach));
  }
  const std::string amount =
      change.aspect == ModuleAspect::level
          ? fmt::format("{} by {:.2f} standard deviations", up ? "rises" : "falls", size)
          : fmt::format("{} by {:.2f} in mean correlation", up ? "tightens" : "loosens", size);
  return amount + fmt::format(" (95% interval {:.2f} to {:.2f})", size - change.reach, size + change.reach);
}

std::string evidence_in_words(const ModuleChange& change, const Replicates& replicates) {
  if (replicates.show_spread()) {
    return fmt::format("seen in {} of {} replicates{}", change.seen.seen, change.seen.replicates,
                       change.paired ? ", each against itself" : "");
  }
  const auto cells = [&](int time) { return replicates.blocks[replicates.at(time).front()].cells; };
  return fmt::format("judged on {} and {} cells", cells(change.from), cells(change.to));
}

}  // namespace

std::string_view aspect_name(ModuleAspect aspect) {
  return aspect == ModuleAspect::level ? "level" : "coherence";
}

std::vector<ModuleChange> call_module_changes(const Expression& expression, const Replicates& replicates,
                                              const TimeGroups& groups, double fdr) {
  std::vector<ModuleChange> changes;
  for (const ModuleAspect aspect : {ModuleAspect::level, ModuleAspect::coherence}) {
    std::array<std::vector<StepContrast>, 2> by_pairing;
    for (int number = 1; number <= std::ssize(expression.modules); ++number) {
      const ModuleCourse& course = expression.modules[number - 1];
      for (int t = 0; t < groups.count(); ++t) {
        if (const auto contrast =
                contrast_of(aspect == ModuleAspect::level ? course.levels : course.coherences, replicates,
                            {number, aspect, groups.parent(t), t}))
          by_pairing[contrast->change.paired ? 1 : 0].push_back(*contrast);
      }
    }
    for (std::vector<StepContrast>& contrasts : by_pairing) {
      test_contrasts(contrasts);
      for (const StepContrast& contrast : contrasts) changes.push_back(contrast.change);
    }
  }
  std::ranges::stable_sort(changes, {}, &ModuleChange::fdr);
  double rate = 1;
  for (std::size_t rank = changes.size(); rank > 0; --rank) {
    rate = std::min(rate,
                    changes[rank - 1].fdr * static_cast<double>(changes.size()) / static_cast<double>(rank));
    changes[rank - 1].fdr = rate;
  }
  std::erase_if(changes, [&](const ModuleChange& change) { return change.fdr > fdr; });
  std::ranges::stable_sort(changes, {}, [](const ModuleChange& change) {
    return std::tuple(change.aspect, -std::abs(change.difference));
  });
  return changes;
}

BlockValue mean_at(std::span<const BlockValue> values, const Replicates& replicates, int time) {
  StepContrast all;
  std::vector<double> taken;
  for (const int b : replicates.at(time)) {
    if (std::isnan(values[b].value)) continue;
    taken.push_back(values[b].value);
    all.of_cells += values[b].variance;
  }
  if (taken.empty()) return {};
  const double mean = add_squares(taken, all);
  const double shown = all.degrees > 0 ? all.squares / all.degrees : 0;
  return {static_cast<float>(mean),
          static_cast<float>(all.factor * std::max(shown, all.factor * all.of_cells))};
}

std::string leading_genes(const ModuleCourse& course, std::span<const std::string> genes) {
  constexpr std::size_t most_named = 4;
  std::vector<std::string_view> names;
  for (std::size_t i = 0; i < std::min(course.genes.size(), most_named); ++i)
    names.emplace_back(genes[course.genes[i]]);
  return fmt::format("{}", fmt::join(names, ", "));
}

std::vector<std::string> module_findings(std::span<const ModuleChange> changes, const Expression& expression,
                                         const Replicates& replicates, std::span<const std::string> genes,
                                         std::span<const std::string> times) {
  constexpr std::size_t most_told = 3;
  std::vector<std::string> sentences;
  for (const ModuleChange& change : changes.first(std::min(changes.size(), most_told))) {
    sentences.push_back(fmt::format(
        "From {} to {}, the module of {} (module {}) {}: {}, at a false discovery rate of {}.",
        times[change.from], times[change.to], leading_genes(expression.modules[change.number - 1], genes),
        change.number, amount_in_words(change, expression.of_counts), evidence_in_words(change, replicates),
        change.fdr < 1e-4 ? "under 0.0001" : fmt::format("{:.2g}", change.fdr)));
  }
  if (changes.empty()) return sentences;
  const auto levels = std::ranges::count(changes, ModuleAspect::level, &ModuleChange::aspect);
  sentences.push_back(
      fmt::format("Called for modules: {} in level and {} in coherence.{}", count_of(levels, "change"),
                  std::ssize(changes) - levels,
                  replicates.column.empty()
                      ? " Cells are the only evidence, so these hold for these samples. To ask whether they "
                        "hold across donors or animals, give <<replicate>>."
                      : ""));
  return sentences;
}

}  // namespace tvnet
