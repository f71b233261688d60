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
    const MeanEstimate estimate = points_[point].estimate(unit_range);
    const Interval band = mean_interval(estimate);
    curve[point] = {curve_position(point), estimate.mean, estimate.mcse, band.lower, band.upper};
  }
  return curve;
}

std::vector<CurvePoint> CurveAccumulator::rising_average() const {
  std::vector<CurvePoint> curve = average();
  if (count() < 2) return curve;
  for (int point = 1; point < curve_points; ++point)
    curve[point].lower = std::max(curve[point].lower, curve[point - 1].lower);
  curve.back().lower = curve.back().mean;
  return curve;
}

}  // namespace tvnet
