#include "sim/effects.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "sim/noise.hpp"
#include "sim/time_design.hpp"

namespace tvnet {
namespace {

Eigen::MatrixXd effect_sizes(Eigen::Index rows, Eigen::Index columns, double sd, const Key& key) {
  Rng rng(key);
  return sd * standard_normals(rows, static_cast<int>(columns), rng);
}

void reshape_noise(Simulation& simulation, double tail_df, double spread_sd, const Key& key) {
  Eigen::MatrixXd& values = simulation.data.values;
  const TimeGroups& groups = simulation.data.groups;
  const Eigen::MatrixXd log_spreads =
      effect_sizes(groups.count(), values.cols(), spread_sd, key.with("spread"));
  Rng tails(key.with("tails"));
  for (int t = 0; t < groups.count(); ++t) {
    auto rows = values.middleRows(groups.start(t), groups.sizes[t]);
    for (int node = 0; node < values.cols(); ++node) {
      const double mean = simulation.profiles(t, node);
      const double spread = std::exp(log_spreads(t, node));
      for (double& value : rows.col(node)) {
        const double tail_factor =
            std::isfinite(tail_df) ? std::sqrt(tail_df / 2 / tails.gamma(tail_df / 2)) : 1;
        value = mean + (value - mean) * tail_factor * spread;
      }
    }
  }
}

void add_levels(Simulation& simulation, const Settings& settings, const Key& key) {
  Eigen::MatrixXd& values = simulation.data.values;
  const TimeGroups& groups = simulation.data.groups;
  const auto draw = [&](int rows, const char* name) {
    return effect_sizes(rows, values.cols(), settings.real(name), key.with(name));
  };
  const Eigen::MatrixXd levels = draw(1, "level_sd");
  const Eigen::MatrixXd trends = draw(1, "trend_sd");
  const Eigen::MatrixXd shifts = draw(groups.count(), "shift_sd");
  const std::vector<double> positions = time_positions(groups);
  for (int t = 0; t < groups.count(); ++t) {
    const double elapsed = (positions[t] - 1) / std::max(1, groups.count() - 1);
    const Eigen::RowVectorXd means = levels + (elapsed - 0.5) * trends + shifts.row(t);
    values.middleRows(groups.start(t), groups.sizes[t]).rowwise() += means;
    simulation.profiles.row(t) += means;
  }
}

void add_batches(Simulation& simulation, int count, double sd, const Key& key) {
  Eigen::MatrixXd& values = simulation.data.values;
  const TimeGroups& groups = simulation.data.groups;
  std::vector<int> batches(values.rows());
  for (int cell = 0; cell < values.rows(); ++cell) batches[cell] = cell % count;
  Rng rng(key.with("cells"));
  for (int t = 0; t < groups.count(); ++t)
    rng.shuffle(std::span(batches).subspan(groups.start(t), groups.sizes[t]));
  const Eigen::MatrixXd shifts = effect_sizes(count, values.cols(), sd, key.with("shifts"));
  for (int cell = 0; cell < values.rows(); ++cell) values.row(cell) += shifts.row(batches[cell]);
  Covariate& covariate =
      simulation.covariates.emplace_back(Covariate{std::string(batch_covariate), {}, true});
  for (const int batch : batches) covariate.values.push_back(batch + 1);
}

void add_hidden_factors(Eigen::MatrixXd& values, int count, double sd, const Key& key) {
  for (int factor = 0; factor < count; ++factor) {
    const Eigen::VectorXd scores = effect_sizes(values.rows(), 1, 1, key.with("scores", factor));
    const Eigen::VectorXd loadings = effect_sizes(values.cols(), 1, sd, key.with("loadings", factor));
    for (int node = 0; node < values.cols(); ++node) values.col(node) += loadings[node] * scores;
  }
}

}  // namespace

std::vector<Parameter> effect_parameters() {
  using enum ParameterType;
  const double infinity = std::numeric_limits<double>::infinity();
  return listed_if_set({
      {"tail_df",
       real,
       infinity,
       1,
       infinity,
       {},
       "the noise has Student's t tails with these degrees of freedom"},
      {"spread_sd", real, 0.0, 0, 5, {}, "the standard deviation of a node's log spread at each time"},
      {"level_sd", real, 0.0, 0, 1e6, {}, "the standard deviation of the nodes' mean levels"},
      {"trend_sd", real, 0.0, 0, 1e6, {}, "the same of their linear change from the first time to the last"},
      {"shift_sd", real, 0.0, 0, 1e6, {}, "the same of their shifts at each single time"},
      {"batches", integer, 1.0, 1, 100, {}, "the batches that each time group is dealt to"},
      {"batch_sd", real, 1.0, 0, 1e6, {}, "with batches: the standard deviation of a node's shift in each"},
      {"hidden_factors", integer, 0.0, 0, 100, {}, "unobserved causes that act on all nodes"},
      {"factor_sd", real, 0.5, 0, 1e6, {}, "with hidden factors: the standard deviation of their loadings"},
  });
}

void check_effects(const Settings& settings) {
  if (settings.is_default("batches") && !settings.is_default("batch_sd"))
    throw InputError("batch_sd is set, but applies only with batches of 2 or more");
  if (settings.is_default("hidden_factors") && !settings.is_default("factor_sd"))
    throw InputError("factor_sd is set, but applies only with hidden_factors of 1 or more");
}

void add_effects(Simulation& simulation, const Settings& settings, const Key& key) {
  const auto is_set = [&](const char* name) { return !settings.is_default(name); };
  if (is_set("tail_df") || is_set("spread_sd"))
    reshape_noise(simulation, settings.real("tail_df"), settings.real("spread_sd"), key);
  if (is_set("level_sd") || is_set("trend_sd") || is_set("shift_sd")) add_levels(simulation, settings, key);
  if (is_set("batches"))
    add_batches(simulation, settings.integer("batches"), settings.real("batch_sd"), key.with("batches"));
  add_hidden_factors(simulation.data.values, settings.integer("hidden_factors"), settings.real("factor_sd"),
                     key.with("factors"));
}

}  // namespace tvnet
