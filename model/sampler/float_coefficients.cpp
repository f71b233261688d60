#include <algorithm>

#include "model/data/regression.hpp"
#include "model/kernels/large_buffer.hpp"
#include "model/kernels/path_capacity.hpp"
#include "model/sampler/coefficients.hpp"

namespace tvnet {

static_assert(max_time_groups <= path_capacity);

namespace {

/// The predictors form blocks of one vector each, and the Gram matrices are cut into square tiles. Only the
/// upper triangle is kept, in the order that a sweep reads it. For each block J:
///
///     for each t, earlier block I and predictor j of J:   the vector G_t[I, j];
///     for each predictor j of J and each t:               the vector G_t[J, j], with G_t[j,j] set to 0.
///
/// A tile serves twice. Before block J is drawn it brings in the new coefficients of I; afterwards it hands
/// those of J back to I, for the next sweep.
class FloatCoefficients final : public Coefficients {
 public:
  FloatCoefficients(const Regression& regression, std::span<const float> paths)
      : regression_(&regression),
        width_(padded(regression.predictors())),
        paths_(paths.begin(), paths.end()),
        gram_diagonal_(paths.size()),
        xy_(paths.size()),
        x_sum_(paths.size()),
        later_(paths.size()),
        factors_(3 * paths.size()),
        intercepts_(regression.time_points()) {
    pack_tiles();
    const int predictors = regression.predictors();
    for (int t = 0; t < regression.time_points(); ++t) {
      for (int j = 0; j < predictors; ++j) {
        const int at = t * width_ + j;
        gram_diagonal_[at] = static_cast<float>(regression.gram[t](j, j));
        x_sum_[at] = static_cast<float>(regression.x_sum(j, t));
        later_[at] = later_product(regression, paths, t, j);
      }
    }
    reload_response();
    rows_ = {predictors,    regression.time_points(),
             tiles_.data(), gram_diagonal_.data(),
             xy_.data(),    x_sum_.data(),
             paths_.data(), later_.data()};
  }

  void update(const NoiseState& noise, Prior& prior, LaneRandom& random, Rng& /*rng*/) override {
    std::ranges::transform(noise.intercepts, intercepts_.begin(),
                           [](double a) { return static_cast<float>(a); });
    kernels_->update_paths({.rows = rows_,
                            .tau = static_cast<float>(noise.tau),
                            .intercepts = intercepts_.data(),
                            .level = prior.precision()->level.data(),
                            .step = prior.precision()->step.data(),
                            .normals = random.normals(static_cast<int>(paths_.size())),
                            .factors = factors_.data()});
  }

  void sum_up(FittedSums& sums) const override {
    take_float_sums(kernels_->quadratic_sums(rows_, sums.fitted.data()), sums);
  }

  void reload_response() override {
    for (int t = 0; t < regression_->time_points(); ++t) {
      for (int j = 0; j < regression_->predictors(); ++j)
        xy_[t * width_ + j] = static_cast<float>(regression_->xy(j, t));
    }
  }

  [[nodiscard]] std::span<const float> paths() const override { return paths_; }

 private:
  void pack_tiles() {
    const int lanes = kernels_->lanes;
    const int predictors = regression_->predictors();
    const std::size_t blocks = (predictors + lanes - 1) / lanes;
    tiles_.reserve(blocks * (blocks + 1) / 2 * regression_->time_points() * lanes * lanes);
    float* out = tiles_.data();
    const auto append = [&](const Eigen::MatrixXd& gram, int first, int j) {
      std::fill_n(out, lanes, 0.0F);
      if (j < predictors) {
        const int count = std::min(lanes, predictors - first);
        Eigen::Map<Eigen::VectorXf>(out, count) = gram.col(j).segment(first, count).cast<float>();
        if (j < first + lanes) out[j - first] = 0;
      }
      out += lanes;
    };
    for (int block = 0; block < predictors; block += lanes) {
      const int end = block + tile_columns(lanes, predictors - block);
      for (const Eigen::MatrixXd& gram : regression_->gram) {
        for (int earlier = 0; earlier < block; earlier += lanes) {
          for (int j = block; j < end; ++j) append(gram, earlier, j);
        }
      }
      for (int j = block; j < end; ++j) {
        for (const Eigen::MatrixXd& gram : regression_->gram) append(gram, block, j);
      }
    }
  }

  const Kernels* kernels_ = &kernels();
  const Regression* regression_;
  int width_;
  AlignedVector<float> paths_;
  AlignedVector<float> gram_diagonal_;
  AlignedVector<float> xy_;
  AlignedVector<float> x_sum_;
  AlignedVector<float> later_;
  AlignedVector<float> factors_;
  LargeBuffer tiles_;
  std::vector<float> intercepts_;
  PathRows rows_;
};

}  // namespace

std::unique_ptr<Coefficients> make_float_coefficients(const Regression& regression,
                                                      std::span<const float> paths) {
  return std::make_unique<FloatCoefficients>(regression, paths);
}

}  // namespace tvnet
