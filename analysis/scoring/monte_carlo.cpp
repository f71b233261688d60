#include "analysis/scoring/monte_carlo.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "analysis/scoring/ranking.hpp"

namespace tvnet {

void MeanAccumulator::add(double value) {
  if (std::isnan(value)) return;
  const double surprise = value - mean_;
  mean_ += surprise / static_cast<double>(++count_);
  squares_ += surprise * (value - mean_);
}

double MeanAccumulator::mean() const { return count_ > 0 ? mean_ : std::numeric_limits<double>::quiet_NaN(); }

double MeanAccumulator::sd() const {
  if (count_ < 2) return std::numeric_limits<double>::quiet_NaN();
  return std::sqrt(squares_ / static_cast<double>(count_ - 1));
}

double MeanAccumulator::mcse() const { return sd() / std::sqrt(static_cast<double>(count_)); }

void CurveAccumulator::add(std::span<const float> curve) {
  if (curve.empty()) return;
  if (curve.size() != curve_points) throw std::invalid_argument("a curve has the wrong number of points");
  points_.resize(curve_points);
  for (int point = 0; point < curve_points; ++point) points_[point].add(curve[point]);
}

std::vector<CurvePoint> CurveAccumulator::average() const {
  std::vector<CurvePoint> curve(points_.size());
  for (int point = 0; point < std::ssize(points_); ++point) {
    const double mean = points_[point].mean();
    const double mcse = points_[point].mcse();
    const double reach = std::isnan(mcse) ? 0 : band_errors * mcse;
    curve[point] = {curve_position(point), mean, mcse, std::max(0.0, mean - reach),
                    std::min(1.0, mean + reach)};
  }
  return curve;
}

}  // namespace tvnet
