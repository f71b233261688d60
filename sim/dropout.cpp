#include "sim/dropout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "model/base/error.hpp"
#include "sim/observation.hpp"

namespace tvnet {
namespace {

constexpr double no_dropout = std::numeric_limits<double>::infinity();

Eigen::MatrixXd profile_of_each_cell(const Simulation& simulation) {
  const TimeGroups& groups = simulation.data.groups;
  Eigen::MatrixXd means(groups.samples(), simulation.profiles.cols());
  for (int t = 0; t < groups.count(); ++t)
    means.middleRows(groups.start(t), groups.sizes[t]).rowwise() = simulation.profiles.row(t);
  return means;
}

/// Centres the nodes, and returns their values in standard deviations.
Eigen::MatrixXd centre_nodes(Simulation& simulation) {
  Eigen::MatrixXd& values = simulation.data.values;
  const Eigen::RowVectorXd means = values.colwise().mean();
  values.rowwise() -= means;
  simulation.profiles.rowwise() -= means;
  Eigen::MatrixXd scores = values;
  for (int node = 0; node < scores.cols(); ++node) {
    if (const double sd = simulation.truth.node_sd[node]; sd > 0) scores.col(node) /= sd;
  }
  return scores;
}

/// `rng` is a copy of the stream that will decide.
double omega_for_share(const Eigen::MatrixXd& judged, bool are_counts, double share, Rng rng) {
  std::vector<double> limits;
  limits.reserve(judged.size());
  for (const double value : judged.reshaped()) {
    const double x = are_counts ? std::log1p(value) : value;
    limits.push_back(-std::log(rng.uniform()) / (x * x));
  }
  const std::ptrdiff_t count = std::ssize(limits);
  const std::ptrdiff_t dropped = std::llround(share * static_cast<double>(count));
  if (dropped == 0) return no_dropout;
  if (dropped == count) return 0;
  const auto first_dropped = limits.end() - dropped;
  std::ranges::nth_element(limits, first_dropped);
  const double last_kept = *std::max_element(limits.begin(), first_dropped);
  return std::isinf(*first_dropped) ? no_dropout : (last_kept + *first_dropped) / 2;
}

}  // namespace

std::vector<Parameter> dropout_parameters() {
  using enum ParameterType;
  const std::vector<std::string> orders{"after-noise", "before-noise", "after-standardizing"};
  return {
      {"dropout_omega", real, no_dropout, 0, no_dropout, {}, "x drops to 0 with probability exp(-omega x^2)"},
      {"dropout_share", real, {}, 0, 1, {}, "the share of values that drop out, which then sets omega", true},
      {"dropout_order", text, orders[0], 0, 0, orders, "with dropout: the values that it acts on", true},
  };
}

void check_dropout(const Settings& settings) {
  if (!settings.is_default("dropout_share") && !settings.is_default("dropout_omega"))
    throw InputError("dropout_share and dropout_omega are both set: keep one of them");
  if (settings.is_default("dropout_order")) return;
  if (settings.is_default("dropout_share") && settings.is_default("dropout_omega"))
    throw InputError("dropout_order is set, but applies only with dropout_omega or dropout_share");
  if (settings.flag("counts"))
    throw InputError("dropout_order is set, but counts drop out as they are: leave it out");
}

void drop_out(Simulation& simulation, const Settings& settings, Rng rng) {
  Eigen::MatrixXd& values = simulation.data.values;
  const bool are_counts = settings.flag("counts");
  const bool before_noise = settings.text("dropout_order") == "before-noise";
  Eigen::MatrixXd other;
  if (!settings.is_default("dropout_order"))
    other = before_noise ? profile_of_each_cell(simulation) : centre_nodes(simulation);
  const Eigen::MatrixXd& judged = other.size() == 0 ? values : other;

  double omega = settings.real("dropout_omega");
  if (const std::optional<double> share = settings.number("dropout_share")) {
    omega = omega_for_share(judged, are_counts, *share, rng);
    simulation.dropout_omega = omega;
  }
  for (Eigen::Index i = 0; std::isfinite(omega) && i < values.size(); ++i) {
    const double x = are_counts ? std::log1p(judged(i)) : judged(i);
    if (rng.uniform() >= std::exp(-omega * x * x)) continue;
    values(i) = before_noise ? values(i) - x : 0;
    if (before_noise) other(i) = 0;
  }
  simulation.dropout_rate = share_of_zeros(before_noise ? other : values);
}

}  // namespace tvnet
