#include "model/methods/graphical/precision_solver.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "model/base/random.hpp"
#include "model/data/data_view.hpp"
#include "model/methods/graphical/dense_algebra.hpp"
#include "model/methods/graphical/step_products.hpp"

namespace tvnet {
namespace {

/// Proximal Newton on one block of genes.
class NewtonSearch {
 public:
  NewtonSearch(const CovariancePath& data, PathPenalty penalty, MatrixPath& precisions)
      : data_(data),
        penalty_(std::move(penalty)),
        precisions_(precisions),
        times_(precisions.size()),
        genes_(precisions.front().rows()),
        factors_(times_),
        inverses_(times_),
        strips_((genes_ + strip_columns - 1) / strip_columns),
        shift_(times_),
        path_(times_) {
    paths_.reserve(genes_ * (genes_ + 1) / 2 * parts * times_);
  }

  bool run(double tolerance, const Context& context) {
    // Passing over small moves halves the time of most searches, but an ill-conditioned one would never end.
    constexpr int hasty_steps = 20;
    constexpr int max_steps = hasty_steps + 200;
    constexpr int max_sweeps = 500;
    loss_ = factorised_loss();
    for (int step = 0; step < max_steps && std::isfinite(loss_); ++step) {
      for (std::size_t t = 0; t < times_; ++t) {
        context.check();
        invert_from_factor(factors_[t], inverses_[t]);
      }
      products_.reset(inverses_);
      choose_pairs();
      const double distance = sweep(0);
      if (distance < tolerance) return true;
      const double enough = std::max(distance / 3, tolerance / 2);
      const double least_move = step < hasty_steps ? enough / 10 : 0;
      for (int sweeps = 1; sweeps < max_sweeps && sweep(least_move) > enough; ++sweeps) context.check();
      if (!search_line()) return false;
    }
    return false;
  }

 private:
  struct Pair {
    Eigen::Index i = 0;
    Eigen::Index j = 0;
    /// The square of its latest move.
    double moved = 0;

    [[nodiscard]] double entries() const { return i == j ? 1 : 2; }
  };

  /// The pairs of one gene with those of a strip are consecutive.
  struct Row {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  /// A pair's paths: in K, in K + D, and the loss's first and second derivatives.
  enum class Part : std::uint8_t { start, goal, gradient, curvature };
  static constexpr std::size_t parts = 4;

  [[nodiscard]] std::span<double> path_of(std::size_t pair, Part part) {
    return std::span(paths_).subspan((pair * parts + static_cast<std::size_t>(part)) * times_, times_);
  }

  /// Infinite unless all precisions are positive definite.
  double factorised_loss() {
    double loss = 0;
    for (std::size_t t = 0; t < times_; ++t) {
      if (!factorise(precisions_[t], factors_[t])) return std::numeric_limits<double>::infinity();
      const double log_determinant = 2 * factors_[t].diagonal().array().log().sum();
      loss += data_.weights[t] * (data_.covariances[t].cwiseProduct(precisions_[t]).sum() - log_determinant);
    }
    return loss;
  }

  void choose_pairs() {
    pairs_.clear();
    for (std::vector<Row>& rows : strips_) rows.clear();
    for (Eigen::Index i = 0; i < genes_; ++i) {
      for (Eigen::Index first = 0; first <= i; first += strip_columns) {
        const std::size_t begin = pairs_.size();
        for (Eigen::Index j = first; j <= i && j < first + strip_columns; ++j) add_if_free(i, j);
        if (pairs_.size() > begin) strips_[first / strip_columns].push_back({begin, pairs_.size()});
      }
    }
  }

  void add_if_free(Eigen::Index i, Eigen::Index j) {
    const std::size_t k = pairs_.size();
    if (paths_.size() == k * parts * times_) paths_.resize(paths_.size() + parts * times_);
    const std::span<double> start = path_of(k, Part::start);
    const std::span<double> gradient = path_of(k, Part::gradient);
    bool zero = true;
    for (std::size_t t = 0; t < times_; ++t) {
      const Eigen::MatrixXd& w = inverses_[t];
      path_of(k, Part::goal)[t] = start[t] = precisions_[t](j, i);
      gradient[t] = data_.weights[t] * (data_.covariances[t](j, i) - w(j, i));
      path_of(k, Part::curvature)[t] =
          data_.weights[t] * (w(i, i) * w(j, j) + (i == j ? 0 : w(j, i) * w(j, i)));
      zero = zero && start[t] == 0;
    }
    if (!zero || !penalty_.keeps_zero(gradient)) pairs_.push_back({i, j});
  }

  /// Minimises the model over each pair's path in turn, and returns the largest move. A pair that last
  /// moved by less than `least_move` waits for the next Newton step. Among co-expressed genes, a fixed order
  /// takes up to twice as many sweeps as a shuffled one. Over-relaxation saves none.
  double sweep(double least_move) {
    double largest = 0;
    std::vector<int> strips = first_numbers(static_cast<int>(strips_.size()));
    rng_.shuffle(std::span(strips));
    for (const std::size_t strip : strips) {
      products_.open_strip(strip * strip_columns);
      rng_.shuffle(std::span(strips_[strip]));
      for (const Row& row : strips_[strip]) {
        bool open = false;
        for (std::size_t k = row.begin; k < row.end; ++k) {
          if (pairs_[k].moved < least_move * least_move) continue;
          if (!std::exchange(open, true)) products_.open_row(pairs_[k].i);
          pairs_[k].moved = update_pair(k);
          largest = std::max(largest, pairs_[k].moved);
        }
      }
    }
    return std::sqrt(largest);
  }

