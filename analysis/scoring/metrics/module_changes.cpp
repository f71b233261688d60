#include <algorithm>
#include <limits>

#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {
namespace {

std::int64_t called_at(const std::vector<double>& rates, const MetricInput& input) {
  return std::ranges::count_if(rates, [&](double rate) { return rate <= input.options.fdr; });
}

double module_false_share(const MetricInput& input) {
  const ModuleJudgements* modules = input.options.modules;
  if (modules == nullptr) return std::numeric_limits<double>::quiet_NaN();
  const std::int64_t right = called_at(modules->right, input);
  return CallCounts{.called = right + called_at(modules->wrong, input), .right = right}.false_share();
}

double module_recall(const MetricInput& input) {
  const ModuleJudgements* modules = input.options.modules;
  if (modules == nullptr) return std::numeric_limits<double>::quiet_NaN();
  return CallCounts{.right = called_at(modules->planted, input), .truths = std::ssize(modules->planted)}
      .recall();
}

}  // namespace

// What `infer` says of the modules that it finds, where a generator has planted some.
std::vector<Metric> module_change_metrics() {
  return {{.name = "module_false_share",
           .label = "False share of module changes",
           .meaning = "the share of the called changes in a module's level or coherence that are none",
           .better = Better::neither,
           .needs_probabilities = true,
           .needs_modules = true,
           .compute = module_false_share},
          {.name = "module_recall",
           .label = "Recall of module changes",
           .meaning = "the share of the planted modules' changes in level or coherence that are called",
           .needs_probabilities = true,
           .needs_modules = true,
           .compute = module_recall}};
}

}  // namespace tvnet
