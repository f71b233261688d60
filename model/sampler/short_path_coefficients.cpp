#include <algorithm>
#include <array>

#include "model/data/regression.hpp"
#include "model/kernels/large_buffer.hpp"
#include "model/kernels/short_paths_kernel.hpp"
#include "model/sampler/coefficients.hpp"

namespace tvnet {
namespace {

/// A Gram entry is here a path: G_t[i,j] over t. The predictors form groups of four, and each has two tiles:
///
///     far:    for each vector of the predictors before the group before, and each j of the group: G[those,
///     j]; near:   the entries with the group before and within the group, as `near_entry` places them.
///
/// Tiles serve twice, as those of FloatCoefficients do.
class ShortPathCoefficients final : public Coefficients {
 public:
  ShortPathCoefficients(const Regression& regression, std::span<const float> paths,
                        const ShortPathKernels& kernels)
      : kernels_(kernels),
        regression_(&regression),
        width_(padded(regression.predictors())),
        rows_(paths.begin(), paths.end()),
        diagonal_rows_(paths.size()),
        paths_(kernels.slots * width_),
        gram_diagonal_(paths_.size()),
        xy_(paths_.size()),
        x_sum_(paths_.size()),
        later_(paths_.size()),
        terms_(path_terms * paths_.size()) {
    rows_.resize(paths_.size());
    pack_tiles();
    for (int t = 0; t < regression.time_points(); ++t) {
      for (int j = 0; j < regression.predictors(); ++j) {
        const int at = j * kernels.slots + t;
        paths_[at] = paths[t * width_ + j];
        diagonal_rows_[t * width_ + j] = gram_diagonal_[at] = static_cast<float>(regression.gram[t](j, j));
        x_sum_[at] = static_cast<float>(regression.x_sum(j, t));
        later_[at] = later_product(regression, paths, t, j);
      }
    }
    reload_response();
    data_ = {regression.predictors(),
             regression.time_points(),
             tiles_.data(),
             gram_diagonal_.data(),
             xy_.data(),
             x_sum_.data(),
             paths_.data(),
             later_.data()};
  }

  void update(const NoiseState& noise, Prior& prior, LaneRandom& random, Rng& /*rng*/) override {
    std::ranges::transform(noise.intercepts, intercepts_.begin(),
                           [](double a) { return static_cast<float>(a); });
    kernels_.update({.data = data_,
                     .tau = static_cast<float>(noise.tau),
                     .intercepts = intercepts_.data(),
                     .diagonal_rows = diagonal_rows_.data(),
                     .level = prior.precision()->level.data(),
                     .step = prior.precision()->step.data(),
                     .normals = random.normals(data_.time_points * data_.predictors),
                     .terms = terms_.data(),
                     .rows = rows_.data()});
  }

  void sum_up(FittedSums& sums) const override {
    std::array<float, 2 * quad> fitted{};
    take_float_sums(kernels_.quadratic_sums(data_, fitted.data()), sums);
    std::copy_n(fitted.begin(), data_.time_points, sums.fitted.begin());
  }

  void reload_response() override {
    for (int t = 0; t < regression_->time_points(); ++t) {
      for (int j = 0; j < regression_->predictors(); ++j)
        xy_[j * kernels_.slots + t] = static_cast<float>(regression_->xy(j, t));
    }
  }

  [[nodiscard]] std::span<const float> paths() const override {
    return {rows_.data(), diagonal_rows_.size()};
  }

 private:
  void pack_tiles() {
    const int slots = kernels_.slots;
    const int per_vector = kernels_.lanes / slots;
    const int predictors = regression_->predictors();
    const std::size_t groups = (predictors + quad - 1) / quad;
    const std::size_t size = groups * (groups * quad * quad / 2 + near_entries) * slots;
    tiles_.reserve(size);
    std::fill_n(tiles_.data(), size, 0.0F);
    float* tile = tiles_.data();
    for (int first = 0; first < predictors; first += quad) {
      const int far = std::max(first - quad, 0);
      for (int j = first; j < std::min(first + quad, predictors); ++j) {
        const int q = j - first;
        for (int i = 0; i < j; ++i) {
          const int within = i & (per_vector - 1);
          const int entry =
              i < far ? quad * (i - within) + q * per_vector + within : quad * far + near_entry(q, i - first);
          for (int t = 0; t < regression_->time_points(); ++t)
            tile[entry * slots + t] = static_cast<float>(regression_->gram[t](i, j));
        }
      }
      tile += (quad * far + near_entries) * slots;
    }
  }

  ShortPathKernels kernels_;
  const Regression* regression_;
  int width_;
  AlignedVector<float> rows_;
  AlignedVector<float> diagonal_rows_;
  AlignedVector<float> paths_;
  AlignedVector<float> gram_diagonal_;
  AlignedVector<float> xy_;
  AlignedVector<float> x_sum_;
  AlignedVector<float> later_;
  AlignedVector<float> terms_;
  LargeBuffer tiles_;
  std::array<float, 2 * quad> intercepts_{};
  ShortPaths data_;
};

}  // namespace

std::unique_ptr<Coefficients> make_short_path_coefficients(const Regression& regression,
                                                           std::span<const float> paths) {
  // Empty slots cost as much as full ones. Past so many in a predictor's Gram entries, that outweighs the
  // gain.
  constexpr int most_empty_slots = 200;
  const std::optional<ShortPathKernels> kernels = short_path_kernels(regression.time_points());
  if (!kernels || (kernels->slots - regression.time_points()) * regression.predictors() > most_empty_slots)
    return make_float_coefficients(regression, paths);
  return std::make_unique<ShortPathCoefficients>(regression, paths, *kernels);
}

}  // namespace tvnet
