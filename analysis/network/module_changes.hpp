#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/network/expression.hpp"
#include "analysis/network/replicate_calls.hpp"

/// Which modules rise, fall, tighten or loosen in a step from a time's parent to it.
///
/// Without replicates, a difference is held against the error that the cells give. With them it is held
/// against how they differ, within replicates where the step is paired. Few replicates say little of that, so
/// a module's variance is drawn towards the mean of all modules', which counts for up to 4 degrees of freedom
/// (Smyth, 2004). With many cells any trifle would pass, so the test is whether a difference exceeds a margin
/// (McCarthy and Smyth, 2009). All modules, steps and both aspects share one rate, by Benjamini and
/// Hochberg's rule.
namespace tvnet {

enum class ModuleAspect : std::uint8_t { level, coherence };
/// "level" or "coherence".
std::string_view aspect_name(ModuleAspect aspect);

struct ModuleChange {
  /// From 1.
  int number = 0;
  ModuleAspect aspect = ModuleAspect::level;
  int from = 0;
  int to = 0;
  double difference = 0;
  /// Half the width of its 95% interval.
  double reach = 0;
  /// The lowest rate that calls it.
  double fdr = 1;
  bool paired = false;
  SeenIn seen{};
};

/// Those that the rate calls. Levels come first, and each aspect has the largest first.
std::vector<ModuleChange> call_module_changes(const Expression& expression, const Replicates& replicates,
                                              const TimeGroups& groups, double fdr);

/// The mean over the replicates at one time, with the variance of that mean.
BlockValue mean_at(std::span<const BlockValue> values, const Replicates& replicates, int time);

/// "ISG15, IFI6, MX1"
std::string leading_genes(const ModuleCourse& course, std::span<const std::string> genes);

/// The largest changes in words, with their evidence, and how many there are. Empty if there is none.
std::vector<std::string> module_findings(std::span<const ModuleChange> changes, const Expression& expression,
                                         const Replicates& replicates, std::span<const std::string> genes,
                                         std::span<const std::string> times);

}  // namespace tvnet
