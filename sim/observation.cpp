#include "sim/observation.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <span>
#include <utility>

#include "model/base/random.hpp"
#include "sim/dropout.hpp"
#include "sim/effects.hpp"

namespace tvnet {
namespace {

constexpr double max_count_mean = 1e15;

std::span<double> entries(Eigen::MatrixXd& values) { return {values.data(), values.data() + values.size()}; }

double draw_depth(double library_sd, Rng& rng) {
  return std::exp(library_sd * (rng.normal() - library_sd / 2));
}

/// The factor on the means at which that share of counts is expected to be 0, found by bisection of its
/// logarithm.
double scale_for_zeros(std::span<const double> means, double dispersion, double share, Rng rng) {
  constexpr std::size_t enough = 50000;
  std::vector<double> some(std::min(enough, means.size()));
  for (std::size_t i = 0; i < some.size(); ++i)
    some[i] = means[means.size() > enough ? rng.below(means.size()) : i];
  double low = -30;
  double high = std::log(max_count_mean);
  for (int step = 0; step < 24; ++step) {
    const double middle = (low + high) / 2;
    const double scale = std::exp(middle);
    double zeros = 0;
    for (const double mean : some) zeros += zero_probability(scale * mean, dispersion);
    (zeros > share * static_cast<double>(some.size()) ? low : high) = middle;
  }
  return std::exp(high);
}

/// Returns the cells' depths.
std::vector<double> draw_counts(Eigen::MatrixXd& values, const Settings& settings, const Key& key) {
  std::vector<double> depths;
  Rng rng(key);
  const double library_sd = settings.real("library_sd");
  const double dispersion = settings.real("dispersion");
  const double largest = values.maxCoeff();
  for (double& value : entries(values)) value = std::exp(value - largest);
  if (const std::optional<double> share = settings.number("zero_share")) {
    for (auto cell : values.rowwise()) cell *= depths.emplace_back(draw_depth(library_sd, rng));
    const double scale = scale_for_zeros(entries(values), dispersion, *share, Rng(key.with("sample")));
    for (double& value : entries(values)) value = draw_count(scale * value, dispersion, rng);
    return depths;
  }
  const double scale = settings.real("library_size") * static_cast<double>(values.rows()) / values.sum();
  for (auto cell : values.rowwise()) {
    const double depth = depths.emplace_back(draw_depth(library_sd, rng));
    for (double& value : cell) value = draw_count(depth * scale * value, dispersion, rng);
  }
  return depths;
}

/// The nodes' own counts, and those of other genes, which follow the depth alone.
Covariate draw_totals(const Eigen::MatrixXd& counts, std::vector<double> depths, double others, Rng rng) {
  for (int cell = 0; cell < counts.rows(); ++cell)
    depths[cell] = std::max(counts.row(cell).sum() + draw_count(others * depths[cell], 0, rng), 1.0);
  return {.name = std::string(total_covariate), .values = std::move(depths), .is_total = true};
}

void scale_cells_to(double total, Eigen::MatrixXd& counts) {
  for (auto cell : counts.rowwise()) {
    if (const double sum = cell.sum(); sum > 0) cell *= total / sum;
  }
}

}  // namespace

double zero_probability(double mean, double dispersion) {
  return std::exp(dispersion > 0 ? -std::log1p(dispersion * mean) / dispersion : -mean);
}

double draw_count(double mean, double dispersion, Rng& rng) {
  if (dispersion > 0) mean *= dispersion * rng.gamma(1 / dispersion);
  return static_cast<double>(rng.poisson(std::min(mean, max_count_mean)));
}

double share_of_zeros(const Eigen::MatrixXd& values) {
  return static_cast<double>((values.array() == 0).count()) / static_cast<double>(values.size());
}

std::vector<Parameter> observation_parameters() {
  using enum ParameterType;
  const std::vector<std::string> transforms{"none", "log1p", "normalized"};
  const std::vector<Parameter> of_counts{
      {"counts", boolean, false, 0, 0, {}, "draw Poisson counts, with the values as log expression"},
      {"library_size", real, 1000.0, 1e-3, 1e9, {}, "with counts: a cell's mean total"},
      {"library_sd", real, 0.3, 0, 3, {}, "with counts: the standard deviation of a cell's log depth"},
      {"count_transform", text, transforms[0], 0, 0, transforms,
       "with counts: what is done to them before fitting"},
      {"dispersion",
       real,
       0.0,
       0,
       100,
       {},
       "with counts: their variance is mean + dispersion x mean^2",
       true},
      {"zero_share",
       real,
       {},
       0.001,
       0.999,
       {},
       "with counts: the share of zeros, which then sets the depth",
       true},
      {"other_counts",
       real,
       {},
       1,
       1e9,
       {},
       "with counts: a cell's mean count of genes that are left out, which gives it a total",
       true},
  };
  std::vector<Parameter> parameters = dropout_parameters();
  std::ranges::copy(of_counts, std::back_inserter(parameters));
  return parameters;
}

void observe(Simulation& simulation, const Settings& settings, const Key& key) {
  Eigen::MatrixXd& values = simulation.data.values;
  const bool counts = settings.flag("counts");
  const double library_size = settings.real("library_size");
  const std::string& transform = settings.text("count_transform");
  if (counts) {
    std::vector<double> depths = draw_counts(values, settings, key.with("counts"));
    if (const std::optional<double> others = settings.number("other_counts"))
      simulation.covariates.push_back(
          draw_totals(values, std::move(depths), *others, Rng(key.with("totals"))));
  }
  drop_out(simulation, settings, Rng(key.with("dropout")));
  if (!counts || transform == "none") return;
  if (transform == "normalized") scale_cells_to(library_size, values);
  for (double& value : entries(values)) value = std::log1p(value);
}

}  // namespace tvnet
