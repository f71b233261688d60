#include "sim/count_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <numbers>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "sim/observation.hpp"

namespace tvnet {
namespace {

constexpr double least_dispersion = 1e-3;
constexpr double most_dispersion = 100;
using DoublesOnly = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

Eigen::MatrixXd rounded_counts(const DataView& data, std::span<const int> genes) {
  Eigen::MatrixXd counts(data.values.samples(), std::ssize(genes));
  for (int j = 0; j < counts.cols(); ++j)
    data.values.read(genes[j], 0, std::span(counts.col(j).data(), counts.rows()));
  if (const double least = counts.minCoeff(); least < 0)
    throw InputError(
        fmt::format("the matrix holds {:.4g}, but must hold counts, which are never negative", least));
  return counts.array().round();
}

double likeliest_dispersion(const Eigen::VectorXd& counts, const Eigen::VectorXd& means) {
  const auto minus_log_likelihood = [&](double log_dispersion) {
    const double size = std::exp(-log_dispersion);
    const double log_gamma_size = boost::math::lgamma(size, DoublesOnly());
    double sum = 0;
    for (Eigen::Index cell = 0; cell < counts.size(); ++cell) {
      sum += (size + counts[cell]) * std::log1p(means[cell] / size);
      if (counts[cell] > 0)
        sum -= boost::math::lgamma(counts[cell] + size, DoublesOnly()) - log_gamma_size +
               counts[cell] * log_dispersion;
    }
    return sum;
  };
  constexpr int bits = 10;
  return std::exp(boost::math::tools::brent_find_minima(minus_log_likelihood, std::log(least_dispersion),
                                                        std::log(most_dispersion), bits)
                      .first);
}

/// A cell's depth is its weighted total over its group's mean. `weights` is groups x genes.
void estimate_depths(const Eigen::MatrixXd& counts, const Eigen::MatrixXd& weights, CountModel& model) {
  for (int t = 0; t < model.groups.count(); ++t) {
    auto depths = model.depths.segment(model.groups.start(t), model.groups.sizes[t]);
    depths = counts.middleRows(model.groups.start(t), depths.size()).lazyProduct(weights.row(t).transpose());
    if (const double mean = depths.mean(); mean > 0) {
      depths /= mean;
    } else {
      depths.setOnes();
    }
  }
}

void estimate_dispersions(const Eigen::MatrixXd& counts, CountModel& model) {
  for (int gene = 0; gene < counts.cols(); ++gene) {
    Eigen::VectorXd means = model.depths;
    for (int t = 0; t < model.groups.count(); ++t)
      means.segment(model.groups.start(t), model.groups.sizes[t]) *= model.levels(t, gene);
    model.dispersions[gene] = likeliest_dispersion(counts.col(gene), means);
  }
}

/// The quantile at Φ(z) of the gamma law with mean 1 and this variance.
double gamma_rate(double z, double variance) {
  const double tail = std::erfc(std::min(std::abs(z), 8.0) / std::numbers::sqrt2) / 2;
  return variance * (z < 0 ? boost::math::gamma_p_inv(1 / variance, tail, DoublesOnly())
                           : boost::math::gamma_q_inv(1 / variance, tail, DoublesOnly()));
}

}  // namespace

CountModel estimate_count_model(const DataView& data, std::span<const int> genes) {
  const Eigen::MatrixXd counts = rounded_counts(data, genes);
  const TimeGroups& groups = data.groups;
  CountModel model{groups, Eigen::MatrixXd(groups.count(), counts.cols()),
                   Eigen::VectorXd::Zero(counts.cols()), Eigen::VectorXd(counts.rows())};
  for (int t = 0; t < groups.count(); ++t)
    model.levels.row(t) = counts.middleRows(groups.start(t), groups.sizes[t]).colwise().mean();
  for (int round = 0; round < 2; ++round) {
    const Eigen::MatrixXd weights = (1 + (model.levels * model.dispersions.asDiagonal()).array()).inverse();
    estimate_depths(counts, weights, model);
    estimate_dispersions(counts, model);
  }
  return model;
}

void imitate_counts(Simulation& simulation, const CountModel& model, const Key& key) {
  Eigen::MatrixXd& values = simulation.data.values;
  const TimeGroups& groups = simulation.data.groups;
  for (int t = 0; t < groups.count(); ++t)
    values.middleRows(groups.start(t), groups.sizes[t]).rowwise() -= simulation.profiles.row(t);
  const Eigen::RowVectorXd sds = values.colwise().norm() / std::sqrt(static_cast<double>(values.rows()));
  Rng rng(key);
  for (int t = 0; t < groups.count(); ++t) {
    for (int row = groups.start(t); row < groups.start(t) + groups.sizes[t]; ++row) {
      auto cell = values.row(row);
      const double depth =
          model.depths[model.groups.start(t) + static_cast<int>(rng.below(model.groups.sizes[t]))];
      for (int gene = 0; gene < values.cols(); ++gene) {
        const double rate = gamma_rate(cell[gene] / sds[gene], model.dispersions[gene]);
        cell[gene] = draw_count(depth * model.levels(t, gene) * rate, 0, rng);
      }
    }
  }
  simulation.dropout_rate = share_of_zeros(values);
}

}  // namespace tvnet
