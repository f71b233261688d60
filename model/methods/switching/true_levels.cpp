#include "model/methods/switching/true_levels.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <vector>

namespace tvnet {
namespace {

using Eigen::ArrayXXf;
using Eigen::MatrixXf;

/// The squared z-scores that a correlation over all times, and one time's departure from it, must pass.
constexpr float pooled_limit = 4;
constexpr float time_limit = 6;

/// One time's correlations, with the target last.
struct TimeCorrelations {
  ArrayXXf observed;
  /// The products a_i a_j.
  ArrayXXf attenuation;
  Eigen::VectorXf of_gene;
  float degrees = 0;
};

TimeCorrelations time_correlations(const GroupCorrelations& data, int t, const Measurement& measurement,
                                   std::span<const int> genes) {
  const int count = data.predictors();
  TimeCorrelations own{
      ArrayXXf(count + 1, count + 1), {}, Eigen::VectorXf(count + 1), static_cast<float>(data.degrees[t])};
  own.observed.topLeftCorner(count, count) = data.xx[t].cast<float>();
  own.observed.col(count).head(count) = data.xy.col(t).cast<float>();
  own.observed.row(count).head(count) = data.xy.col(t).transpose().cast<float>();
  own.observed(count, count) = static_cast<float>(data.yy[t]);
  for (int i = 0; i <= count; ++i)
    own.of_gene[i] = own.observed(i, i) > 0 ? measurement.attenuation(genes[i], t) : 0;
  own.attenuation = own.of_gene.lazyProduct(own.of_gene.transpose());
  return own;
}

/// Shrinks estimates with these precisions, to 0 unless their squared z-score passes `limit`.
ArrayXXf cleared(const ArrayXXf& estimates, const ArrayXXf& precisions, float limit) {
  return estimates * (1 - limit / (estimates.square() * precisions).max(limit));
}

/// Whether some genes could have these correlations, with room to spare.
bool is_possible(const Eigen::LLT<MatrixXf>& factors) {
  return factors.info() == Eigen::Success && factors.matrixLLT().diagonal().minCoeff() > 0.15F;
}

/// The map from the values to the expected levels.
MatrixXf expectation_map(const ArrayXXf& population, const Eigen::VectorXf& attenuation) {
  const auto count = attenuation.size();
  Eigen::LLT<MatrixXf> factors;
  // Clearing can leave a matrix that no genes could have.
  for (float share = 1;; share *= 0.8F) {
    MatrixXf shrunk = share * population;
    shrunk.diagonal().setOnes();
    factors.compute(shrunk);
    if (is_possible(factors)) break;
  }
  MatrixXf map = factors.solve(MatrixXf::Identity(count, count));
  for (int j = 0; j < count; ++j) {
    const float a = attenuation[j];
    map.col(j) *= a > 0 ? (a * a - 1) / a : 0;
    if (a > 0) map(j, j) += 1 / a;
  }
  return map;
}

}  // namespace

std::vector<MatrixXf> regress_on_true_levels(GroupCorrelations& data, const Measurement& measurement,
                                             int target, std::span<const int> predictors) {
  std::vector<int> genes(predictors.begin(), predictors.end());
  genes.push_back(target);
  const int count = data.predictors();
  std::vector<MatrixXf> maps(data.times());
  if (count == 0) return maps;
  std::vector<TimeCorrelations> times;
  ArrayXXf pooled = ArrayXXf::Zero(count + 1, count + 1);
  ArrayXXf precision = ArrayXXf::Constant(count + 1, count + 1, 1e-6F);
  for (int t = 0; t < data.times(); ++t) {
    const TimeCorrelations& own = times.emplace_back(time_correlations(data, t, measurement, genes));
    pooled += own.degrees * own.attenuation * own.observed;
    precision += own.degrees * own.attenuation.square();
  }
  pooled /= precision;
  const ArrayXXf steady = cleared(pooled, precision, pooled_limit);

  data.standardized = false;
  for (int t = 0; t < data.times(); ++t) {
    TimeCorrelations& own = times[t];
    if (own.degrees <= 0) continue;
    const ArrayXXf own_precision = own.degrees * own.attenuation.square();
    const ArrayXXf departure = own.observed / own.attenuation.max(1e-6F) - pooled;
    const ArrayXXf quiet =
        (steady + cleared(departure, own_precision / (1 - own_precision / precision).max(1e-3F), time_limit))
            .min(0.95F)
            .max(-0.95F);

    // Solves r + bend bend' r^2 = quiet to second order, and takes the square's part out.
    Eigen::VectorXf bends(count + 1);
    for (int i = 0; i <= count; ++i) bends[i] = measurement.bend(genes[i], t);
    const ArrayXXf curved = (bends.lazyProduct(bends.transpose()).array() * quiet).max(-0.2F);
    const ArrayXXf straight = quiet * 2 / (1 + (1 + 4 * curved).sqrt());
    ArrayXXf excess = own.attenuation * (quiet - straight);
    excess = own.observed - excess;
    excess.matrix().diagonal().setOnes();
    const bool bent = is_possible(excess.matrix().llt());
    if (bent) own.observed = excess;

    const MatrixXf& map = maps[t] =
        own.of_gene[count] *
        expectation_map((own.attenuation * (bent ? straight : quiet)).topLeftCorner(count, count),
                        own.of_gene.head(count));
    const MatrixXf mapped = own.observed.matrix().topRows(count).transpose() * map;
    const MatrixXf gram = map.transpose() * mapped.topRows(count);
    data.xx[t] = (gram + gram.transpose()).cast<double>() / 2;
    data.xy.col(t) = mapped.row(count).transpose().cast<double>();
  }
  return maps;
}

}  // namespace tvnet
