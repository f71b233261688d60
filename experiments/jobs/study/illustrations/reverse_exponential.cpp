#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/jobs/study/illustrations/kinds.hpp"
#include "experiments/jobs/study/illustrations/prior_grid.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// k e^(k rho) / (e^k - 1), in a form that cannot overflow. It is flat at k = 0.
double rho_prior_density(double rho, double k) {
  return k == 0 ? 1 : k * std::exp(k * (rho - 1)) / -std::expm1(-k);
}

std::vector<Figure> draw_reverse_exponential(const Settings& settings, const Key& /*key*/) {
  constexpr int steps = 200;
  Panel panel{.x = {"Correlation between neighbouring times, ρ", 0, 1},
              .y = {"Density", 0},
              .legend = Legend::top_left};
  const std::vector<double> ks = settings.reals("k");
  for (const double k : ks) {
    const auto place = std::ranges::count_if(ks, [k](double other) { return other < k; });
    Series& series = panel.series.emplace_back(
        Series{.label = fmt::format("k = {}", k), .style = 0, .shade = ordered_shade(place, std::ssize(ks))});
    for (int step = 0; step <= steps; ++step) {
      // The points crowd towards 1, where the density is steep.
      series.x.push_back(1 - std::pow(1 - static_cast<double>(step) / steps, 2));
      series.y.push_back(rho_prior_density(series.x.back(), k));
    }
  }
  return {
      {.name = settings.text("name"),
       .title = "The reverse-exponential prior",
       .caption =
           "The density k exp(kρ) / (exp(k) − 1) of a path's correlation. A larger k favours flatter paths.",
       .panels = {panel},
       .aspect = 0.7}};
}

void check_reverse_exponential(const Settings& settings) {
  if (const std::size_t count = settings.reals("k").size(); count > max_prior_settings) {
    throw InputError(
        fmt::format("k has {} values, but a figure may show {} at most", count, max_prior_settings));
  }
}

}  // namespace

FigureKind reverse_exponential_figure() {
  return {"reverse-exponential",
          {figure_name_parameter("reverse-exponential"), listed_model_parameter("k", {1, 2, 5, 10})},
          draw_reverse_exponential,
          check_reverse_exponential};
}

}  // namespace tvnet