  /// Returns the square of the largest move.
  double update_pair(std::size_t k) {
    const std::span<double> goal = path_of(k, Part::goal);
    const std::span<const double> curvature = path_of(k, Part::curvature);
    for (std::size_t t = 0; t < times_; ++t) {
      shift_[t] = curvature[t] * goal[t] - path_of(k, Part::gradient)[t] -
                  data_.weights[t] * products_.at(t, pairs_[k].j);
      path_[t] = goal[t];
    }
    penalty_.minimise(curvature, shift_, goal);
    double largest = 0;
    for (std::size_t t = 0; t < times_; ++t) {
      path_[t] = goal[t] - path_[t];
      largest = std::max(largest, path_[t] * path_[t] * curvature[t]);
    }
    if (largest > 0) products_.move(pairs_[k].j, path_);
    return largest;
  }

  /// Moves the precisions this far towards the goals, and returns the penalty there.
  double move_to(double length) {
    double penalty = 0;
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      const Pair& pair = pairs_[k];
      for (std::size_t t = 0; t < times_; ++t) {
        path_[t] = (1 - length) * path_of(k, Part::start)[t] + length * path_of(k, Part::goal)[t];
        precisions_[t](pair.i, pair.j) = precisions_[t](pair.j, pair.i) = path_[t];
      }
      penalty += pair.entries() * penalty_.of(path_);
    }
    return penalty;
  }

  /// Halves the step until it gains a part of what the model promised (Armijo's rule).
  bool search_line() {
    double before = loss_;
    double promised = 0;
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      const std::span<double> start = path_of(k, Part::start);
      const std::span<double> goal = path_of(k, Part::goal);
      const double penalty = penalty_.of(start);
      double change = penalty_.of(goal) - penalty;
      for (std::size_t t = 0; t < times_; ++t) change += path_of(k, Part::gradient)[t] * (goal[t] - start[t]);
      before += pairs_[k].entries() * penalty;
      promised += pairs_[k].entries() * change;
    }
    const double rounding = 1e-13 * (std::abs(before) + static_cast<double>(genes_ * times_));
    for (int halvings = 0; halvings < 40; ++halvings) {
      const double length = std::ldexp(1, -halvings);
      const double penalty = move_to(length);
      loss_ = factorised_loss();
      if (loss_ + penalty <= before + 1e-3 * length * promised + rounding) return true;
    }
    move_to(0);
    return false;
  }

  const CovariancePath& data_;
  PathPenalty penalty_;
  MatrixPath& precisions_;
  std::size_t times_;
  Eigen::Index genes_;
  double loss_ = 0;
  MatrixPath factors_;
  MatrixPath inverses_;
  StepProducts products_;
  /// The pairs that may move, with their paths, and their rows in each strip.
  std::vector<Pair> pairs_;
  std::vector<double> paths_;
  std::vector<std::vector<Row>> strips_;
  Rng rng_{Key()};
  std::vector<double> shift_;
  std::vector<double> path_;
};

std::vector<std::vector<int>> separate_blocks(const CovariancePath& data, const PathPenalty& penalty) {
  const auto genes = static_cast<int>(data.covariances.front().rows());
  std::vector<double> gradient(data.weights.size());
  std::vector<bool> placed(genes);
  std::vector<std::vector<int>> blocks;
  for (int first = 0; first < genes; ++first) {
    if (placed[first]) continue;
    std::vector<int>& block = blocks.emplace_back(1, first);
    for (std::size_t k = 0; k < block.size(); ++k) {
      for (int gene = first + 1; gene < genes; ++gene) {
        if (placed[gene]) continue;
        for (std::size_t t = 0; t < gradient.size(); ++t)
          gradient[t] = data.weights[t] * data.covariances[t](gene, block[k]);
        if (penalty.keeps_zero(gradient)) continue;
        placed[gene] = true;
        block.push_back(gene);
      }
    }
    std::ranges::sort(block);
  }
  return blocks;
}

MatrixPath cut_block(const MatrixPath& matrices, const std::vector<int>& genes) {
  MatrixPath block;
  for (const Eigen::MatrixXd& matrix : matrices) block.emplace_back(matrix(genes, genes));
  return block;
}

}  // namespace

bool solve_precisions(const CovariancePath& data, const PathPenalty& penalty, double tolerance,
                      MatrixPath& precisions, const Context& context) {
  for (std::size_t t = precisions.size(); t < data.weights.size(); ++t) {
    const Eigen::ArrayXd variances = data.covariances[t].diagonal().cwiseMax(0);
    precisions.emplace_back(
        (variances + penalty.sparsity() / data.weights[t]).inverse().matrix().asDiagonal());
  }
  bool converged = true;
  for (const std::vector<int>& genes : separate_blocks(data, penalty)) {
    const CovariancePath part{cut_block(data.covariances, genes), data.weights};
    MatrixPath block = cut_block(precisions, genes);
    converged = converged && NewtonSearch(part, penalty, block).run(tolerance, context);
    for (std::size_t t = 0; t < block.size(); ++t) {
      for (const int gene : genes) precisions[t].col(gene).setZero();
      precisions[t](genes, genes) = block[t];
    }
  }
  return converged;
}

}  // namespace tvnet
