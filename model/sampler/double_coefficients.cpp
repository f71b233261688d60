#include "model/data/regression.hpp"
#include "model/sampler/coefficients.hpp"

namespace tvnet {
namespace {

/// Reads column j of each Gram matrix above the diagonal twice, as FloatCoefficients reads a tile.
class DoubleCoefficients final : public Coefficients {
 public:
  DoubleCoefficients(const Regression& regression, std::span<const float> paths)
      : regression_(&regression),
        width_(padded(regression.predictors())),
        rows_(paths.begin(), paths.end()),
        b_(Eigen::Map<const Eigen::MatrixXf>(paths.data(), width_, regression.time_points())
               .topRows(regression.predictors())
               .cast<double>()),
        later_(Eigen::MatrixXd::Zero(b_.rows(), b_.cols())),
        precision_(b_.cols()),
        shift_(b_.cols()),
        path_(b_.cols()) {
    for (int j = 0; j < b_.rows(); ++j) hand_back(j);
  }

  void update(const NoiseState& noise, Prior& prior, LaneRandom& /*random*/, Rng& rng) override {
    const Regression& data = *regression_;
    for (int j = 0; j < b_.rows(); ++j) {
      for (int t = 0; t < b_.cols(); ++t) {
        const double others = data.gram[t].col(j).head(j).dot(b_.col(t).head(j)) + later_(j, t);
        precision_[t] = noise.tau * data.gram[t](j, j);
        shift_[t] = noise.tau * (data.xy(j, t) - noise.intercepts[t] * data.x_sum(j, t) - others);
      }
      prior.update_path(j, {precision_, shift_}, path_, rng);
      for (int t = 0; t < b_.cols(); ++t) {
        b_(j, t) = path_[t];
        rows_[t * width_ + j] = static_cast<float>(path_[t]);
      }
      hand_back(j);
    }
  }

  void sum_up(FittedSums& sums) const override {
    const Regression& data = *regression_;
    sums.change_in_squares = 0;
    sums.rounding = 0;
    for (int t = 0; t < b_.cols(); ++t) {
      const auto b = b_.col(t);
      sums.fitted[t] = b.dot(data.x_sum.col(t));
      sums.change_in_squares +=
          b.dot(data.gram[t].diagonal().cwiseProduct(b) + 2 * (later_.col(t) - data.xy.col(t)));
    }
  }

  void reload_response() override {}

  [[nodiscard]] std::span<const float> paths() const override { return rows_; }

 private:
  void hand_back(int j) {
    for (int t = 0; t < b_.cols(); ++t) {
      later_.col(t).head(j) += b_(j, t) * regression_->gram[t].col(j).head(j);
      later_(j, t) = 0;
    }
  }

  const Regression* regression_;
  int width_;
  AlignedVector<float> rows_;
  /// P x T.
  Eigen::MatrixXd b_;
  /// Sum over i > j of G_t[j,i] b[t,i].
  Eigen::MatrixXd later_;
  std::vector<double> precision_;
  std::vector<double> shift_;
  std::vector<double> path_;
};

}  // namespace

std::unique_ptr<Coefficients> make_double_coefficients(const Regression& regression,
                                                       std::span<const float> paths) {
  return std::make_unique<DoubleCoefficients>(regression, paths);
}

}  // namespace tvnet
