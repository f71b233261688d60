#include "model/methods/switching/replicate_spread.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <numeric>

#include "model/methods/method.hpp"

namespace tvnet {
namespace {

/// Beside 0, the standard deviations between replicates, and the shares of their squares that last.
constexpr std::array spread_sizes{0.025, 0.05, 0.1, 0.2, 0.45};
constexpr std::array lasting_shares{0.0, 0.75, 1.0};
/// Stronger pairs differ more between replicates, so each class between these borders has chances of its own.
constexpr std::array strength_borders{0.08, 0.16, 0.32};
/// A level is left out if its weight is this far below the best, in logarithms.
constexpr double negligible_level = 12;
constexpr int spread_rounds = 100;
/// The chances' own prior: so many pairs at each level.
constexpr double prior_pairs = 0.5;

std::size_t strength_class(double strength) {
  return std::ranges::upper_bound(strength_borders, strength) - strength_borders.begin();
}

std::string chance_name(std::size_t position) { return fmt::format("spread[{}]", position + 1); }

/// One pair's likelihood at each level, up to a factor.
struct LevelLikelihoods {
  std::size_t strength_class = 0;
  std::vector<double> values{};
};

}  // namespace

ReplicateSpread::ReplicateSpread(const Replicates& replicates, const TimeGroups& groups)
    : blocks_(replicates.blocks) {
  std::vector<int> roots;
  for (int t = 0; t < groups.count(); ++t) {
    parents_.push_back(groups.parent(t));
    roots.push_back(parents_[t] < 0 ? t : roots[parents_[t]]);
  }
  std::map<std::pair<int, int>, std::vector<int>> units;
  for (int b = 0; b < std::ssize(blocks_); ++b)
    units[{roots[blocks_[b].time], blocks_[b].replicate}].push_back(b);
  for (const auto& [unit, blocks] : units) units_.push_back(blocks);
  paired_ = units_.size() < blocks_.size();

  levels_.emplace_back();
  for (const double size : spread_sizes) {
    for (const double share : std::span(lasting_shares).first(paired_ ? lasting_shares.size() : 1))
      levels_.push_back({share * size * size, (1 - share) * size * size});
  }
}

SpreadFit ReplicateSpread::fit(const Departures& departures, int j, const Level& level) const {
  const auto times = std::ssize(parents_);
  // X' V^-1 X, X' V^-1 d, and log |V| + d' V^-1 d. A unit's V is diagonal but for one constant.
  Eigen::MatrixXf information = Eigen::MatrixXf::Zero(times, times);
  Eigen::MatrixXf sums = Eigen::MatrixXf::Zero(times, 1);
  double deviance = 0;
  std::vector<double> of_cells(times);
  const auto precision = [&](int b) {
    return departures.precision(b, j) / (1 + departures.precision(b, j) * level.passing_variance);
  };
  for (const std::vector<int>& unit : units_) {
    double all = 0;
    double sum = 0;
    for (const int b : unit) {
      all += precision(b);
      sum += precision(b) * departures.value(b, j);
    }
    const double shared = level.lasting_variance / (1 + level.lasting_variance * all);
    deviance += std::log1p(level.lasting_variance * all) - shared * sum * sum;
    for (const int b : unit) {
      const double own = precision(b);
      if (own == 0) continue;
      const int t = blocks_[b].time;
      of_cells[t] += departures.precision(b, j);
      deviance += own * departures.value(b, j) * departures.value(b, j) - std::log(own);
      sums(t, 0) += static_cast<float>(own * (departures.value(b, j) - shared * sum));
      information(t, t) += static_cast<float>(own);
      for (const int other : unit)
        information(t, blocks_[other].time) -= static_cast<float>(shared * own * precision(other));
    }
  }

  SpreadFit fit;
  // The second term keeps the matrix positive in single precision.
  for (int t = 0; t < times; ++t) information(t, t) += of_cells[t] == 0 ? 1 : 1e-5F * information(t, t);
  const Eigen::LLT<Eigen::MatrixXf> factors(information);
  const Eigen::MatrixXf covariance = factors.solve(Eigen::MatrixXf::Identity(times, times));
  for (int t = 0; t < times; ++t) {
    fit.shift.push_back(covariance.col(t).dot(sums.col(0)));
    deviance -= fit.shift[t] * sums(t, 0);
    fit.log_determinant += 2 * std::log(factors.matrixLLT()(t, t));
  }
  fit.log_weight = -(deviance + fit.log_determinant) / 2;
  set_precisions(covariance, of_cells, fit);
  if (level.lasting_variance > 0) fit.information = std::move(information);
  return fit;
}

void ReplicateSpread::set_precisions(const Eigen::MatrixXf& covariance, std::span<const double> of_cells,
                                     SpreadFit& fit) const {
  std::vector<float> shared(parents_.size(), std::numeric_limits<float>::infinity());
  for (int t = 0; t < std::ssize(parents_); ++t) {
    const int parent = parents_[t];
    if (parent < 0 || of_cells[t] == 0 || of_cells[parent] == 0) continue;
    for (const int end : {t, parent}) shared[end] = std::min(shared[end], covariance(t, parent));
  }
  for (int t = 0; t < std::ssize(parents_); ++t) {
    const auto most = static_cast<float>(of_cells[t]);
    const float own = covariance(t, t) - (std::isinf(shared[t]) ? 0 : shared[t]);
    fit.of_edge.push_back(std::min(1 / covariance.col(t).cwiseAbs().sum(), most));
    fit.of_change.push_back(own * most > 1 ? 1 / own : most);
  }
}

Chosen ReplicateSpread::learn(std::span<const TargetProblem> problems, Context& context) const {
  std::vector<std::vector<LevelLikelihoods>> pairs(problems.size());
  context.for_each(std::ssize(problems), "", [&](std::int64_t i) {
    const Departures& departures = problems[i].departures;
    for (int j = 0; j < std::ssize(departures.strength); ++j) {
      std::vector<double>& values =
          pairs[i].emplace_back(LevelLikelihoods{strength_class(departures.strength[j])}).values;
      for (const Level& level : levels_) values.push_back(fit(departures, j, level).log_weight);
      const double best = std::ranges::max(values);
      for (double& value : values) value = std::exp(value - best);
    }
  });

  const std::size_t count = levels_.size();
  std::vector<double> chances(count * (strength_borders.size() + 1), 1);
  for (int round = 0; round < spread_rounds; ++round) {
    std::vector<double> next(chances.size(), prior_pairs);
    for (const std::vector<LevelLikelihoods>& of_target : pairs) {
      for (const auto& [kind, values] : of_target) {
        const double* own = &chances[kind * count];
        const double all = std::inner_product(values.begin(), values.end(), own, 0.0);
        for (std::size_t k = 0; k < count; ++k) next[kind * count + k] += own[k] * values[k] / all;
      }
    }
    chances = std::move(next);
  }
  Chosen chosen;
  for (std::size_t i = 0; i < chances.size(); ++i) {
    const std::span<const double> of_class = std::span(chances).subspan(i - i % count, count);
    chosen.emplace_back(chance_name(i), chances[i] / std::accumulate(of_class.begin(), of_class.end(), 0.0));
  }
  return chosen;
}

void ReplicateSpread::adopt(const Chosen& chosen) {
  chances_.resize(levels_.size() * (strength_borders.size() + 1));
  for (std::size_t i = 0; i < chances_.size(); ++i) chances_[i] = find_chosen(chosen, chance_name(i)).value();
}

std::vector<SpreadFit> ReplicateSpread::fits(const Departures& departures, int j) const {
  std::vector<SpreadFit> all;
  const std::size_t first = strength_class(departures.strength[j]) * levels_.size();
  for (std::size_t k = 0; k < levels_.size(); ++k)
    all.emplace_back(fit(departures, j, levels_[k])).log_weight += std::log(chances_[first + k]);
  const double best = std::ranges::max_element(all, {}, &SpreadFit::log_weight)->log_weight;
  std::erase_if(all, [&](const SpreadFit& level) { return level.log_weight < best - negligible_level; });
  return all;
}

}  // namespace tvnet
