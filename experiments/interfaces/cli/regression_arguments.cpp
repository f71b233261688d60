#include "experiments/interfaces/cli/regression_arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <string>

#include "experiments/interfaces/cli/input_arguments.hpp"

namespace tvnet {

std::vector<Argument> parameter_arguments(std::span<const Parameter> parameters, const Values& defaults,
                                          Values& values) {
  std::vector<Argument> arguments;
  for (Parameter parameter : parameters) {
    if (const auto own = defaults.find(parameter.key); own != defaults.end())
      parameter.fallback = own->second;
    const bool negated = parameter.fallback == Value(true);
    std::string name = (negated ? "--no-" : "--") + parameter.key;
    std::ranges::replace(name, '_', '-');
    if (std::ranges::count(arguments, name, &Argument::name) > 0) continue;
    std::string help = (negated ? "do not " : "") + parameter.help;
    help.front() = static_cast<char>(std::toupper(help.front()));
    if (parameter.type == ParameterType::text && !parameter.words.empty())
      help += fmt::format(": {}", fmt::join(parameter.words, ", "));
    arguments.push_back({name, ParameterFlag{parameter, &values}, help});
  }
  return arguments;
}

std::vector<Argument> regression_arguments(RegressionOptions& options, std::span<const Parameter> parameters,
                                           const Values& defaults, const std::vector<Argument>& own) {
  std::vector<Argument> arguments = input_arguments(options.input);
  const auto add = [&](const std::vector<Argument>& more) {
    arguments.insert(arguments.end(), more.begin(), more.end());
  };
  add({{"--targets", &options.targets, "Genes to regress on the others, such as MYOG,MYH3"},
       {"--targets-file", &options.targets_file, "File that lists targets, one on each line"},
       {"--regulators", &options.regulators, "File that lists the only genes that may be predictors"}});
  add(parameter_arguments(parameters, defaults, options.method));
  add({{"--seed", &options.seed, "Seed of all random numbers (default 1)"},
       {"--threads", &options.threads, "Threads (default: all that are allowed)"}});
  add(own);
  return arguments;
}

}  // namespace tvnet
