#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "model/data/scores.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

double density_at_quantile(double share) {
  if (share <= 0 || share >= 1) return 0;
  const double root = boost::math::erfc_inv(2 * share);
  return std::exp(-root * root) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}

/// The scores of one gene in one stratum, as a function of its value.
class ScoreCurve {
 public:
  /// `densities` holds density_at_quantile(i / n) for i from 0 to n, the number of values.
  ScoreCurve(std::vector<float>& values, std::span<const double> densities) {
    const auto zeros = std::ranges::partition(values, [](float value) { return value != 0; }).begin();
    std::sort(values.begin(), zeros);
    std::rotate(std::lower_bound(values.begin(), zeros, 0.0F), zeros, values.end());
    std::vector<Knot> all;
    const auto size = static_cast<double>(values.size());
    for (std::size_t from = 0, to = 0; from < values.size(); from = to) {
      while (to < values.size() && values[to] == values[from]) ++to;
      const double score = (densities[from] - densities[to]) * size / static_cast<double>(to - from);
      all.push_back({values[from], static_cast<float>(score)});
      if (values[from] == 0) score_of_zero_ = all.back().score;
    }
    constexpr std::size_t most_exact = 512;
    const float gap = all.size() > most_exact ? 0.05F : 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (i == 0 || i + 1 == all.size() || all[i + 1].score - knots_.back().score > gap)
        knots_.push_back(all[i]);
    }
    knots_.shrink_to_fit();
  }

  [[nodiscard]] float operator()(float value) const {
    if (value == 0) return score_of_zero_;
    const auto above = std::ranges::lower_bound(knots_.begin(), knots_.end() - 1, value, {}, &Knot::value);
    if (above->value == value || above == knots_.begin()) return above->score;
    const Knot& below = *(above - 1);
    const double share = (1.0 * value - below.value) / (1.0 * above->value - below.value);
    return below.score + static_cast<float>(share) * (above->score - below.score);
  }

 private:
  struct Knot {
    float value;
    float score;
  };

  std::vector<Knot> knots_;
  float score_of_zero_ = 0;
};

}  // namespace

double normal_mean_between(double lower_share, double upper_share) {
  return (density_at_quantile(lower_share) - density_at_quantile(upper_share)) / (upper_share - lower_share);
}

MatrixView rank_scores(const MatrixView& values, const Strata& strata, Context& context) {
  std::map<int, std::vector<double>> densities;
  for (const int size : strata.sizes) {
    std::vector<double>& own = densities[size];
    while (std::ssize(own) <= size)
      own.push_back(density_at_quantile(static_cast<double>(own.size()) / size));
  }
  std::vector<std::vector<ScoreCurve>> curves(values.genes());
  for_each_gene(values, context, [&](int gene, std::span<float> all) {
    std::vector<std::vector<float>> parts(strata.count());
    for (int s = 0; s < strata.count(); ++s) parts[s].reserve(strata.sizes[s]);
    for (std::size_t i = 0; i < all.size(); ++i) parts[strata.of_sample[i]].push_back(all[i]);
    for (int s = 0; s < strata.count(); ++s)
      curves[gene].emplace_back(parts[s], densities.at(strata.sizes[s]));
  });
  return rewritten_view(values, [curves = std::move(curves), of_sample = strata.of_sample](
                                    int gene, int first, std::span<float> out) {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = curves[gene][of_sample[first + i]](out[i]);
  });
}

}  // namespace tvnet
