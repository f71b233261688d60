#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "experiments/jobs/study/illustrations/figure_kind.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

using Numbers = std::vector<double>;

Figure illustrate(std::string_view name, const std::vector<std::pair<std::string, Value>>& values,
                  int seed = 1) {
  const FigureKind& kind = *std::ranges::find(figure_kinds(), name, &FigureKind::name);
  Settings settings(kind.parameters);
  for (const auto& [key, value] : values) settings.set(key, value);
  kind.check(settings);
  Figure figure = kind.make(settings, Key().with("seed", seed)).at(0);
  check_figure(figure);
  return figure;
}

TEST_CASE("the reverse-exponential density has area 1 and the mean 1 / (1 - e^-k) - 1 / k") {
  const Numbers ks{0, 1, 20, 800};
  const Figure figure = illustrate("reverse-exponential", {{"k", ks}});
  for (std::size_t i = 0; i < ks.size(); ++i) {
    const Series& curve = figure.panels[0].series.at(i);
    double area = 0;
    double mean = 0;
    for (std::size_t j = 1; j < curve.x.size(); ++j) {
      const double strip = (curve.x[j] - curve.x[j - 1]) * (curve.y[j] + curve.y[j - 1]) / 2;
      area += strip;
      mean += strip * (curve.x[j] + curve.x[j - 1]) / 2;
    }
    CHECK(std::abs(area - 1) < 0.01);
    CHECK(std::abs(mean / area - (ks[i] == 0 ? 0.5 : 1 / (1 - std::exp(-ks[i])) - 1 / ks[i])) < 1e-3);
  }
}

TEST_CASE("a panel's paths depend on the seed, and not on the other panels") {
  const Figure one = illustrate("prior-paths", {});
  const Figure two = illustrate("prior-paths", {{"lambda", Numbers{5, 20}}});
  REQUIRE(one.panels.at(0).series.size() == 11);
  CHECK(one.panels[0].series[1].y.size() == 8);
  CHECK(one.panels[0].series[1].y == two.panels.at(1).series[1].y);
  CHECK(one.panels[0].series[1].y != illustrate("prior-paths", {}, 2).panels[0].series[1].y);
}

/// The share of draws from Laplace(1/20) that fall in the bin with this centre.
double laplace_share(double centre, double width) {
  const auto below = [](double b) { return b < 0 ? std::exp(20 * b) / 2 : 1 - std::exp(-20 * b) / 2; };
  return below(centre + width / 2) - below(centre - width / 2);
}

TEST_CASE("the copula prior's marginal is Laplace within its band, and the published prior's is not") {
  const auto bins_off = [](const char* prior) {
    const Series curve =
        illustrate("prior-marginal", {{"prior", prior}, {"draws", 4e4}, {"bins", 11.0}}).panels[0].series[0];
    const double width = curve.x[1] - curve.x[0];
    int off = 0;
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      // The band is about four standard errors wide.
      off +=
          std::abs(curve.y[i] - laplace_share(curve.x[i], width) / width) > curve.upper[i] - curve.lower[i];
    }
    return off;
  };
  CHECK(bins_off("copula") == 0);
  CHECK(bins_off("published") > 4);
}

TEST_CASE("the lasso's joint density is the product of two Laplace densities") {
  const double draws = 4e4;
  const HeatMap map =
      *illustrate("prior-joint", {{"prior", "lasso"}, {"draws", draws}, {"bins", 5.0}, {"limit", 0.1}})
           .panels[0]
           .heat_map;
  REQUIRE(map.values.size() == 25);
  for (std::size_t cell = 0; cell < 25; ++cell) {
    const double share = laplace_share(map.x[cell % 5], 0.04) * laplace_share(map.y[cell / 5], 0.04);
    CHECK(std::abs(map.values[cell] - std::log(share / (0.04 * 0.04))) < 4.5 / std::sqrt(draws * share));
  }
}

TEST_CASE("each type of node is shown with its own profile and samples") {
  const Figure figure = illustrate("node-types", {{"noise_sd", 0.001}, {"sampling", "exact"}});
  REQUIRE(figure.panels.size() == 4);
  CHECK(figure.panels[0].series[1].y.front() == 1);
  CHECK(figure.panels[1].series[1].y.back() == 1);
  CHECK(std::ranges::max(figure.panels[2].series[1].y) > 0.9);
  CHECK(figure.panels[3].series[1].y == Numbers(8));
  for (const Panel& panel : figure.panels) {
    REQUIRE(panel.series[0].y.size() == 200);
    for (std::size_t i = 0; i < 200; i += 7)
      CHECK(std::abs(panel.series[0].y[i] - panel.series[1].y[i / 25]) < 0.01);
  }
}

TEST_CASE("a list that the prior does not use, or too large a figure, is refused") {
  CHECK_THROWS_AS(illustrate("prior-joint", {{"neg_shape", Numbers{2}}}), InputError);
  CHECK_THROWS_AS(illustrate("prior-paths", {{"prior", "lasso"}, {"k", Numbers{2}}}), InputError);
  CHECK_THROWS_AS(illustrate("prior-paths", {{"lambda", Numbers(7, 1)}, {"k", Numbers(7, 1)}}), InputError);
  CHECK_THROWS_AS(illustrate("node-types", {{"samples_per_time", 5000.0}}), InputError);
}

}  // namespace
}  // namespace tvnet
