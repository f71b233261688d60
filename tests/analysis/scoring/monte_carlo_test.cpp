#include "analysis/scoring/monte_carlo.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>

#include "analysis/scoring/ranking.hpp"

using namespace tvnet;

TEST_CASE("mean and standard error survive a large offset and leave out NaN") {
  MeanAccumulator values;
  CHECK(std::isnan(values.mean()));
  values.add(1e9 + 2);
  CHECK(std::isnan(values.mcse()));
  for (const double value : {4.0, 4.0, 4.0, std::nan(""), 5.0, 5.0, 7.0, 9.0}) values.add(1e9 + value);
  CHECK(values.count() == 8);
  CHECK(std::abs(values.mean() - (1e9 + 5)) < 1e-6);
  CHECK(std::abs(values.mcse() - std::sqrt(32.0 / 7 / 8)) < 1e-6);
}

TEST_CASE("a paired difference gives the t statistic of Student's sleep data") {
  const std::vector<double> first{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0, NAN};
  const std::vector<double> second{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4, 1.0};
  PairedAccumulator pairs;
  for (std::size_t k = 0; k < first.size(); ++k) pairs.add(first[k], second[k]);
  CHECK(std::abs(pairs.difference().mean() + 1.58) < 1e-12);
  CHECK(std::abs(pairs.difference().mean() / pairs.difference().mcse() + 4.0621) < 1e-4);  // R's t.test
}

TEST_CASE("curves are averaged vertically, with a band that stays inside the square") {
  CurveAccumulator curves;
  curves.add({});
  CHECK(curves.average().empty());
  curves.add(std::vector<float>(curve_points, 1));
  CHECK(std::isnan(curves.average()[7].lower));
  curves.add(std::vector<float>(curve_points, 0.5));
  const CurvePoint point = curves.average()[50];
  CHECK(curves.count() == 2);
  CHECK(std::vector{point.x, point.mean, point.upper} == std::vector{0.5, 0.75, 1.0});
  CHECK(point.lower == 0);
  CHECK_THROWS_AS(curves.add(std::vector<float>(3)), std::invalid_argument);
}
