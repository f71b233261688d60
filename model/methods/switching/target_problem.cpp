#include "model/methods/switching/target_problem.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "model/data/measurement.hpp"
#include "model/methods/switching/true_levels.hpp"

namespace tvnet {
namespace {

bool both_vary(const GroupCorrelations& data, int j, int group) {
  return data.degrees[group] > 0 && data.xx[group](j, j) > 0;
}

void depart_in_correlation(TargetProblem& problem, const GroupCorrelations& by_block, int t,
                           std::span<const int> blocks) {
  Departures& departures = problem.departures;
  for (int j = 0; j < problem.data.predictors(); ++j) {
    departures.strength[j] =
        std::max(departures.strength[j], std::abs(problem.on_scale(problem.data.xy(j, t), j, t)));
    for (const int b : blocks) {
      if (!both_vary(problem.data, j, t) || !both_vary(by_block, j, b)) continue;
      departures.value(b, j) = static_cast<float>(problem.on_scale(by_block.xy(j, b), j, t));
      departures.precision(b, j) = static_cast<float>(problem.precision_on_scale(by_block.degrees[b], j, t));
    }
  }
}

/// Each block's slope on one predictor, for the residuals of a ridge regression on all of them.
void depart_in_slope(TargetProblem& problem, const GroupCorrelations& by_block, int t,
                     std::span<const int> blocks, const Eigen::MatrixXf& map) {
  constexpr double ridge_cells = 20;
  const GroupCorrelations& data = problem.data;
  const int count = data.predictors();
  const double degrees = data.degrees[t];
  Eigen::MatrixXf ridged = data.xx[t].cast<float>();
  ridged.diagonal().array() += static_cast<float>(ridge_cells / degrees + 0.01);
  const Eigen::MatrixXf products = data.xy.col(t).cast<float>();
  const Eigen::MatrixXf slopes = Eigen::LLT<Eigen::MatrixXf>(ridged).solve(products);
  const double left = std::max(data.yy[t] - slopes.col(0).dot(products.col(0)), 0.02 * data.yy[t]);
  const double variance = left * degrees / std::max(degrees - count, degrees / 2);
  const Eigen::VectorXf on_values =
      map.size() == 0 ? slopes.col(0) : Eigen::VectorXf(map.lazyProduct(slopes.col(0)));

  Departures& departures = problem.departures;
  for (int j = 0; j < count; ++j)
    departures.strength[j] = std::max<double>(departures.strength[j], std::abs(slopes(j, 0)));
  for (const int b : blocks) {
    const Eigen::VectorXf scores =
        by_block.xy.col(b).cast<float>() - by_block.xx[b].cast<float>().lazyProduct(on_values);
    for (int j = 0; j < count; ++j) {
      if (!both_vary(data, j, t) || !both_vary(by_block, j, b)) continue;
      const double own = data.xx[t](j, j);
      departures.value(b, j) =
          static_cast<float>((map.size() == 0 ? scores[j] : map.col(j).dot(scores)) / own);
      departures.precision(b, j) = static_cast<float>(by_block.degrees[b] * own / variance);
    }
  }
}

void add_departures(TargetProblem& problem, const GroupCorrelations& by_block, const Replicates& replicates,
                    std::span<const Eigen::MatrixXf> maps) {
  const int count = problem.data.predictors();
  Departures& departures = problem.departures;
  departures.value = departures.precision = Eigen::MatrixXf::Zero(by_block.times(), count);
  departures.strength.resize(count);
  for (int t = 0; t < problem.data.times(); ++t) {
    const std::vector<int> blocks = replicates.at(t);
    if (problem.data.degrees[t] <= 0 || blocks.empty()) continue;
    if (problem.attenuation.size() > 0) {
      depart_in_correlation(problem, by_block, t, blocks);
    } else {
      depart_in_slope(problem, by_block, t, blocks, maps[t]);
    }
    for (int j = 0; j < count; ++j) {
      auto values = departures.value.col(j).segment(blocks.front(), std::ssize(blocks));
      const auto precisions = departures.precision.col(j).segment(blocks.front(), std::ssize(blocks));
      if (precisions.sum() > 0) values.array() -= values.dot(precisions) / precisions.sum();
    }
  }
}

}  // namespace

double TargetProblem::on_scale(double correlation, int j, int t) const {
  return std::atanh(std::clamp(correlation, -0.995, 0.995)) / attenuation(j, t);
}

double TargetProblem::precision_on_scale(double degrees, int j, int t) const {
  return std::max(degrees - 1, 0.0) * attenuation(j, t) * attenuation(j, t);
}

float TargetProblem::weight(float value, int j, int t) const {
  if (attenuation.size() == 0) return value;
  const auto factor = static_cast<float>(attenuation(j, t));
  return std::clamp(std::tanh(value * factor) / factor, -1.F, 1.F);
}

TargetProblem target_problem(const PreparedData& data, bool marginal, int target,
                             std::span<const int> predictors, std::vector<double> odds) {
  const Measurement* measurement = data.measurement();
  // The spread of diluted scores says nothing of the gene.
  const bool own = marginal || (measurement != nullptr && data.transform() != "none");
  TargetProblem problem{data.correlations(target, predictors, own ? Spreads::own : Spreads::pooled_if_alike),
                        std::move(odds)};
  const int times = problem.data.times();
  if (marginal) problem.attenuation.setOnes(std::ssize(predictors), times);
  for (int j = 0; j < problem.attenuation.rows() && measurement != nullptr; ++j) {
    for (int t = 0; t < times; ++t) {
      problem.attenuation(j, t) =
          std::max(measurement->attenuation(target, t) * measurement->attenuation(predictors[j], t), 1e-4F);
    }
  }
  std::vector<Eigen::MatrixXf> maps(times);
  if (!marginal && measurement != nullptr && data.transform() == "counts")
    maps = regress_on_true_levels(problem.data, *measurement, target, predictors);
  if (data.replicates().show_spread() && !predictors.empty())
    add_departures(problem, data.block_correlations(target, predictors), data.replicates(), maps);
  return problem;
}

}  // namespace tvnet
