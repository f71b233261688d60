#include "sim/observation.hpp"

#include <cmath>
#include <limits>
#include <span>

#include "model/base/random.hpp"

namespace tvnet {
namespace {

std::span<double> entries(Eigen::MatrixXd& values) { return {values.data(), values.data() + values.size()}; }

void draw_counts(Eigen::MatrixXd& values, double library_size, double library_sd, Rng rng) {
  const double largest = values.maxCoeff();
  for (double& value : entries(values)) value = std::exp(value - largest);
  const double scale = library_size * static_cast<double>(values.rows()) / values.sum();
  for (auto cell : values.rowwise()) {
    const double depth = std::exp(library_sd * (rng.normal() - library_sd / 2));
    for (double& value : cell) value = static_cast<double>(rng.poisson(depth * scale * value));
  }
}

void drop_out(Eigen::MatrixXd& values, double omega, bool are_counts, Rng rng) {
  for (double& value : entries(values)) {
    const double x = are_counts ? std::log1p(value) : value;
    if (rng.uniform() < std::exp(-omega * x * x)) value = 0;
  }
}

void scale_cells_to(double total, Eigen::MatrixXd& counts) {
  for (auto cell : counts.rowwise()) {
    if (const double sum = cell.sum(); sum > 0) cell *= total / sum;
  }
}

}  // namespace

std::vector<Parameter> observation_parameters() {
  using enum ParameterType;
  const double infinity = std::numeric_limits<double>::infinity();
  const std::vector<std::string> transforms{"none", "log1p", "normalized"};
  return {
      {"dropout_omega", real, infinity, 0, infinity, {}, "x drops to 0 with probability exp(-omega x^2)"},
      {"counts", boolean, false, 0, 0, {}, "draw Poisson counts, with the values as log expression"},
      {"library_size", real, 1000.0, 1e-3, 1e9, {}, "with counts: a cell's mean total"},
      {"library_sd", real, 0.3, 0, 3, {}, "with counts: the standard deviation of a cell's log depth"},
      {"count_transform", text, transforms[0], 0, 0, transforms,
       "with counts: what is done to them before fitting"},
  };
}

void observe(Eigen::MatrixXd& values, const Settings& settings, const Key& key) {
  const bool counts = settings.flag("counts");
  const double library_size = settings.real("library_size");
  const double omega = settings.real("dropout_omega");
  const std::string& transform = settings.text("count_transform");
  if (counts) draw_counts(values, library_size, settings.real("library_sd"), Rng(key.with("counts")));
  if (std::isfinite(omega)) drop_out(values, omega, counts, Rng(key.with("dropout")));
  if (!counts || transform == "none") return;
  if (transform == "normalized") scale_cells_to(library_size, values);
  for (double& value : entries(values)) value = std::log1p(value);
}

}  // namespace tvnet
