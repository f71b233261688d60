#include "model/data/hidden_factors.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

using Eigen::MatrixXd;
using Eigen::MatrixXf;
using Eigen::VectorXd;

constexpr int most_candidates = 32;

/// The eigenvalues of a symmetric matrix, largest first, and their vectors.
std::pair<VectorXd, MatrixXd> falling_eigenpairs(const MatrixXd& matrix) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(matrix);
  return {solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
}

/// The inverse square root. It is 0 in directions where the matrix is.
MatrixXd inverse_root(const MatrixXd& matrix) {
  auto [values, vectors] = falling_eigenpairs(matrix);
  const double least = 1e-12 * values[0];
  for (double& value : values) value = value > least ? 1 / std::sqrt(value) : 0;
  return vectors * values.asDiagonal() * vectors.transpose();
}

/// The orthonormal columns that are nearest to these.
MatrixXd orthonormal(const MatrixXd& columns) {
  return columns * inverse_root(columns.transpose() * columns);
}

/// The genes, each centred in every time group and scaled there to its weight.
class WeightedGenes {
 public:
  WeightedGenes(const DataView& data, const Measurement& measurement, Context& context)
      : data_(data), context_(context), means_(measurement.weight), factors_(measurement.weight) {
    const TimeGroups& groups = data.groups;
    const int genes = data.values.genes();
    const int most = std::clamp(50'000'000 / genes, 2000, 10'000);
    const int stride = 1 + (groups.samples() - 1) / most;
    for (int t = 0; t < groups.count(); ++t) group_of_.insert(group_of_.end(), groups.sizes[t], t);
    sample_.resize(1 + (groups.samples() - 1) / stride, genes);
    degrees_ = static_cast<double>(sample_.rows()) * (1 - 1.0 * groups.count() / groups.samples());
    for_each_gene(data.values, context, [&](int gene, std::span<float> values) {
      for (int t = 0; t < groups.count(); ++t) {
        const std::span<float> own = values.subspan(groups.start(t), groups.sizes[t]);
        if (is_constant(own)) {
          factors_(gene, t) = 0;
          continue;
        }
        const auto column = Eigen::Map<Eigen::ArrayXf>(own.data(), groups.sizes[t]).cast<double>();
        const double mean = column.mean();
        means_(gene, t) = static_cast<float>(mean);
        factors_(gene, t) *=
            static_cast<float>(std::sqrt((groups.sizes[t] - 1) / (column - mean).square().sum()));
      }
      for (int row = 0; row < sample_.rows(); ++row)
        sample_(row, gene) = scaled(gene, row * stride, values[std::size_t{1} * row * stride]);
    });
  }

  /// Of the sample of cells that `correlated` uses.
  [[nodiscard]] double degrees() const { return degrees_; }

  /// The matrix of correlations times these columns.
  [[nodiscard]] MatrixXd correlated(const MatrixXd& columns) const {
    constexpr Eigen::Index block = 512;
    const auto in_blocks = [&](Eigen::Index size, const auto& work) {
      context_.for_each((size + block - 1) / block, "",
                        [&](std::int64_t i) { work(i * block, std::min(block, size - i * block)); });
    };
    MatrixXf of_genes = columns.cast<float>();
    MatrixXf of_cells(sample_.rows(), columns.cols());
    in_blocks(sample_.rows(), [&](Eigen::Index first, Eigen::Index size) {
      of_cells.middleRows(first, size).noalias() = sample_.middleRows(first, size) * of_genes;
    });
    in_blocks(sample_.cols(), [&](Eigen::Index first, Eigen::Index size) {
      of_genes.middleRows(first, size).noalias() = sample_.middleCols(first, size).transpose() * of_cells;
    });
    return of_genes.cast<double>() / degrees_;
  }

  /// The products of some genes and then of weighted sums of all, with each other.
  [[nodiscard]] MatrixXd products(const std::vector<int>& genes, const MatrixXd& weights) const {
    MatrixXf columns(sample_.rows(), std::ssize(genes) + weights.cols());
    for (int i = 0; i < std::ssize(genes); ++i) columns.col(i) = sample_.col(genes[i]);
    const MatrixXf single = weights.cast<float>();
    columns.rightCols(weights.cols()).noalias() = sample_ * single;
    return (columns.transpose() * columns).cast<double>() / degrees_;
  }

  /// Weighted sums of the genes in all cells.
  [[nodiscard]] MatrixXf sums(const MatrixXf& weights) const {
    MatrixXf all = MatrixXf::Zero(data_.values.samples(), weights.cols());
    for_each_block(data_.values, context_, [&](int gene, int first, std::span<float> values) {
      for (int i = 0; i < std::ssize(values); ++i) values[i] = scaled(gene, first + i, values[i]);
      const Eigen::Map<Eigen::VectorXf> own(values.data(), std::ssize(values));
      for (int k = 0; k < weights.cols(); ++k)
        all.col(k).segment(first, own.size()) += weights(gene, k) * own;
    });
    return all;
  }

 private:
  [[nodiscard]] float scaled(int gene, int cell, float value) const {
    return (value - means_(gene, group_of_[cell])) * factors_(gene, group_of_[cell]);
  }

  const DataView& data_;
  Context& context_;
  Eigen::ArrayXXf means_;
  Eigen::ArrayXXf factors_;
  std::vector<int> group_of_;
  MatrixXf sample_;
  double degrees_ = 0;
};

MatrixXd columns_of(const MatrixXd& matrix, const std::vector<int>& columns) {
  MatrixXd part(matrix.rows(), columns.size());
  for (int k = 0; k < part.cols(); ++k) part.col(k) = matrix.col(columns[k]);
  return part;
}

/// The variance of each gene that the factors leave.
VectorXd own_variances(const MatrixXd& loadings, double least) {
  return (1 - loadings.rowwise().squaredNorm().array()).max(least);
}

/// Subspace iteration, in which the genes' own variances are brought up to date in each round. At least
/// `least` candidates are kept.
MatrixXd candidate_loadings(const WeightedGenes& genes, const DataView& data, int width, int least) {
  constexpr int rounds = 12;
  const int count = data.values.genes();
  const double threshold = 1.3 * std::pow(1 + std::sqrt(count / genes.degrees()), 2);
  MatrixXd vectors(count, width);
  for (int gene = 0; gene < count; ++gene) {
    Rng rng(data.names.empty() ? Key().with("gene", gene) : Key().with("gene", data.names[gene]));
    for (double& value : vectors.row(gene)) value = rng.normal();
  }
  MatrixXd loadings(count, 0);
  for (int round = 0; round < rounds; ++round) {
    const VectorXd deviations = own_variances(loadings, 0.03).cwiseSqrt();
    const MatrixXd basis = orthonormal(deviations.cwiseInverse().asDiagonal() * vectors);
    vectors = genes.correlated(deviations.cwiseInverse().asDiagonal() * basis);
    const auto [values, rotation] =
        falling_eigenpairs(basis.transpose() * deviations.cwiseInverse().asDiagonal() * vectors);
    vectors *= rotation;
    const auto kept = std::max<Eigen::Index>((values.array() > threshold).count(), least);
    // An eigenvector v with the eigenvalue e has the loadings v sqrt(e - 1), and `vectors` are v e.
    const auto kept_values = values.head(kept).array().max(1.01);
    loadings = vectors.leftCols(kept) * ((kept_values - 1).sqrt() / kept_values).matrix().asDiagonal();
    for (auto column : vectors.colwise()) column.normalize();
  }
  return loadings;
}

/// Kaiser's rotation of one pair of columns after another.
void rotate_to_varimax(MatrixXd& loadings) {
  constexpr int most_sweeps = 30;
  const auto genes = static_cast<double>(loadings.rows());
  double largest = 1;
  for (int sweep = 0; sweep < most_sweeps && largest > 1e-3; ++sweep) {
    largest = 0;
    for (int j = 1; j < loadings.cols(); ++j) {
      for (int i = 0; i < j; ++i) {
        const Eigen::ArrayXd x = loadings.col(i);
        const Eigen::ArrayXd y = loadings.col(j);
        const Eigen::ArrayXd u = x.square() - y.square();
        const Eigen::ArrayXd v = 2 * x * y;
        const double angle =
            std::atan2(2 * ((u * v).sum() - u.sum() * v.sum() / genes),
                       (u.square() - v.square()).sum() - (u.sum() * u.sum() - v.sum() * v.sum()) / genes) /
            4;
        loadings.col(i) = std::cos(angle) * x + std::sin(angle) * y;
        loadings.col(j) = std::cos(angle) * y - std::sin(angle) * x;
        largest = std::max(largest, std::abs(angle));
      }
    }
  }
}

/// The number of genes that it would act on, if it acted alike on all of them.
double factor_width(const VectorXd& loadings) {
  return std::pow(loadings.squaredNorm(), 2) / loadings.array().square().square().sum();
}

/// Whether next to nothing is left of the factor, given the true level of its top gene.
bool is_one_gene(const MatrixXd& loadings, int factor, const VectorXd& reliabilities) {
  const Eigen::ArrayXd squares = loadings.col(factor).array().square();
  const Eigen::ArrayXd own = own_variances(loadings, 0.03);
  int top = 0;
  squares.maxCoeff(&top);
  const double apart = std::max(own[top] - (1 - reliabilities[top]), 0.0);
  const double left = apart / (apart + squares[top]);
  const double strength = (squares / own).sum() - squares[top] / own[top];
  return left < 0.15 && left * strength < 3;
}

/// Takes a variable out of the others, as in Gaussian elimination.
void condition_on(MatrixXd& covariances, Eigen::Index variable) {
  const VectorXd column = covariances.col(variable);
  if (column[variable] > 1e-9) covariances -= column * column.transpose() / column[variable];
}

/// How much of its top genes' slopes on a factor is left, once each is also regressed on its few closest
/// partners. Near 1 for a cause of them all, and near 0 where a chain of edges carries the variation along.
double share_beyond_partners(const WeightedGenes& genes, const MatrixXd& loadings, int factor) {
  constexpr int most_partners = 5;
  std::vector<int> top = first_numbers(static_cast<int>(loadings.rows()));
  std::ranges::stable_sort(top, std::greater(), [&](int gene) { return std::abs(loadings(gene, factor)); });
  top.resize(std::min<std::size_t>(top.size(), 80));
  const auto count = std::ssize(top);
  const MatrixXd weights = own_variances(loadings, 0.3).cwiseInverse().asDiagonal() * loadings;
  const MatrixXd all = genes.products(top, weights);
  const Eigen::Index score = count + factor;
  double before = 0;
  double after = 0;
  for (int probe = 0; probe < std::min<Eigen::Index>(count / 2, 20); ++probe) {
    MatrixXd given = all;
    for (int k = 0; k < loadings.cols(); ++k) {
      given.col(count + k) -= weights(top[probe], k) * given.col(probe);
      given.row(count + k) -= weights(top[probe], k) * given.row(probe);
    }
    for (int k = 0; k < loadings.cols(); ++k) {
      if (k != factor) condition_on(given, count + k);
    }
    const double slope = given(probe, score) / given(score, score);
    for (int step = 0; step < most_partners; ++step) {
      MatrixXd beyond = given;
      condition_on(beyond, score);
      Eigen::ArrayXd gains =
          beyond.col(probe).head(count).array().square() / beyond.diagonal().head(count).array().max(1e-3);
      gains[probe] = 0;
      int partner = 0;
      if (gains.maxCoeff(&partner) * genes.degrees() < 10 * beyond(probe, probe)) break;
      condition_on(given, partner);
    }
    before += slope * slope;
    after += slope * given(probe, score) / given(score, score);
  }
  return after / before;
}

/// The columns to take out.
std::vector<int> choose_factors(const WeightedGenes& genes, const MatrixXd& loadings,
                                const VectorXd& reliabilities, std::optional<int> count) {
  const double least_width = std::min(20.0, static_cast<double>(loadings.rows()) / 5);
  std::vector<int> order = first_numbers(static_cast<int>(loadings.cols()));
  std::ranges::stable_sort(order, std::greater(), [&](int k) { return loadings.col(k).squaredNorm(); });
  std::vector<int> wide = order;
  std::erase_if(wide, [&](int k) {
    return factor_width(loadings.col(k)) < least_width || is_one_gene(loadings, k, reliabilities);
  });
  const MatrixXd of_wide = columns_of(loadings, wide);
  std::vector<bool> passes(order.size());
  for (int i = 0; i < std::ssize(wide); ++i) passes[wide[i]] = share_beyond_partners(genes, of_wide, i) > 0.5;
  const auto failed =
      std::ranges::stable_partition(order, [&](int k) { return static_cast<bool>(passes[k]); });
  order.resize(
      count.value_or(std::min(static_cast<int>(failed.begin() - order.begin()), max_hidden_factors)));
  return order;
}

}  // namespace

