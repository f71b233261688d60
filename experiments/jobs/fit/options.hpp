#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/network/calls.hpp"
#include "analysis/network/network.hpp"
#include "experiments/engine/files/threads.hpp"
#include "experiments/io/input_options.hpp"
#include "model/base/option.hpp"
#include "model/base/parameter.hpp"
#include "model/methods/method_spec.hpp"
#include "model/methods/pair_lambdas.hpp"

namespace tvnet {

/// What `fit`, `infer` and `tune` share: the data, the regressions to make from them, and their method.
struct RegressionOptions {
  InputOptions input{};
  /// With neither these nor their file, every gene is a target.
  std::vector<std::string> targets{};
  std::string targets_file{};
  /// The only genes that may be predictors, as a list or as a file.
  std::vector<std::string> regulators{};
  std::string regulators_file{};
  /// Prior evidence for single pairs, in the same two ways.
  std::optional<LambdaTable> lambdas{};
  std::string lambda_file{};
  /// The method's parameters, as far as they were given.
  Values method{};
  std::optional<std::int64_t> seed{};
  std::optional<int> threads{};

  [[nodiscard]] std::int64_t seed_or_default() const { return seed.value_or(1); }
};

/// The option that sets the key `remove_factors`. A study cannot call it so, since generators have that key.
inline const std::string factors_option = "hidden_factors";

/// With the method's `parameters`, where `defaults` replace their own.
inline OptionList options_of(RegressionOptions& to, std::span<const Parameter> parameters,
                             const Values& defaults) {
  OptionList of_method = parameter_options(parameters, defaults, to.method);
  for (Option& option : of_method) {
    if (option.name() == factors_parameter().key) option.parameter.key = factors_option;
  }
  return options_of(to.input) +
         OptionList{{"targets", &to.targets, "Genes to regress on the others, such as MYOG,MYH3"},
                    {"targets_file",
                     &to.targets_file,
                     "File that lists targets, one on each line",
                     {.of_files = true}},
                    {"regulators",
                     &to.regulators_file,
                     "File that lists the only genes that may be predictors",
                     {.of_files = true}},
                    {"lambda_table",
                     &to.lambda_file,
                     "Table of regulator, target and lambda for single pairs",
                     {.of_files = true}},
                    {"seed", &to.seed, "Seed of all random numbers (default 1)"},
                    threads_option(to.threads)} +
         of_method;
}

/// See docs/reference/fit.md and docs/reference/infer.md.
struct FitOptions {
  /// An inference is a fit with other defaults, with controls, and with a network among its outputs.
  bool infer = false;
  RegressionOptions regressions{};
  std::string rows = "auto";
  bool add_neighbours = false;
  bool stability = false;
  bool shuffle = false;
  double threshold = default_threshold;
  bool save_draws = false;
  double fdr = default_fdr;
  std::optional<bool> controls{};

  [[nodiscard]] const Values& defaults() const { return infer ? infer_defaults() : fit_defaults(); }
};

inline OptionList options_of(FitOptions& to) {
  const Option rows{"rows",
                    &to.rows,
                    "Coefficients to list, where auto is all for up to 100 targets",
                    {.words = {"auto", "all", "strongest"}}};
  if (to.infer) {
    return options_of(to.regressions, infer_parameters(), to.defaults()) +
           OptionList{
               {"fdr", &to.fdr, "The share of called edges that may be false; 1 lists every candidate"},
               {"controls", &to.controls,
                "Also run on shuffled data, on two halves, and without hidden factors (the default)"},
               rows};
  }
  // A fit keeps both directions of each pair, and `network` combines them.
  std::vector<Parameter> parameters = parameters_of_any_method();
  std::erase_if(parameters,
                [](const Parameter& parameter) { return parameter.key == symmetrize_parameter().key; });
  return options_of(to.regressions, parameters, to.defaults()) +
         OptionList{
             {"add_neighbours", &to.add_neighbours,
              "Also fit the targets' neighbours, to confirm their edges"},
             {"stability", &to.stability, "Refit on a random half of the cells and report the agreement"},
             {"shuffle", &to.shuffle,
              "Also fit with each gene shuffled within time, and count the false edges"},
             {"threshold",
              &to.threshold,
              "Absolute median that makes an edge, for the three options above",
              {.min = 0}},
             {"save_draws", &to.save_draws, "Keep each target's draws, for R's posterior package"},
             rows};
}

}  // namespace tvnet
