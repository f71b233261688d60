#include "experiments/fit/steps/regressions.hpp"

#include <algorithm>
#include <utility>

namespace tvnet {

InputOptions input_for_method(InputOptions input, const MethodSpec& spec) {
  input.will_transform = spec.settings.text("transform") != "none";
  if (input.bins && !input.no_detrend)
    input.detrend |= input.will_transform || !input.covariates.empty() || spec.traits().probabilities;
  return input;
}

PipelineInput regressions_of(const Dataset& data, const MethodSpec& spec,
                             const std::vector<std::string>& targets,
                             const std::vector<std::string>& regulators, std::int64_t seed,
                             Context& context) {
  PipelineInput input{
      .data = data.view(),
      .targets = targets.empty() ? first_numbers(data.matrix.genes()) : find_genes(data, targets, "target"),
      .streams = {fit_streams(seed, spec), data.genes},
      .want_intervals = spec.traits().intervals && !spec.traits().draws,
      .context = &context};
  input.data.noise = Key().with("seed", seed);
  std::ranges::sort(input.targets);
  if (regulators.empty()) return input;
  GeneMatches matches = match_genes(data, regulators, "regulator");
  if (matches.warning) context.note(*matches.warning);
  input.regulators = std::move(matches.rows);
  return input;
}

}  // namespace tvnet