HiddenFactors find_hidden_factors(const DataView& data, const Measurement& measurement,
                                  std::optional<int> count, Context& context) {
  const int genes = data.values.genes();
  const int freedom = data.groups.samples() - data.groups.count();
  const int width = std::min({most_candidates, genes / 2, freedom / 2});
  if (count > width) {
    throw InputError(fmt::format(
        "{} hidden factors need {} genes, and as many cells beside one for each time", *count, 2 * *count));
  }
  if (width == 0) return {};
  const WeightedGenes weighted(data, measurement, context);
  MatrixXd candidates = candidate_loadings(weighted, data, width, count.value_or(0));
  rotate_to_varimax(candidates);
  VectorXd reliabilities = VectorXd::Zero(genes);
  for (int t = 0; t < data.groups.count(); ++t) {
    reliabilities.array() +=
        (measurement.weight.col(t) * measurement.fidelity.col(t)).square().cast<double>() *
        data.groups.sizes[t] / data.groups.samples();
  }
  MatrixXd loadings = columns_of(candidates, choose_factors(weighted, candidates, reliabilities, count));
  if (loadings.cols() == 0) return {};
  for (auto column : loadings.colwise()) column *= column.array().cube().sum() < 0 ? -1 : 1;

  // Bartlett's scores, made uncorrelated with the least change.
  const VectorXd own = own_variances(loadings, 0.1);
  MatrixXd weights = own.cwiseInverse().asDiagonal() * loadings;
  const MatrixXd root = inverse_root(loadings.transpose() * weights);
  const MatrixXd directions = own.cwiseSqrt().asDiagonal() * weights * root;
  weights *= root * root;
  const MatrixXd products = weighted.correlated(weights);
  const MatrixXd scale = inverse_root(weights.transpose() * products);
  return {weighted.sums((weights * scale).cast<float>()), (products * scale).cast<float>(),
          directions.cast<float>()};
}

}  // namespace tvnet
