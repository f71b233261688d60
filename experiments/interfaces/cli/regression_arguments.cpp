#include "experiments/interfaces/cli/regression_arguments.hpp"

#include "experiments/interfaces/cli/input_arguments.hpp"

namespace tvnet {

std::vector<Argument> regression_arguments(RegressionOptions& options, const std::vector<Argument>& own) {
  ModelOptions& model = options.model;
  std::vector<Argument> arguments = input_arguments(options.input);
  arguments.insert(
      arguments.end(),
      {{"--targets", &options.targets, "Genes to regress on the others, such as MYOG,MYH3"},
       {"--targets-file", &options.targets_file, "File that lists targets, one on each line"},
       {"--regulators", &options.regulators, "File that lists the only genes that may be predictors"},
       {"--screen", &options.screen,
        "Predictors to keep per target (default n / ln n for n cells, at most 300)"},
       {"--screen-score", &options.screen_score, "Correlation to screen by: pooled or within-group"},
       {"--no-standardize", &options.no_standardize, "Do not scale each gene to mean 0 and variance 1"},
       {"--prior", &model.prior, "published, laplace, copula, lasso, horseshoe or laplace-neg"},
       {"--lambda", &model.lambda, "Shrinkage towards 0: larger gives a sparser network"},
       {"--k", &model.k, "Pull of each rho towards 1: larger gives smoother paths over time"},
       {"--rho", &model.rho, "Fix the correlation between neighbouring times, instead of sampling it"},
       {"--neg-shape", &model.neg_shape, "Shape of the NEG part of the prior laplace-neg"},
       {"--neg-scale", &model.neg_scale, "Scale of the NEG part of the prior laplace-neg"},
       {"--group-intercepts", &model.group_intercepts, "An intercept for each time group"},
       {"--uneven-time", &model.uneven_time, "Let the correlation fall with the gap between two times"},
       {"--seed", &options.seed, "Seed of all random numbers (default 1)"},
       {"--threads", &options.threads, "Threads (default: all that are allowed)"}});
  arguments.insert(arguments.end(), own.begin(), own.end());
  return arguments;
}

}  // namespace tvnet
