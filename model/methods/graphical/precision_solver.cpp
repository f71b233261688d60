#include "model/methods/graphical/precision_solver.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "model/base/random.hpp"
#include "model/data/data_view.hpp"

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
        products_(times_),
        product_row_(genes_, times_),
        order_(first_numbers(static_cast<int>(genes_))),
        curvature_(times_),
        shift_(times_),
        path_(times_) {}

  bool run(double tolerance, const Context& context) {
    constexpr int max_steps = 200;
    constexpr int max_sweeps = 500;
    loss_ = factorised_loss();
    for (int step = 0; step < max_steps && std::isfinite(loss_); ++step) {
      for (std::size_t t = 0; t < times_; ++t) {
        context.check();
        invert_from_factor(factors_[t].matrixLLT(), inverses_[t]);
        products_[t].setZero(genes_, genes_);
      }
      choose_pairs();
      const double distance = sweep();
      if (distance < tolerance) return true;
      const double enough = std::max(distance / 3, tolerance / 2);
      for (int sweeps = 1; sweeps < max_sweeps && sweep() > enough; ++sweeps) context.check();
      if (!search_line()) return false;
    }
    return false;
  }

 private:
  struct Pair {
    Eigen::Index i = 0;
    Eigen::Index j = 0;

    [[nodiscard]] double entries() const { return i == j ? 1 : 2; }
  };

  [[nodiscard]] std::span<double> path_in(std::vector<double>& paths, std::size_t pair) const {
    return std::span(paths).subspan(pair * times_, times_);
  }
  [[nodiscard]] double gradient(std::size_t t, const Pair& pair) const {
    return data_.weights[t] * (data_.covariances[t](pair.i, pair.j) - inverses_[t](pair.i, pair.j));
  }

  /// Infinite unless all precisions are positive definite.
  double factorised_loss() {
    double loss = 0;
    for (std::size_t t = 0; t < times_; ++t) {
      if (factors_[t].compute(precisions_[t]).info() != Eigen::Success)
        return std::numeric_limits<double>::infinity();
      const double log_determinant = 2 * factors_[t].matrixLLT().diagonal().array().log().sum();
      loss += data_.weights[t] * (data_.covariances[t].cwiseProduct(precisions_[t]).sum() - log_determinant);
    }
    return loss;
  }

  void choose_pairs() {
    pairs_.clear();
    starts_.clear();
    columns_.clear();
    for (Eigen::Index j = 0; j < genes_; ++j) {
      std::vector<int>& column = columns_.emplace_back();
      for (Eigen::Index i = j; i < genes_; ++i) {
        bool zero = true;
        for (std::size_t t = 0; t < times_; ++t) {
          path_[t] = precisions_[t](i, j);
          shift_[t] = gradient(t, {i, j});
          zero = zero && path_[t] == 0;
        }
        if (zero && penalty_.keeps_zero(shift_)) continue;
        column.push_back(static_cast<int>(pairs_.size()));
        pairs_.push_back({i, j});
        starts_.insert(starts_.end(), path_.begin(), path_.end());
      }
    }
    goals_ = starts_;
  }

  /// Minimises the model over each pair's path in turn, and returns the largest move. Among co-expressed
  /// genes, a fixed order takes up to twice as many sweeps as a shuffled one.
  double sweep() {
    double largest = 0;
    rng_.shuffle(std::span(order_));
    for (const int j : order_) {
      for (std::size_t t = 0; t < times_; ++t) product_row_.col(t) = products_[t].row(j);
      rng_.shuffle(std::span(columns_[j]));
      for (const int k : columns_[j]) largest = std::max(largest, update_pair(k));
    }
    return std::sqrt(largest);
  }

  /// Returns the square of the largest move.
  double update_pair(std::size_t k) {
    const auto [i, j] = pairs_[k];
    const std::span<double> goal = path_in(goals_, k);
    for (std::size_t t = 0; t < times_; ++t) {
      const Eigen::MatrixXd& w = inverses_[t];
      curvature_[t] = data_.weights[t] * (w(i, i) * w(j, j) + (i == j ? 0 : w(i, j) * w(i, j)));
      shift_[t] = curvature_[t] * goal[t] - gradient(t, pairs_[k]) -
                  data_.weights[t] * product_row_.col(t).dot(w.col(i));
      path_[t] = goal[t];
    }
    penalty_.minimise(curvature_, shift_, goal);
    double largest = 0;
    for (std::size_t t = 0; t < times_; ++t) {
      const double move = goal[t] - path_[t];
      if (move == 0) continue;
      largest = std::max(largest, move * move * curvature_[t]);
      add_to_product(t, i, j, move);
      if (i != j) add_to_product(t, j, i, move);
      product_row_(i, t) = products_[t](j, i);
      product_row_(j, t) = products_[t](j, j);
    }
    return largest;
  }

  void add_to_product(std::size_t t, Eigen::Index i, Eigen::Index j, double move) {
    products_[t].col(j) += move * inverses_[t].col(i);
  }

  /// Moves the precisions this far towards the goals, and returns the penalty there.
  double move_to(double length) {
    double penalty = 0;
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      const auto [i, j] = pairs_[k];
      for (std::size_t t = 0; t < times_; ++t) {
        path_[t] = (1 - length) * starts_[k * times_ + t] + length * goals_[k * times_ + t];
        precisions_[t](i, j) = precisions_[t](j, i) = path_[t];
      }
      penalty += pairs_[k].entries() * penalty_.of(path_);
    }
    return penalty;
  }

  /// Halves the step until it gains a part of what the model promised (Armijo's rule).
  bool search_line() {
    double before = loss_;
    double promised = 0;
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      const std::span<double> start = path_in(starts_, k);
      const std::span<double> goal = path_in(goals_, k);
      const double penalty = penalty_.of(start);
      double change = penalty_.of(goal) - penalty;
      for (std::size_t t = 0; t < times_; ++t) change += gradient(t, pairs_[k]) * (goal[t] - start[t]);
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
  std::vector<Eigen::LLT<Eigen::MatrixXd>> factors_;
  MatrixPath inverses_;
  /// W_t D_t, and in column t a copy of its row j while the pairs of gene j are swept.
  MatrixPath products_;
  Eigen::MatrixXd product_row_;
  /// The pairs that may move, with their paths in K and in K + D.
  std::vector<Pair> pairs_;
  std::vector<double> starts_;
  std::vector<double> goals_;
  /// For each gene j, the positions of its pairs (i, j).
  std::vector<std::vector<int>> columns_;
  std::vector<int> order_;
  Rng rng_{Key()};
  std::vector<double> curvature_;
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

void invert_from_factor(const Eigen::MatrixXd& factor, Eigen::MatrixXd& inverse) {
  const Eigen::Index size = factor.rows();
  inverse.resize(size, size);
  for (Eigen::Index j = size - 1; j >= 0; --j) {
    const Eigen::Index rest = size - 1 - j;
    const double scale = 1 / factor(j, j);
    auto column = inverse.col(j).tail(rest);
    column.setZero();
    for (Eigen::Index k = j + 1; k < size; ++k) {
      if (factor(k, j) != 0) column -= scale * factor(k, j) * inverse.col(k).tail(rest);
    }
    inverse.row(j).tail(rest) = column.transpose();
    inverse(j, j) = scale * (scale - factor.col(j).tail(rest).dot(column));
  }
}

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
